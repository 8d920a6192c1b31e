import { Readable } from "node:stream";
import { type Options, parse } from "csv-parse";
import { parse as parseSample } from "csv-parse/sync";
import { OlimError, systemCode } from "../../errors.js";
import { decodeText } from "../decode.js";
import type { Input } from "../input.js";
import { LIMITS, pieceTooLong } from "../limits.js";
import type { ReadOptions } from "../source.js";
import { rolesOf } from "./columns.js";
import type { Row } from "./table.js";

const SEPARATORS = ["\t", ";", ",", "|"];
const SAMPLE_LENGTH = 1 << 16;
const SAMPLE_ROWS = 50;
/** Excel's way of naming the separator. */
const SEPARATOR_LINE = /^"?sep=(.)"?\n/i;
const LENIENT: Options = { relax_column_count: true, relax_quotes: true, record_delimiter: "\n", ltrim: false };

/** A separator is good if it brings out known column names, and then if it cuts rows to one width. */
function merit(sample: string, delimiter: string): number {
  const rows: string[][] = parseSample(sample, {
    ...LENIENT,
    delimiter,
    to: SAMPLE_ROWS,
    skip_records_with_error: true,
  });
  const split = rows.filter((cells) => cells.length > 1);
  const names = Math.max(0, ...split.map((cells) => Object.keys(rolesOf(cells)).length));
  const alike = Math.max(0, ...split.map((cells) => split.filter((other) => other.length === cells.length).length));
  return names * SAMPLE_ROWS + alike;
}

async function separatorOf(input: Input, options: ReadOptions): Promise<{ delimiter: string; named: boolean }> {
  let sample = "";
  for await (const text of decodeText(input, { ...options, warn() {} })) {
    sample = (sample + text).slice(0, SAMPLE_LENGTH);
    if (sample.length === SAMPLE_LENGTH) break;
  }
  const named = SEPARATOR_LINE.exec(sample)?.[1];
  if (named) return { delimiter: named, named: true };
  const merits = SEPARATORS.map((delimiter) => merit(sample, delimiter));
  return { delimiter: SEPARATORS[merits.indexOf(Math.max(...merits))], named: false };
}

/** The rows of CSV or TSV, numbered as a spreadsheet shows them. */
export async function* csvRows(input: Input, options: ReadOptions): AsyncIterable<Row> {
  const { delimiter, named } = await separatorOf(input, options);
  const parser = parse({ ...LENIENT, delimiter, from_line: named ? 2 : 1, max_record_size: LIMITS.pieceLength });
  const text = Readable.from(decodeText(input, options));
  text.on("error", (error) => parser.destroy(error)).pipe(parser);
  let number = 0;
  try {
    for await (const cells of parser) yield { number: ++number, cells };
  } catch (error) {
    if (error instanceof OlimError) throw error;
    if (systemCode(error) === "CSV_MAX_RECORD_SIZE") throw pieceTooLong("A row");
    const row = parser.info.records + 1;
    throw new OlimError("bad_file", `A quotation mark in row ${row} is never closed. Close it, or remove it.`);
  } finally {
    text.destroy();
  }
}
