import { NO_STATE, type WordAutomaton } from "../lexicon/lexicon.js";
import { type Db, sql } from "./open.js";

/** The plain spellings of a language as an automaton, read from the index as it is walked. For one search. */
export function spellingsAutomaton(db: Db, language: number): WordAutomaton {
  const select = sql<{ plain: string }>(
    db,
    "SELECT plain FROM forms WHERE language = ? AND plain >= ? ORDER BY plain LIMIT 1",
  );
  const states = [{ prefix: "", final: false, arcs: new Map<number, number>() }];
  return {
    start: 0,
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
