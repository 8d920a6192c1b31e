import { OlimError } from "../../errors.js";
import { formOf, plain } from "../../text/fold.js";
import { type AlignedRow, labelsOf } from "../aligned-rows.js";
import { NO_LABEL, type PairFile } from "../pair-file.js";

/** A sentence of old text, with the right answers for those of its words that have any. */
export interface GoldPassage {
  text: string;
  labels: { form: string; answers: string[] }[];
}

/** Right answers for a search: modern forms or, if the file has only those, lemmas. */
export interface SearchGold {
  match: "form" | "lemma";
  passages: GoldPassage[];
}

/** A list of words with no blank lines is cut into passages of this many. */
const MAX_PASSAGE_WORDS = 200;

function wordPassages(rows: AlignedRow[], answersOf: (row: AlignedRow) => string[]): GoldPassage[] {
  const sentences: AlignedRow[][] = [];
  for (const row of rows) {
    if (row.startsSentence || (sentences.at(-1)?.length ?? Infinity) >= MAX_PASSAGE_WORDS) sentences.push([]);
    sentences[sentences.length - 1].push(row);
  }
  return sentences.map((sentence) => ({
    text: sentence.map(({ old }) => old).join(" "),
    labels: sentence.map((row) => ({ form: plain(formOf(row.old)), answers: answersOf(row) })),
  }));
}

const hasModern = (rows: AlignedRow[]): boolean => rows.some(({ units }) => units.some(({ modern }) => modern));

export function searchGold({ path, unit }: PairFile, rows: AlignedRow[]): SearchGold {
  if (unit === "sentences") {
    const passages = rows.map(({ old, units }) => ({
      text: old,
      labels: units.flatMap(({ old: form, modern, alike }) => (modern && alike ? { form, answers: [modern] } : [])),
    }));
    return { match: "form", passages };
  }
  if (hasModern(rows)) return { match: "form", passages: wordPassages(rows, labelsOf) };
  if (rows.every(({ lemma }) => lemma === NO_LABEL)) {
    throw new OlimError("bad_pairs", `${path} has no modern spellings. Put them in its second column.`);
  }
  return { match: "lemma", passages: wordPassages(rows, (row) => labelsOf({ ...row, modern: row.lemma })) };
}
