import type { Counts } from "./counts.js";
import { hashText, keyOf } from "./hash.js";
import type { LetterData } from "./letters.js";
import type { Ngrams } from "./ngrams.js";

/** The kinds of key in `Statistics.counts`, with the hashes that each takes. Model files hold these numbers. */
export enum Count {
  /** Labelled tokens of a form. */
  Form = 1,
  /** Labelled tokens of a form with a modern word. */
  Pair,
  /** Labelled tokens of a modern word. */
  Word,
  /** Distinct labelled forms of a modern word. */
  Spellings,
  /** Distinct labelled pairs whose form has a skeleton. */
  Skeleton,
  /** The same, for one modern word. */
  SkeletonPair,
  /** Tokens of a form in the unlabelled text. */
  InText,
  /** Tokens of the unlabelled text that were guessed to be a modern word. */
  Guessed,
  /** The same, for one form. */
  GuessedPair,
}

/** All that is counted or learned from examples, short of how to weigh it. */
export interface Statistics {
  letters: LetterData;
  /** Over letters paired with their pieces, from the left and from the right. */
  forwards: Ngrams;
  backwards: Ngrams;
  /** Over the letters of the examples' modern words. */
  taughtLetters: Ngrams;
  /** Over the letters of the word list. */
  listLetters: Ngrams;
  counts: Counts;
  /** The labelled forms with their readings. A pack's own model has none. */
  pairs: Map<string, string[]>;
}

/** How many labelled tokens of the form the examples had. */
export function timesTaught(form: string, { counts }: Statistics): number {
  return counts.get(keyOf(Count.Form, hashText(form)));
}

export function timesPaired(form: string, word: string, { counts }: Statistics): number {
  return counts.get(keyOf(Count.Pair, hashText(form), hashText(word)));
}

export function isTaught(form: string, statistics: Statistics): boolean {
  return timesTaught(form, statistics) > 0;
}

export function isTaughtWord(word: string, { counts }: Statistics): boolean {
  return counts.get(keyOf(Count.Word, hashText(word))) > 0;
}
