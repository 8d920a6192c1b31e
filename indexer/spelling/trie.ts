import { NO_STATE, type WordAutomaton } from "../lexicon/lexicon.js";

/** An automaton for a list of words that is built on the spot and thrown away. */
export function trieOf(words: Iterable<string>): WordAutomaton {
  const arcs = new Map<number, number>();
  const final = new Set<number>();
  for (const word of words) {
    let state = 0;
    for (let i = 0; i < word.length; i++) {
      const arc = state * 0x10000 + word.charCodeAt(i);
      if (!arcs.has(arc)) arcs.set(arc, arcs.size + 1);
      state = arcs.get(arc) as number;
    }
    final.add(state);
  }
  return {
    start: 0,
    step: (state, code) => arcs.get(state * 0x10000 + code) ?? NO_STATE,
    accepts: (state) => final.has(state),
  };
}
