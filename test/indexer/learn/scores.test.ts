import { expect, test } from "vitest";
import { chrF, symmetrisedAccuracy } from "../../../indexer/learn/score/metrics.js";
import { calibration, changeScores, searchScores } from "../../../indexer/learn/score/scores.js";

const outcome = (form, wanted, readings) => ({
  form,
  wanted: wanted.split("|"),
  given: Object.keys(readings)[0],
  readings: Object.entries(readings).map(([modern, p]) => ({ modern, p })),
});

const WORDS = [
  outcome("loue", "love", { love: 0.9 }),
  outcome("bee", "be", { bee: 0.6, be: 0.4 }),
  outcome("doe", "doe", { do: 0.9 }),
  outcome("do", "do", { do: 1 }),
  outcome("hart", "heart|hart", { heart: 0.9 }),
  outcome("sonne", "son", { sun: 0.9 }),
];

test("symmetrised accuracy counts both missing and extra words, and punctuation", () => {
  expect(symmetrisedAccuracy([{ wanted: "l'été, longtemps", given: "l'été, long temps" }])).toBeCloseTo(
    (3 / 4 + 3 / 5) / 2,
  );
});

test("chrF weighs recall twice as much as precision", () => {
  const recall = (2 / 3 + 1 / 2) / 2;
  expect(chrF([{ wanted: "abc", given: "a b" }])).toBeCloseTo((5 * recall) / (4 + recall));
  expect(chrF([{ wanted: "the same", given: "the same" }])).toBe(1);
});

test("changes are scored against those that were needed", () => {
  expect(changeScores(WORDS)).toEqual({
    precision: 2 / 4,
    recall: 1 / 3,
    f: 0.4,
    overModified: 1 / 6,
    underModified: 1 / 6,
  });
});

test("search is scored by every reading, not only the best", () => {
  // Of the six queries that find anything, only "do" finds a wrong word.
  expect(searchScores(WORDS)).toEqual({ searchRecall: 2 / 3, searchPrecision: 5.5 / 6 });
});

test("readings are sorted into bands of probability", () => {
  expect(calibration(WORDS).map(({ from, readings, right }) => [from, readings, right])).toEqual([
    [0.25, 1, 1],
    [0.5, 1, 0],
    [0.85, 4, 0.5],
    [0.99, 1, 1],
  ]);
});
