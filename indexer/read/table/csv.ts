import { Readable } from "node:stream";
import { type Options, parse } from "csv-parse";
import { parse as parseSample } from "csv-parse/sync";
import { OlimError, systemCode } from "../../errors.js";
import { decodeText } from "../decode.js";
import type { Input } from "../input.js";
import { LIMITS, pieceTooLong } from "../limits.js";
import type { ReadOptions } from "../source.js";
import { rolesOf } from "./columns.js";
import { type Row, withLineEnds } from "./row.js";

const DELIMITERS = ["\t", ";", ",", "|"];
const SAMPLE_LENGTH = 1 << 16;
const SAMPLE_ROWS = 50;
/** Excel's way of naming the separator. */
const SEPARATOR_LINE = /^"?sep=(.)"?\n/i;

function lenient(delimiter: string): Options {
  return { delimiter, record_delimiter: "\n", relax_column_count: true, relax_quotes: true, ltrim: delimiter !== "\t" };
}

/** Spreadsheets quote the cells of TSV, but scripts do not, and there a quotation mark is only text. */
function usesQuotes(sample: string, delimiter: string): boolean {
  if (delimiter !== "\t") return true;
  try {
    parseSample(sample, { ...lenient(delimiter), relax_quotes: false });
    return true;
  } catch (error) {
    return systemCode(error) === "CSV_QUOTE_NOT_CLOSED" && sample.length === SAMPLE_LENGTH;
  }
}

/** A delimiter scores for the known column names that it yields, and then for rows of equal width. */
function delimiterScore(sample: string, delimiter: string): number {
  const rows: string[][] = parseSample(sample, {
    ...lenient(delimiter),
    to: SAMPLE_ROWS,
    skip_records_with_error: true,
  });
  const split = rows.filter((cells) => cells.length > 1);
  if (rows[0]?.length === 1 && rolesOf(rows[0]).text === 0 && !split.some((cells) => "text" in rolesOf(cells)))
    return 0;
  const names = Math.max(0, ...split.map((cells) => Object.keys(rolesOf(cells)).length));
  const alike = Math.max(0, ...split.map((cells) => split.filter((other) => other.length === cells.length).length));
  return names * SAMPLE_ROWS + alike;
}

async function dialectOf(input: Input, options: ReadOptions): Promise<Options> {
  let sample = "";
  for await (const text of decodeText(input, { ...options, warn() {} })) {
    sample = (sample + text).slice(0, SAMPLE_LENGTH);
    if (sample.length === SAMPLE_LENGTH) break;
  }
  const named = SEPARATOR_LINE.exec(sample)?.[1];
  if (named) return { ...lenient(named), from_line: 2 };
  const scores = DELIMITERS.map((delimiter) => delimiterScore(sample, delimiter));
  const best = Math.max(...scores);
  // One column: its commas are text.
  const delimiter = best === 0 ? "\t" : DELIMITERS[scores.indexOf(best)];
  return { ...lenient(delimiter), quote: usesQuotes(sample, delimiter) ? '"' : false };
}

/** The rows of CSV or TSV, numbered as a spreadsheet shows them. */
export async function* csvRows(input: Input, options: ReadOptions): AsyncIterable<Row> {
  const parser = parse({ ...(await dialectOf(input, options)), max_record_size: LIMITS.pieceLength });
  const text = Readable.from(decodeText(input, options));
  text.on("error", (error) => parser.destroy(error)).pipe(parser);
  let number = 0;
  try {
    for await (const cells of parser) yield { number: ++number, cells: cells.map(withLineEnds) };
  } catch (error) {
    if (error instanceof OlimError) throw error;
    if (systemCode(error) === "CSV_MAX_RECORD_SIZE") throw pieceTooLong("A row");
    const row = parser.info.records + 1;
    throw new OlimError("bad_file", `A quotation mark in row ${row} is never closed. Close it, or remove it.`);
  } finally {
    text.destroy();
  }
}
