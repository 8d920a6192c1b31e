import type { WordAutomaton } from "../../lexicon/lexicon.js";
import type { LetterModel } from "./letter-model.js";
import { ROOT, type WeightedTrie } from "./weighted-trie.js";

/** The words that a search aims at: a trie, an automaton with a guide, or a guide alone. Costs are negative log probabilities. */
export interface Dictionary {
  /** The least that any word costs. */
  startCost: number;
  trie: WeightedTrie | undefined;
  automaton: WordAutomaton | undefined;
  /** Ranks prefixes where there is no trie. With an automaton it only steers the beam, and is no part of a cost. */
  guide: LetterModel | undefined;
}

export function weightedWords(trie: WeightedTrie): Dictionary {
  return { startCost: trie.least(ROOT), trie, automaton: undefined, guide: undefined };
}

export function guidedLexicon(automaton: WordAutomaton, startCost: number, guide: LetterModel): Dictionary {
  return { startCost, trie: undefined, automaton, guide };
}

/** Any string, at the cost that a letter model gives it. */
export function openDictionary(startCost: number, guide: LetterModel): Dictionary {
  return { startCost, trie: undefined, automaton: undefined, guide };
}
