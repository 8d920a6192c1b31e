import { NO_STATE, type WordAutomaton } from "../lexicon/lexicon.js";
import { trieOf } from "./trie.js";

/** A lexicon and a few more words as one automaton, so that a split may take a word from each. */
export function unionWithWords(lexicon: WordAutomaton, words: string[]): WordAutomaton {
  const trie = trieOf(words);
  // States below this are the trie's. One of those stands for just one string, and so for one state of the lexicon,
  // which is noted on every arrival because the lexicon may have renumbered its states. The rest are the lexicon's.
  const trieStates = 1 + words.reduce((letters, word) => letters + word.length, 0);
  const lexiconStates = new Int32Array(trieStates);
  const inLexicon = (state: number): number => (state < trieStates ? lexiconStates[state] : state - trieStates);

  return {
    get start() {
      lexiconStates[trie.start] = lexicon.start;
      return trie.start;
    },
    step(state, code) {
      const from = inLexicon(state);
      const next = from === NO_STATE ? NO_STATE : lexicon.step(from, code);
      const nextInTrie = state < trieStates ? trie.step(state, code) : NO_STATE;
      if (nextInTrie === NO_STATE) return next === NO_STATE ? NO_STATE : next + trieStates;
      lexiconStates[nextInTrie] = next;
      return nextInTrie;
    },
    accepts(state) {
      if (state < trieStates && trie.accepts(state)) return true;
      return inLexicon(state) !== NO_STATE && lexicon.accepts(inLexicon(state));
    },
    letterBits: (state) => (state < trieStates ? -1 : (lexicon.letterBits?.(state - trieStates) ?? -1)),
    boundaries:
      lexicon.boundaries && ((state) => (state < trieStates ? 0 : (lexicon.boundaries?.(state - trieStates) ?? 0))),
  };
}
