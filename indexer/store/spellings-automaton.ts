import { NO_STATE, type WordAutomaton } from "../lexicon/lexicon.js";
import { type Db, sql } from "./database.js";

const CACHED_STATES = 50_000;

interface State {
  prefix: string;
  final: boolean;
  /** The arcs that have been tried, side by side. */
  letters: number[];
  targets: number[];
}

/** The plain spellings of a language as an automaton, read from the index as it is walked. */
export function spellingsAutomaton(db: Db, language: number): WordAutomaton {
  const select = sql<{ plain: string }>(
    db,
    "SELECT plain FROM forms WHERE language = ? AND plain >= ? ORDER BY plain LIMIT 1",
  );
  const onlyStart = (): State[] => [{ prefix: "", final: false, letters: [], targets: [] }];
  let states = onlyStart();

  const readArc = (state: State, code: number): number => {
    const prefix = state.prefix + String.fromCharCode(code);
    const next = select.get(language, prefix)?.plain;
    const goesOn = next?.startsWith(prefix);
    state.targets.push(
      goesOn ? states.push({ prefix, final: next === prefix, letters: [], targets: [] }) - 1 : NO_STATE,
    );
    return state.letters.push(code) - 1;
  };
  return {
    get start() {
      if (states.length > CACHED_STATES) states = onlyStart();
      return 0;
    },
    accepts: (state) => states[state].final,
    step: (state, code) => {
      const { letters, targets } = states[state];
      for (let arc = 0; arc < letters.length; arc++) if (letters[arc] === code) return targets[arc];
      return targets[readArc(states[state], code)];
    },
  };
}
