import { Counts } from "../spelling/model/counts.js";
import { hashText, keyOf } from "../spelling/model/hash.js";
import { type LetterData, symbolOf, UNSEEN_SYMBOL } from "../spelling/model/letters.js";
import { skeletonOf } from "../spelling/model/likeness.js";
import { countNgrams, lettersOf, Ngrams } from "../spelling/model/ngrams.js";
import { Count, type Statistics } from "../spelling/model/statistics.js";
import type { Pair, Pieces } from "./align-letters.js";
import { trainLetters } from "./train-letters.js";

export interface AlignedPair extends Pair {
  /** Empty if the two could not be aligned. */
  pieces: Pieces;
  count: number;
}

/** What stays the same however the examples are divided. */
export interface Background {
  alphabet: string;
  listLetters: Ngrams;
  /** The forms of the unlabelled text, with their counts. */
  text: Map<string, number>;
  /** Whether to keep the labelled pairs themselves, beside what is learned from them. */
  keepsPairs: boolean;
}

const PAIR_ORDER = 6;
const LETTER_ORDER = 5;

export function letterModelOf(words: string[]): Ngrams {
  return new Ngrams(countNgrams(words.map(lettersOf), LETTER_ORDER));
}

function countAll(labelled: AlignedPair[], guessed: AlignedPair[], text: Background["text"]): Counts {
  const counts = new Counts();
  for (const pair of labelled) {
    const [old, modern, skeleton] = [pair.form, pair.modern, skeletonOf(pair.form)].map((word) => hashText(word));
    counts.add(keyOf(Count.Form, old), pair.count);
    counts.add(keyOf(Count.Pair, old, modern), pair.count);
    counts.add(keyOf(Count.Word, modern), pair.count);
    counts.add(keyOf(Count.Spellings, modern));
    counts.add(keyOf(Count.Skeleton, skeleton));
    counts.add(keyOf(Count.SkeletonPair, skeleton, modern));
  }
  for (const { form, modern, count } of guessed) {
    counts.add(keyOf(Count.Guessed, hashText(modern)), count);
    counts.add(keyOf(Count.GuessedPair, hashText(form), hashText(modern)), count);
  }
  for (const [form, count] of text) counts.add(keyOf(Count.InText, hashText(form)), count);
  return counts;
}

function symbolSequences(pairs: AlignedPair[], { inventories }: LetterData): number[][] {
  const piecesOf = new Map(inventories.map(({ letter, pieces }) => [letter, pieces]));
  return pairs.map(({ form, pieces }) =>
    pieces.map((piece, at) => {
      const place = piecesOf.get(form[at])?.indexOf(piece) ?? -1;
      return place < 0 ? UNSEEN_SYMBOL : symbolOf(form[at], place);
    }),
  );
}

/** The letter models learn from distinct pairs, since a new form is more like a rare word than a common one. */
export function gather(labelled: AlignedPair[], guessed: AlignedPair[], background: Background): Statistics {
  const aligned = [...labelled, ...guessed].filter(({ pieces }) => pieces.length > 0);
  const letters = trainLetters(aligned, background.alphabet);
  const sequences = symbolSequences(aligned, letters);
  const pairs = new Map<string, string[]>();
  for (const { form, modern } of background.keepsPairs ? labelled : [])
    pairs.set(form, [...(pairs.get(form) ?? []), modern]);
  return {
    letters,
    forwards: new Ngrams(countNgrams(sequences, PAIR_ORDER)),
    backwards: new Ngrams(
      countNgrams(
        sequences.map((symbols) => symbols.toReversed()),
        PAIR_ORDER,
      ),
    ),
    taughtLetters: letterModelOf([...new Set(aligned.map(({ modern }) => modern))]),
    listLetters: background.listLetters,
    counts: countAll(labelled, guessed, background.text),
    pairs,
  };
}
