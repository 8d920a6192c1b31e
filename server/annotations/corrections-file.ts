import { parse } from "csv-parse/sync";
import { messageOf, OlimError } from "../../indexer/errors.js";
import { type Correction, correctedPairs, correctionsOf, saveCorrection } from "../../indexer/store/corrections.js";
import { findAgain, placeId, type Quotation } from "../../indexer/store/places.js";
import { textOf } from "../../indexer/store/text.js";
import { requireCapability } from "../engines/capabilities.js";
import { oneLine } from "../results/lines.js";
import type { PublicCorrection } from "../results/schemas.js";
import type { Table } from "../results/write-table.js";
import type { Corpus, Snapshot } from "../search/corpus.js";
import { checkCorrection, languageOfForm, lemmasText, type NewCorrection } from "./corrections.js";

const COLUMNS = [
  "form",
  "modern",
  "lemma",
  "verdict",
  "language",
  "document",
  "at",
  "width",
  "left",
  "text",
  "right",
] as const;
type Row = Partial<Record<(typeof COLUMNS)[number], string>>;

/** A correction as the API and the file show it. */
export function publicCorrection({ lemmas, place, ...rest }: Correction): PublicCorrection {
  if (!place) return { ...rest, lemma: lemmasText(lemmas) };
  // A word broken at a line end must still be one word when the row is read back.
  const mended = (quoted: string): string => oneLine(quoted.replace(/(?<=\p{L})[-¬=⸗][ \t]*[\n\f]\s*(?=\p{L})/gu, ""));
  const [left, text, right] = [place.left, place.text, place.right].map(mended);
  const { document, at, width } = place;
  return { ...rest, lemma: lemmasText(lemmas), document, at, width, left, text, right, lost: place.lost === 1 };
}

function inLanguage({ db }: Snapshot, language?: string): Correction[] {
  return correctionsOf(db).filter((correction) => language === undefined || correction.language === language);
}

export function correctionsTable(snapshot: Snapshot, language?: string): Table<PublicCorrection> {
  return {
    columns: [...COLUMNS],
    items: inLanguage(snapshot, language).map(publicCorrection),
    cells: (row) => COLUMNS.map((column) => row[column] ?? ""),
  };
}

/** The readings that stand confirmed or added, as the two columns that `olim train` learns from. */
export function trainingPairs(snapshot: Snapshot, language?: string): string {
  return correctedPairs(inLanguage(snapshot, language))
    .map(({ form, modern }) => `${form}\t${modern}\n\n`)
    .join("");
}

function rowsOf(text: string): { row: Row; line: number }[] {
  const heading = /^.*\bform\b.*$/im.exec(text);
  const delimiter = ["\t", ";", ","].find((separator) => heading?.[0].includes(separator));
  if (!heading || !delimiter || !/\bmodern\b/i.test(heading[0])) {
    throw new OlimError("bad_file", 'A corrections file needs a header row with the columns "form" and "modern".');
  }
  const from_line = text.slice(0, heading.index).split("\n").length;
  const columns = (names: string[]): string[] => names.map((name) => name.trim().toLowerCase());
  const options = {
    delimiter,
    from_line,
    columns,
    info: true,
    relax_quotes: true,
    relax_column_count_less: true,
    skip_records_with_empty_values: true,
    skip_empty_lines: true,
  };
  const unescaped = (value: string): string => value.replace(/^'(?=\s*[=+\-@＝＋－＠])/, "");
  try {
    const records = parse(text, options) as unknown as { record: Record<string, string>; info: { lines: number } }[];
    return records.map(({ record, info }) => ({
      row: Object.fromEntries(COLUMNS.map((column) => [column, unescaped(record[column] ?? "")])),
      line: info.lines,
    }));
  } catch (error) {
    throw new OlimError("bad_file", `The corrections file cannot be read: ${messageOf(error)}. Nothing was imported.`);
  }
}

async function readRow(snapshot: Snapshot, row: Row): Promise<{ correction: NewCorrection; place?: Quotation }> {
  const { form = "", modern = "", document, left = "", right = "" } = row;
  const only = snapshot.languages.length === 1 ? snapshot.languages[0] : undefined;
  const language = row.language?.trim() || (only ?? languageOfForm(snapshot, form)).code;
  const verdict = row.verdict?.trim().toLowerCase() || "confirm";
  const correction = await checkCorrection(snapshot, { form, modern, lemma: row.lemma, verdict, language });
  if (!document) return { correction };
  requireCapability(snapshot.engine, "occurrences");
  if (!/^\d+$/.test(row.at ?? "") || !/^([1-9]\d*)?$/.test(row.width ?? ""))
    throw new OlimError("bad_file", '"at" and "width" must be whole numbers.');
  return {
    correction,
    place: { document, at: Number(row.at), width: Number(row.width || 1), left, text: row.text || form, right },
  };
}

/** Imports every row, or none if one is wrong. `lost` counts places that the texts do not have. */
export async function importCorrections(corpus: Corpus, text: string): Promise<{ imported: number; lost: number }> {
  const rows = await corpus.read(async (snapshot) => {
    const read = [];
    for (const { row, line } of rowsOf(text)) {
      try {
        read.push(await readRow(snapshot, row));
      } catch (error) {
        throw error instanceof OlimError
          ? new OlimError("bad_file", `Line ${line}: ${error.message} Nothing was imported.`)
          : error;
      }
    }
    return read;
  });
  const save = ({ db }: Snapshot): number => {
    const indexText = textOf(db);
    let lost = 0;
    for (const { correction, place } of rows) {
      const at = place && findAgain(db, indexText, place);
      const isLost = Number(place !== undefined && at === undefined);
      saveCorrection(db, correction, place && placeId(db, { ...place, at: at ?? place.at }, isLost));
      lost += isLost;
    }
    return lost;
  };
  return { imported: rows.length, lost: corpus.write(save, { changesResults: true }) };
}
