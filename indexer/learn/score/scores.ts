import { tally } from "../examples.js";
import { fScore, mean } from "./metrics.js";
import type { Outcome } from "./outcomes.js";

export const isRight = ({ wanted, given }: Outcome): boolean => wanted.includes(given);

export function shareOf<Item>(items: Item[], test: (item: Item) => boolean): number {
  return items.filter(test).length / items.length;
}

export function changeScores(words: Outcome[]) {
  const isChanged = ({ form, given }: Outcome): boolean => given !== form;
  const needsChange = ({ form, wanted }: Outcome): boolean => !wanted.includes(form);
  const precision = shareOf(words.filter(isChanged), isRight);
  const recall = shareOf(words.filter(needsChange), isRight);
  return {
    precision,
    recall,
    f: fScore(precision, recall),
    overModified: shareOf(words, (word) => isChanged(word) && !needsChange(word) && !isRight(word)),
    underModified: shareOf(words, (word) => needsChange(word) && !isChanged(word)),
  };
}

/**
 * Types each wanted word as a query, which finds every form that has it for a reading, and its own spelling.
 * Recall is over the tokens that are spelt otherwise; precision is the mean over the queries that find anything.
 */
export function searchScores(outcomes: Outcome[]) {
  const words = outcomes.filter(({ form }) => /\p{L}/u.test(form));
  const queriesFor = new Map<string, Set<string>>();
  for (const { form, readings } of words) {
    const queries = queriesFor.get(form) ?? new Set([form]);
    for (const { modern } of readings) queries.add(modern);
    queriesFor.set(form, queries);
  }
  const hits = new Map(words.flatMap(({ wanted }) => wanted.map((query): [string, number[]] => [query, []])));
  for (const { form, wanted } of words) {
    for (const query of queriesFor.get(form) ?? []) hits.get(query)?.push(Number(wanted.includes(query)));
  }
  const isFound = (word: Outcome): boolean =>
    isRight(word) || word.wanted.some((query) => queriesFor.get(word.form)?.has(query));
  return {
    searchRecall: shareOf(
      words.filter(({ form, wanted }) => !wanted.includes(form)),
      isFound,
    ),
    searchPrecision: mean([...hits.values()].filter(({ length }) => length > 0).map(mean)),
  };
}

export interface Band {
  from: number;
  to: number;
  readings: number;
  /** Their mean probability, and the share of them that are right. */
  claimed: number;
  right: number;
}

const BAND_EDGES = [0, 0.05, 0.25, 0.5, 0.7, 0.85, 0.95, 0.99, 1];

/** Sorts all readings by probability, to show whether the probabilities mean what they say. */
export function calibration(words: Outcome[]): Band[] {
  const all = words.flatMap(({ readings, wanted }) =>
    readings.map(({ modern, p }) => ({ p, right: wanted.includes(modern) })),
  );
  const bands = BAND_EDGES.slice(1).map((to, at) => {
    const from = BAND_EDGES[at];
    const inside = all.filter(({ p }) => p >= from && (p < to || to === 1));
    const claimed = mean(inside.map(({ p }) => p));
    return { from, to, readings: inside.length, claimed, right: shareOf(inside, ({ right }) => right) };
  });
  return bands.filter(({ readings }) => readings > 0);
}

/** The commonest first. */
export function errorsOf(words: Outcome[]): (Outcome & { count: number })[] {
  const wrong = words.filter((word) => !isRight(word));
  return tally(wrong, ({ form, given, wanted }) => [form, given, ...wanted].join("\t")).sort(
    (a, b) => b.count - a.count,
  );
}
