import type { WordAutomaton } from "../lexicon/lexicon.js";
import { WordMap } from "../lexicon/word-map.js";

interface OpenState {
  parent?: OpenState;
  letter: number;
  final: boolean;
  arcs: [letter: number, target: number][];
}

/** A trie of the words. It is not minimised, so each state stands for one string. */
export function trieOf(words: Iterable<string>): WordAutomaton {
  const sorted = [...new Set(words)].sort();
  const capacity = sorted.reduce((letters, word) => letters + word.length, 1);
  const [firstArc, values, targets] = [
    new Int32Array(capacity + 1),
    new Int32Array(capacity),
    new Int32Array(capacity),
  ];
  const letters = new Uint16Array(capacity);
  let [states, arcs] = [0, 0];

  /** The states along the last word, which may yet gain arcs. A state is numbered after all that it leads to. */
  const open: OpenState[] = [{ letter: 0, final: false, arcs: [] }];
  const closeDownTo = (length: number): void => {
    for (const state of open.splice(length).reverse()) {
      for (const [letter, target] of state.arcs) [letters[arcs], targets[arcs++]] = [letter, target];
      values[states] = Number(state.final);
      firstArc[states + 1] = arcs;
      state.parent?.arcs.push([state.letter, states]);
      states++;
    }
  };
  let previous = "";
  for (const word of sorted) {
    let shared = 0;
    while (shared < previous.length && previous[shared] === word[shared]) shared++;
    closeDownTo(shared + 1);
    for (let at = shared; at < word.length; at++)
      open.push({ parent: open[at], letter: word.charCodeAt(at), final: false, arcs: [] });
    open[word.length].final = true;
    previous = word;
  }
  closeDownTo(0);
  return new WordMap({ firstArc, values: values.subarray(0, states), letters, targets });
}
