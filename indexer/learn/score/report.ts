import { counted } from "../pair-file.js";
import type { Evaluation, Scores } from "./evaluate.js";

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

export function report(evaluation: Evaluation, maxErrors: number): string {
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
