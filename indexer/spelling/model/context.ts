import { memoize } from "../../memoize.js";
import { plain } from "../../text/fold.js";
import type { Reading } from "../../text/reading.js";
import type { HashedCounts } from "./counts.js";
import { hashEnding, hashText, keyOf, mixHash } from "./hash.js";
import { type FeatureRows, type Network, probabilitiesOf } from "./network.js";

/** A reranker of a form's readings by its neighbours. Model files depend on every detail here. */
export interface ContextModel {
  /** Co-occurrence counts of a modern word or its ending with a neighbour or its ending. */
  cooccurrences: HashedCounts;
  /** From a form's hash to that of its commonest reading, where the two differ. */
  commonestReadings: HashedCounts;
  network: Network;
}

/** A word, then its last three, two and one letters, then its first letter, as hashes. */
export type WordHashes = number[];
const [WORD, LAST_THREE, LAST_TWO, LAST_ONE, FIRST] = [0, 1, 2, 3, 4];

export function wordHashes(word: string): WordHashes {
  return [hashText(word), hashEnding(word, 3), hashEnding(word, 2), hashEnding(word, 1), hashText(word, 0, 1)];
}

/** A neighbour is hashed as its commonest reading, so that all spellings of a word share their counts. */
export function neighbourHashes(form: string, commonestReadings: HashedCounts): WordHashes {
  const hashes = wordHashes(form);
  hashes[WORD] = commonestReadings.get(hashes[WORD]) || hashes[WORD];
  return hashes;
}

const NO_NEIGHBOUR = wordHashes("");

/** The neighbour at a distance from the word in question, if there is one. */
export type NeighbourAt = (offset: number) => WordHashes | undefined;

const OFFSETS = [-3, -2, -1, 1, 2, 3];

type Alternative = Pick<Reading, "modern" | "p">;

/** The co-occurrences that are counted: the reading or its ending, with the previous or next word or its ending. */
const PAIR_TEMPLATES = [-1, 1].flatMap((offset) =>
  [WORD, LAST_TWO].flatMap((own) => [WORD, LAST_TWO].map((other) => ({ own, offset, other }))),
);
const ALL = 0;

/** The reading's probability, whether it is the best, and its count; then the PMI and presence of each pair. */
export const CONTEXT_FEATURES = 3 + 2 * PAIR_TEMPLATES.length;

export function countCooccurrences(cooccurrences: HashedCounts, word: WordHashes, neighbourAt: NeighbourAt): void {
  cooccurrences.add(keyOf(ALL, ALL));
  cooccurrences.add(keyOf(ALL, WORD + 1, word[WORD]));
  cooccurrences.add(keyOf(ALL, LAST_TWO + 1, word[LAST_TWO]));
  for (const [at, { own, offset, other }] of PAIR_TEMPLATES.entries()) {
    const neighbour = (neighbourAt(offset) ?? NO_NEIGHBOUR)[other];
    cooccurrences.add(keyOf(at + 1, neighbour));
    cooccurrences.add(keyOf(at + 1, neighbour, word[own]));
  }
}

const NEIGHBOUR_FEATURES = 21;
/** This many of the neighbour features are also combined with the reading's ending. */
const ENDING_FEATURES = 8;
const SPARSE_FEATURES = NEIGHBOUR_FEATURES + 2 * ENDING_FEATURES;

function fillNeighbourFeatures(neighbourFeatures: Int32Array, [l3, l2, l1, r1, r2, r3]: WordHashes[]): void {
  // biome-ignore format: a table
  const placed = [
    l1[WORD], r1[WORD], l1[LAST_TWO], r1[LAST_TWO], l1[LAST_ONE], r1[LAST_ONE], l2[WORD], r1[FIRST],
    r2[WORD], l1[LAST_THREE], r1[LAST_THREE], r2[LAST_ONE],
    mixHash(l2[WORD], l1[WORD]), mixHash(r1[WORD], r2[WORD]), mixHash(l1[WORD], r1[WORD]),
  ];
  let next = 0;
  for (; next < placed.length; next++) neighbourFeatures[next] = mixHash(placed[next], next);
  for (const before of [l3, l2, l1]) neighbourFeatures[next++] = mixHash(-1, before[WORD]);
  for (const after of [r1, r2, r3]) neighbourFeatures[next++] = mixHash(-2, after[WORD]);
}

/** How many letters all the readings begin with. What follows sets them apart. */
function commonPrefixLength(readings: Alternative[]): number {
  const [{ modern: first }] = readings;
  let length = 0;
  while (length < first.length && readings.every(({ modern }) => modern[length] === first[length])) length++;
  return length;
}

export function emptyContextFeatures(count: number): FeatureRows {
  return { count, dense: new Float32Array(count * CONTEXT_FEATURES), sparse: new Int32Array(count * SPARSE_FEATURES) };
}

