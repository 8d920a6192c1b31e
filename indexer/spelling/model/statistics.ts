import type { HashedCounts } from "./counts.js";
import { hashText, keyOf } from "./hash.js";
import type { LetterClassifier } from "./letters.js";
import type { NgramModel } from "./ngrams.js";

/** The kinds of key in `Statistics.counts`, with the hashes that each takes. Model files hold these numbers. */
export enum CountKind {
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

/** Everything estimated from the training data, except the rankers. */
export interface Statistics {
  letters: LetterClassifier;
  /** Joint n-gram models of letters with their pieces, from the left and from the right. */
  forwards: NgramModel;
  backwards: NgramModel;
  /** Over the letters of the examples' modern words. */
  seenLetters: NgramModel;
  /** Over the letters of the word list. */
  listLetters: NgramModel;
  counts: HashedCounts;
  /** The labelled forms with their readings. A pack's own model has none. */
  pairs: Map<string, string[]>;
}

/** How many labelled tokens of the form the examples had. */
export function timesSeen(form: string, { counts }: Statistics): number {
  return counts.get(keyOf(CountKind.Form, hashText(form)));
}

export function timesPaired(form: string, word: string, { counts }: Statistics): number {
  return counts.get(keyOf(CountKind.Pair, hashText(form), hashText(word)));
}

export function isSeen(form: string, statistics: Statistics): boolean {
  return timesSeen(form, statistics) > 0;
}

export function isSeenWord(word: string, { counts }: Statistics): boolean {
  return counts.get(keyOf(CountKind.Word, hashText(word))) > 0;
}
