import type { WordAutomaton } from "../../lexicon/lexicon.js";
import { trieOf } from "../trie.js";
import type { LetterModel } from "./letter-model.js";

/** The words that a search aims at. Costs are negative log probabilities. */
export interface Dictionary {
  /** Absent if any string will do. */
  automaton: WordAutomaton | undefined;
  /** The least that any word costs. */
  startCost: number;
  /** By state: the cost of the cheapest word that passes through it, of the word that ends there, and `letterBits`. */
  weights: { least: Float32Array; own: Float32Array; bits: Int32Array } | undefined;
  /** Ranks prefixes where there are no weights. With an automaton it only steers the beam, and is no part of a cost. */
  guide: LetterModel | undefined;
  guideWeight: number;
}

/** The letter model knows only the collection's words, so it steers a search of the lexicon loosely. */
const LEXICON_GUIDE_WEIGHT = 0.7;

/** A trie with its weights pushed towards the root, so that a prefix costs as much as its likeliest word. */
export function weightedTrie(costs: Map<string, number>): Dictionary {
  const automaton = trieOf(costs.keys());
  const { start } = automaton;
  const least = new Float32Array(start + 1).fill(Infinity);
  const own = new Float32Array(start + 1).fill(Infinity);
  const bits = new Int32Array(start + 1);
  for (const [word, cost] of costs) {
    let state = start;
    for (let at = 0; at < word.length; at++) {
      least[state] = Math.min(least[state], cost);
      bits[state] |= 1 << word.charCodeAt(at);
      state = automaton.step(state, word.charCodeAt(at));
    }
    least[state] = Math.min(least[state], cost);
    own[state] = cost;
  }
  return { automaton, startCost: least[start], weights: { least, own, bits }, guide: undefined, guideWeight: 0 };
}

export function guidedLexicon(automaton: WordAutomaton, startCost: number, guide: LetterModel): Dictionary {
  return { automaton, startCost, weights: undefined, guide, guideWeight: LEXICON_GUIDE_WEIGHT };
}

/** Any string, at the cost that a letter model gives it. */
export function openDictionary(startCost: number, guide: LetterModel): Dictionary {
  return { automaton: undefined, startCost, weights: undefined, guide, guideWeight: 1 };
}