/** Gives a function that writes the features of readings in context into `rows`. It runs for every ambiguous word. */
export function contextFeatureExtractor(
  cooccurrences: HashedCounts,
): (readings: Alternative[], neighbourAt: NeighbourAt, rows: FeatureRows) => FeatureRows {
  const total = cooccurrences.get(keyOf(ALL, ALL)) + 1;
  const neighbourFeatures = new Int32Array(NEIGHBOUR_FEATURES);
  const neighbours = new Int32Array(PAIR_TEMPLATES.length);
  const [sharedKeys, sharedCounts] = [new Int32Array(PAIR_TEMPLATES.length), new Int32Array(PAIR_TEMPLATES.length)];
  /** One for each pair template, then the word's and its ending's. */
  const [keys, counts] = [new Int32Array(PAIR_TEMPLATES.length + 2), new Int32Array(PAIR_TEMPLATES.length + 2)];
  const places = PAIR_TEMPLATES.map(({ offset }) => OFFSETS.indexOf(offset));

  return (readings, neighbourAt, rows) => {
    const { dense, sparse } = rows;
    const near = OFFSETS.map((offset) => neighbourAt(offset) ?? NO_NEIGHBOUR);
    fillNeighbourFeatures(neighbourFeatures, near);
    for (let at = 0; at < PAIR_TEMPLATES.length; at++) {
      neighbours[at] = near[places[at]][PAIR_TEMPLATES[at].other];
      sharedKeys[at] = keyOf(at + 1, neighbours[at]);
    }
    cooccurrences.getAll(sharedKeys, sharedCounts);
    const highest = readings.reduce((most, { p }) => Math.max(most, p), 0);
    const shared = commonPrefixLength(readings);

    for (let candidate = 0; candidate < readings.length; candidate++) {
      const { modern, p } = readings[candidate];
      const word = hashText(modern);
      const ending = hashEnding(modern, 2);
      for (let at = 0; at < PAIR_TEMPLATES.length; at++)
        keys[at] = keyOf(at + 1, neighbours[at], PAIR_TEMPLATES[at].own === WORD ? word : ending);
      keys[PAIR_TEMPLATES.length] = keyOf(ALL, WORD + 1, word);
      keys[PAIR_TEMPLATES.length + 1] = keyOf(ALL, LAST_TWO + 1, ending);
      cooccurrences.getAll(keys, counts);
      const wordCount = counts[PAIR_TEMPLATES.length];
      const endingCount = counts[PAIR_TEMPLATES.length + 1];
      let next = candidate * CONTEXT_FEATURES;
      dense[next++] = Math.log((p + 1e-4) / (highest + 1e-4));
      dense[next++] = Number(p === highest);
      dense[next++] = Math.log1p(wordCount) / 4;
      for (let at = 0; at < PAIR_TEMPLATES.length; at++) {
        const isWord = PAIR_TEMPLATES[at].own === WORD;
        const observed = counts[at];
        const expected = (isWord ? wordCount : endingCount) * (sharedCounts[at] / total);
        dense[next++] = Math.log((observed + 0.3) / (expected + 0.3)) / 2;
        dense[next++] = Number(observed > 0);
      }
      next = candidate * SPARSE_FEATURES;
      const difference = ~hashText(modern, shared);
      for (let at = 0; at < NEIGHBOUR_FEATURES; at++) sparse[next++] = mixHash(neighbourFeatures[at], word);
      for (let at = 0; at < ENDING_FEATURES; at++) {
        sparse[next++] = mixHash(neighbourFeatures[at], difference);
        sparse[next++] = mixHash(neighbourFeatures[at], ending + 1);
      }
    }
    return rows;
  };
}

const MAX_CACHED_FORMS = 100_000;

/** Reranks the readings of `forms[at]`, keeping the sum of their probabilities. */
export function contextReranker({ cooccurrences, commonestReadings, network }: ContextModel) {
  const extract = contextFeatureExtractor(cooccurrences);
  const buffers: FeatureRows[] = [];
  const hashesFor = memoize(MAX_CACHED_FORMS, (form: string) => neighbourHashes(plain(form), commonestReadings));
  return (forms: string[], at: number, readings: Reading[]): Reading[] => {
    const neighbourAt: NeighbourAt = (offset) =>
      at + offset >= 0 && at + offset < forms.length ? hashesFor(forms[at + offset]) : undefined;
    buffers[readings.length] ??= emptyContextFeatures(readings.length);
    const probabilities = probabilitiesOf(network, extract(readings, neighbourAt, buffers[readings.length]));
    const sum = readings.reduce((total, { p }) => total + p, 0);
    return readings
      .map((reading, candidate) => ({ ...reading, p: probabilities[candidate] * sum }))
      .sort((a, b) => b.p - a.p);
  };
}
