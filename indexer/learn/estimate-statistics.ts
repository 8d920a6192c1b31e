import { HashedCounts } from "../spelling/model/counts.js";
import { hashText, keyOf } from "../spelling/model/hash.js";
import { skeletonOf } from "../spelling/model/letter-prior.js";
import { type LetterClassifier, symbolOf, UNSEEN_SYMBOL } from "../spelling/model/letters.js";
import { countNgrams, lettersOf, NgramModel } from "../spelling/model/ngrams.js";
import { CountKind, type Statistics } from "../spelling/model/statistics.js";
import type { Pieces, WordPair } from "./align-pieces.js";
import { trainLetters } from "./train-letters.js";

export interface CountedPair extends WordPair {
  /** Empty if the two could not be aligned. */
  pieces: Pieces;
  count: number;
}

/** What all folds share. */
export interface SharedStatistics {
  alphabet: string;
  listLetters: NgramModel;
  /** The forms of the unlabelled text, with their counts. */
  text: Map<string, number>;
  /** Whether to keep the labelled pairs themselves, beside what is learned from them. */
  keepsPairs: boolean;
}

const PAIR_ORDER = 6;
const LETTER_ORDER = 5;

export function letterModelOf(words: string[]): NgramModel {
  return new NgramModel(countNgrams(words.map(lettersOf), LETTER_ORDER));
}

function countAll(
  labelled: CountedPair[],
  pseudoLabelled: CountedPair[],
  text: SharedStatistics["text"],
): HashedCounts {
  const counts = new HashedCounts();
  for (const pair of labelled) {
    const [old, modern, skeleton] = [pair.form, pair.modern, skeletonOf(pair.form)].map((word) => hashText(word));
    counts.add(keyOf(CountKind.Form, old), pair.count);
    counts.add(keyOf(CountKind.Pair, old, modern), pair.count);
    counts.add(keyOf(CountKind.Word, modern), pair.count);
    counts.add(keyOf(CountKind.Spellings, modern));
    counts.add(keyOf(CountKind.Skeleton, skeleton));
    counts.add(keyOf(CountKind.SkeletonPair, skeleton, modern));
  }
  for (const { form, modern, count } of pseudoLabelled) {
    counts.add(keyOf(CountKind.Guessed, hashText(modern)), count);
    counts.add(keyOf(CountKind.GuessedPair, hashText(form), hashText(modern)), count);
  }
  for (const [form, count] of text) counts.add(keyOf(CountKind.InText, hashText(form)), count);
  return counts;
}

function symbolSequences(pairs: CountedPair[], { inventories }: LetterClassifier): number[][] {
  const piecesOf = new Map(inventories.map(({ letter, pieces }) => [letter, pieces]));
  return pairs.map(({ form, pieces }) =>
    pieces.map((piece, at) => {
      const place = piecesOf.get(form[at])?.indexOf(piece) ?? -1;
      return place < 0 ? UNSEEN_SYMBOL : symbolOf(form[at], place);
    }),
  );
}

/** The letter models learn from distinct pairs, since a new form is more like a rare word than a common one. */
export function estimateStatistics(
  labelled: CountedPair[],
  pseudoLabelled: CountedPair[],
  shared: SharedStatistics,
): Statistics {
  const aligned = [...labelled, ...pseudoLabelled].filter(({ pieces }) => pieces.length > 0);
  const letters = trainLetters(aligned, shared.alphabet);
  const sequences = symbolSequences(aligned, letters);
  const pairs = new Map<string, string[]>();
  for (const { form, modern } of shared.keepsPairs ? labelled : [])
    pairs.set(form, [...(pairs.get(form) ?? []), modern]);
  return {
    letters,
    forwards: new NgramModel(countNgrams(sequences, PAIR_ORDER)),
    backwards: new NgramModel(
      countNgrams(
        sequences.map((symbols) => symbols.toReversed()),
        PAIR_ORDER,
      ),
    ),
    seenLetters: letterModelOf([...new Set(aligned.map(({ modern }) => modern))]),
    listLetters: shared.listLetters,
    counts: countAll(labelled, pseudoLabelled, shared.text),
    pairs,
  };
}
