import { formOf, isCapitalised, plain } from "../text/fold.js";
import { isHyphen, type TokeniserOptions, tokenise } from "../text/tokenise.js";
import { alignWords } from "./align-words.js";
import { NO_LABEL, type PairFile, type PairRow } from "./pair-file.js";
import { areAlike, wordSkeleton } from "./similarity.js";

/** What stands between two words: nothing (after an elision), a space, a hyphen, or punctuation. */
export type Gap = "" | " " | "-" | ",";

/** One or more old words with what they became, in lower case and plain letters. */
export interface AlignedUnit {
  /** Several words have their gaps between them. */
  old: string;
  forms: string[];
  modern?: string;
  capital: boolean;
  alike: boolean;
  /** Up to the next unit, on either side. */
  oldGap: Gap;
  modernGap: Gap;
}

export interface AlignedRow extends PairRow {
  units: AlignedUnit[];
}

const normalise = (word: string): string => plain(formOf(word));

function gapOf(between: string): Gap {
  if (between === "") return "";
  if (isHyphen(between)) return "-";
  return between.trim() === "" ? " " : ",";
}

function sideOf(text: string, options: TokeniserOptions) {
  const tokens = tokenise(text, options);
  const printed = tokens.map(({ start, end }) => text.slice(start, end));
  const words = printed.map(normalise);
  const gaps = tokens.map(({ end }, at): Gap => {
    const gap = at + 1 < tokens.length ? gapOf(text.slice(end, tokens[at + 1].start)) : ",";
    return gap === " " && words[at].endsWith("'") ? "" : gap;
  });
  const span = ([from, to]: number[]): string =>
    words.slice(from, to).reduce((all, word, at) => all + gaps[from + at - 1] + word);
  return { printed, words, gaps, span };
}

export function alignSentence(oldText: string, modernText: string, options: TokeniserOptions): AlignedUnit[] {
  const [old, modern] = [sideOf(oldText, options), sideOf(modernText, options)];
  return alignWords(old.words, modern.words)
    .filter((link) => link.old[1] > link.old[0])
    .map((link) => {
      const label = link.modern[1] > link.modern[0] ? modern.span(link.modern) : undefined;
      return {
        old: old.span(link.old),
        forms: old.words.slice(...link.old),
        modern: label?.includes(",") ? undefined : label,
        capital: isCapitalised(old.printed[link.old[0]]),
        alike: link.alike,
        oldGap: old.gaps[link.old[1] - 1],
        modernGap: modern.gaps[link.modern[1] - 1] ?? ",",
      };
    });
}

/** The equally right readings of a row of words; none if it has no label. */
export function labelsOf({ old, modern }: PairRow): string[] {
  if (modern === old) return [normalise(old)];
  if (modern === NO_LABEL) return [];
  const labels = modern.split("|").map((label) => normalise(label).trim().replace(/\s+/g, " "));
  return labels.filter((label) => label !== "");
}

function wordUnits(row: PairRow): AlignedUnit[] {
  const forms = normalise(row.old).split(/\s+/).filter(Boolean);
  const old = forms.join(" ");
  const [modern] = labelsOf(row);
  const alike = modern === undefined || modern === old || areAlike(wordSkeleton(old), wordSkeleton(modern));
  return old ? [{ old, forms, modern, capital: isCapitalised(row.old), alike, oldGap: ",", modernGap: "," }] : [];
}

export function alignRows({ unit, rows }: PairFile, options: TokeniserOptions): AlignedRow[] {
  return rows.map((row) => ({
    ...row,
    units: unit === "words" ? wordUnits(row) : alignSentence(row.old, row.modern, options),
  }));
}
