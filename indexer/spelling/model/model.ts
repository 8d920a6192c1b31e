import type { ContextModel } from "./context.js";
import type { Rankers } from "./ranker.js";
import type { Statistics } from "./statistics.js";

/** A word with a capital is a name. */
export interface WordList {
  words: string[];
  /** One for each word, or none at all. */
  counts: number[];
}

/** Neighbouring old words that are parted differently today: "puis que", "long-temps". */
export interface LearnedJoin {
  /** With a space or a hyphen between the words. */
  old: string;
  modern: string;
  /** The share of the words' occurrences side by side in which they were joined. */
  share: number;
}

/**
 * A model's share in the probabilities, from 0 to 1; the pack's rules have the rest. It is less than 1 where the
 * examples were unlike the texts that the pack is for.
 */
export interface InterpolationWeights {
  /** Where the rules take the form for a modern word. */
  modern: number;
  /** Where they change it into a known word. */
  changed: number;
  /** Where they find no known word. */
  unread: number;
  /** The minimum for a form seen in training that the rules do not change into a known word. */
  taught: number;
  /** If set, the weights hold in full only in a corpus with this share of respelt words. See restrained.ts. */
  fullAtRespeltShare?: number;
}

export interface Model {
  /** The id of the pack that it builds on, if any. */
  language?: string;
  interpolation: InterpolationWeights;
  list: WordList;
  joins: LearnedJoin[];
  statistics: Statistics;
  rankers: Rankers;
  context: ContextModel;
}
