import type { Entry } from "./lexicon.js";

/** A lemma is ruled out for a word that is this many times as common as all the lemma's forms together. */
const MAX_RATIO = 30;
/** Per million words. The counts are of other texts than the user's, so any lemma may be this common. */
const MIN_FREQUENCY = 4;

/**
 * Orders a word's entries by the frequency of their lemmas, and drops those that cannot be meant. Latin suis could be a
 * form of sus, but a search for pigs would drown in "his". A word keeps its likeliest lemma, and itself.
 */
export function likelyEntries(
  word: string,
  frequency: number,
  entries: Entry[],
  lemmaFrequency: (lemma: string) => number,
): Entry[] {
  const isPossible = ({ lemma }: Entry): boolean =>
    lemma === word || Math.max(MIN_FREQUENCY, lemmaFrequency(lemma)) * MAX_RATIO >= frequency;
  return entries
    .toSorted((a, b) => Number(a.name) - Number(b.name) || lemmaFrequency(b.lemma) - lemmaFrequency(a.lemma))
    .filter((entry, at) => at === 0 || isPossible(entry));
}
