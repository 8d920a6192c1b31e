import type { Problem } from "../read/source.js";
import type { Summary } from "../store/summary.js";
import type { IndexReport } from "./index-paths.js";
import type { Progress } from "./progress.js";
import { formatNumber, MAX_LISTED, percent, pluralise, some } from "./wording.js";

export function describeProgress({ stage, done, total, words, name }: Progress): string {
  if (stage === "comparing") return `Comparing with the index: ${name}`;
  if (stage === "reading")
    return `Reading file ${Math.min(done + 1, total)} of ${total}, ${pluralise(words, "word")} so far: ${name}`;
  if (stage === "learning") return `Learning the spelling from the texts: round ${done + 1} of ${total}`;
  if (stage === "spelling") return `Finding readings: ${formatNumber(done)} of ${pluralise(total, "form")} (${name})`;
  if (stage === "damage")
    return `Reading through recognition errors: ${formatNumber(done)} of ${pluralise(total, "word")}`;
  return "Finding joined words and saving";
}

export function describeSummary({ documents, words, forms, unreadWords, unreadForms }: Summary): string {
  const unread = `${percent(unreadWords, words)} of the words (${pluralise(unreadForms, "form")}) are left without a reading`;
  return `${pluralise(documents, "document")}, ${pluralise(words, "word")}, ${pluralise(forms, "form")}; ${unread}.`;
}

const withName = ({ name, message }: Problem): string => `${name}: ${message}`;

/** What a run did not do, or had to guess: a line for each thing. Options of the command line are no help in a browser. */
export function reportRemarks(report: IndexReport, pruned: boolean, namesOptions = true): string[] {
  const { failed, skipped, vanished, notInSheet, unmatchedRows, overwritten, duplicates } = report;
  const [edited, same] = [true, false].map((wanted) =>
    report.moves.filter(({ isEdited }) => isEdited === wanted).map(({ from, to }) => `${from} is now ${to}`),
  );
  const detected = Object.entries(report.detected).map(([name, count]) => `${name} (${pluralise(count, "document")})`);
  const fate = pruned ? "and now removed" : `but still in the index${namesOptions ? " (--prune removes them)" : ""}`;
  const advice = namesOptions ? "Give --lang" : "Add the files again and choose their language";
  const remarks = [
    detected.length > 0 && `Language detected: ${detected.join(", ")}. ${advice} if that is wrong.`,
    ...Object.entries(report.assumed).map(
      ([language, names]) =>
        `Language not recognised, and indexed as “${language}”: ${some(names)}. ${advice} if that is wrong.`,
    ),
    ...skipped.slice(0, MAX_LISTED).map((problem) => `Skipped ${withName(problem)}`),
    skipped.length > MAX_LISTED && `Skipped ${skipped.length - MAX_LISTED} more files that are not texts.`,
    same.length > 0 && `Moved or renamed: ${some(same, 3)}.`,
    edited.length > 0 && `Moved or renamed, and edited, to judge by the words: ${some(edited)}.`,
    overwritten.length > 0 && `Removed, as other texts have taken their files' places: ${some(overwritten)}.`,
    duplicates.length > 0 &&
      `Files that are the same, and are each counted: ${some(duplicates.map((names) => names.slice(0, 3).join(" = ")))}.`,
    ...report.sheetChanges,
    notInSheet.length > 0 && `Not in the sheet: ${some(notInSheet)}.`,
    unmatchedRows.length > 0 && `Rows of the sheet that match no file: ${some(unmatchedRows)}.`,
    vanished.length > 0 && `No longer on disk, ${fate}: ${some(vanished)}.`,
    ...failed.map((problem) => `NOT INDEXED ${withName(problem)}`),
  ];
  return remarks.filter((remark) => remark !== false);
}

export function describeOutcome({ added, updated, unchanged, failed }: IndexReport): string {
  const counts = { added, updated, unchanged, "NOT INDEXED": failed.length };
  const some = Object.entries(counts).filter(([, count]) => count > 0);
  return `Files: ${some.map(([outcome, count]) => `${formatNumber(count)} ${outcome}`).join(", ") || "none read"}.`;
}
