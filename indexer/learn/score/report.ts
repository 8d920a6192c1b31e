import { counted } from "../pair-file.js";
import type { SpellingScores } from "./by-spelling.js";
import type { Scores, WordScores } from "./evaluate.js";

const LABELS: Record<keyof Scores, string> = {
  accuracy: "Word accuracy",
  unseenAccuracy: "Accuracy on unseen words",
  precision: "Precision of the changes",
  recall: "Recall of the changes",
  f: "F of the changes",
  overModified: "Over-modified words",
  underModified: "Under-modified words",
  chrF: "chrF",
  searchRecall: "Recall of search",
  searchPrecision: "Precision of search",
};

const percent = (share: number): string => (Number.isNaN(share) ? "-" : (100 * share).toFixed(2));

/** The first `words` columns are set to the left, and the figures after them to the right. */
function table(rows: string[][], words: number): string {
  const widthOf = (cell: string): number => cell.replace(/\p{M}/gu, "").length;
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, widthOf(row[column])), 0));
  const padded = (cell: string, column: number): string => {
    const space = " ".repeat(widths[column] - widthOf(cell));
    return column < words ? cell + space : space + cell;
  };
  return rows.map((row) => `${row.map(padded).join("   ")}\n`).join("");
}

export function wordReport(evaluation: WordScores, maxErrors: number): string {
  const { unit, lines, words, unseenWords, scores, baseline, calibration, errors } = evaluation;
  const labels = { ...LABELS, ...(unit === "sentences" && { accuracy: "Word accuracy, symmetrised" }) };
  const figures = (Object.keys(labels) as (keyof Scores)[]).map((name) => [
    labels[name],
    percent(scores[name]),
    percent(baseline[name]),
  ]);
  const bands = calibration.map(({ from, to, readings, claimed, right }) => [
    `${from.toFixed(2)} to ${to.toFixed(2)}`,
    String(readings),
    percent(claimed),
    percent(right),
  ]);
  const commonest = errors
    .slice(0, maxErrors)
    .map(({ form, given, wanted, count }) => [form, given, wanted.join("|"), String(count)]);
  const sentences = unit === "sentences" ? ` in ${counted(lines, "sentence")}` : "";
  return [
    `${counted(words, "word")}${sentences}, ${unseenWords.toLocaleString("en")} of them unseen in training.\n`,
    table([["Per cent", "Olim", "Doing nothing"], ...figures], 1),
    table([["Probability", "Readings", "Claimed", "Right"], ...bands], 1),
    ...(commonest.length > 0 ? [table([["Commonest errors", "Olim has", "Should be", "Times"], ...commonest], 3)] : []),
  ].join("\n");
}

export function spellingReport(scores: SpellingScores, maxErrors: number): string {
  const { match, queries, spellings, recall, seen, precision, sure, missed } = scores;
  const figures = [
    ["Per cent, by distinct spelling", "Olim"],
    ["Found", percent(recall)],
    ["Found or offered", percent(seen)],
    ["Hits that are right", percent(precision)],
    ["Sure hits that are right", percent(sure)],
  ];
  const commonest = missed.slice(0, maxErrors).map(({ form, query, count }) => [form, query, String(count)]);
  const searched = counted(queries, match === "lemma" ? "lemma" : "modern word");
  return [
    `${searched} searched for, with ${counted(spellings, "other spelling")}.\n`,
    table(figures, 1),
    ...(commonest.length > 0 ? [table([["Commonest misses", "Query", "Times"], ...commonest], 2)] : []),
  ].join("\n");
}
