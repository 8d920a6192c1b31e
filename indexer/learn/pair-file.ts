import { OlimError } from "../errors.js";
import { decodeFile } from "../read/decode.js";
import { MAX_WORD_LENGTH } from "../spelling/edits.js";
import type { Notify } from "../spelling/pack.js";

export interface PairRow {
  old: string;
  /** In a file of words, `_` is no label and `|` parts equally right ones. */
  modern: string;
  /** The third column, or `_`. */
  lemma: string;
  line: number;
  /** A blank line stands before it. */
  startsSentence: boolean;
}

export interface PairFile {
  path: string;
  unit: "words" | "sentences";
  rows: PairRow[];
}

export const NO_LABEL = "_";
export const MAX_LINE_LENGTH = 10_000;

const HEADINGS =
  /^(?:old|historical|original|orig|source|src|diplomatic|form|token|word|variant|input|modern|new|normali[sz]ed|norm|target|tgt|trg|standard|gold|output|corrected)(?:[ _-]?(?:spelling|form|word|text|sentence))?$/i;

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** Tells how many lines are left out and why, if any are. */
export function reportSkipped(path: string, lines: number[], why: string, notify: Notify): void {
  if (lines.length === 0) return;
  const where = lines.length === 1 ? `line ${lines[0]}` : `the first is line ${lines[0]}`;
  notify(`${path}: skipped ${counted(lines.length, "line")} ${why} (${where}).`);
}

function noPairs(path: string, text: string): OlimError {
  const fail = (cause: string): OlimError => new OlimError("bad_pairs", `${path} ${cause}.`);
  if (text.trim() === "") return fail("is empty. Put an old spelling, a tab and the modern spelling on each line");
  if (text.startsWith("PK\u0003\u0004")) return fail("is a workbook or a zip. Save it as tab-separated text");
  if (text.includes("\t"))
    return fail("holds no pairs. Put an old spelling, a tab and the modern spelling on each line");
  return fail(
    "has no tabs. Save it as tab-separated text, old beside modern; text with no modern side goes after --text",
  );
}

/** Reads columns with tabs between: old, modern and an optional lemma. Further ones are passed over. */
export async function readPairFile(path: string, notify: Notify, alphabet?: string): Promise<PairFile> {
  const text = await decodeFile(path, { warn: notify, alphabet });
  let rows: PairRow[] = [];
  const incomplete: number[] = [];
  let startsSentence = true;
  for (const [at, line] of text.split("\n").entries()) {
    const [old, modern, lemma] = line.split("\t", 3).map((field) => field.trim());
    if (old && modern) rows.push({ old, modern, lemma: lemma || NO_LABEL, line: at + 1, startsSentence });
    else if (line.trim() !== "") incomplete.push(at + 1);
    startsSentence = line.trim() === "";
  }
  const [first] = rows;
  if (first && first.old !== first.modern && HEADINGS.test(first.old) && HEADINGS.test(first.modern)) {
    notify(`${path}: skipped line ${first.line}, which is a header row (${first.old}, ${first.modern}).`);
    rows.shift();
  }
  if (rows.length === 0) throw noPairs(path, text);
  reportSkipped(path, incomplete, "without two columns", notify);

  const unit = rows.filter(({ old }) => /\s/.test(old)).length * 3 > rows.length ? "sentences" : "words";
  const longest = unit === "words" ? MAX_WORD_LENGTH : MAX_LINE_LENGTH;
  const fits = ({ old, modern }: PairRow): boolean => Math.max(old.length, modern.length) <= longest;
  const tooLong = rows.filter((row) => !fits(row)).map(({ line }) => line);
  rows = rows.filter(fits);
  if (rows.length === 0) {
    throw new OlimError(
      "over_limit",
      `Every line of ${path} is over ${longest} characters a side. Cut it into sentences.`,
    );
  }
  reportSkipped(path, tooLong, `of more than ${longest} characters a side`, notify);
  return { path, unit, rows };
}
