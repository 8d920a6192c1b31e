import { NO_STATE, type WordAutomaton } from "../lexicon/lexicon.js";
import { type Db, sql } from "./open.js";

const REMEMBERED_STATES = 50_000;

/** The plain spellings of a language as an automaton, read from the index as it is walked. */
export function spellingsAutomaton(db: Db, language: number): WordAutomaton {
  const select = sql<{ plain: string }>(
    db,
    "SELECT plain FROM forms WHERE language = ? AND plain >= ? ORDER BY plain LIMIT 1",
  );
  const onlyStart = () => [{ prefix: "", final: false, arcs: new Map<number, number>() }];
  let states = onlyStart();
  return {
    get start() {
      if (states.length > REMEMBERED_STATES) states = onlyStart();
      return 0;
    },
    accepts: (state) => states[state].final,
    step: (state, code) => {
      const { prefix, arcs } = states[state];
      if (!arcs.has(code)) {
        const longer = prefix + String.fromCharCode(code);
        const next = select.get(language, longer)?.plain;
        const goesOn = next?.startsWith(longer);
        arcs.set(
          code,
          goesOn ? states.push({ prefix: longer, final: next === longer, arcs: new Map() }) - 1 : NO_STATE,
        );
      }
      return arcs.get(code) as number;
    },
  };
}
