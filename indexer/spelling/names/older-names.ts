import { parse } from "csv-parse/sync";
import { messageOf, OlimError } from "../../errors.js";

/** Another name for a place, a people or a person, as against another spelling of the same one. */
export interface OlderName {
  modern: string;
  older: string;
}

const MODERN_HEADING = /^(names? )?(modern|today|current|present)\b/i;
const OLDER_HEADING = /\b(older|old|former|earlier|historic(al)?)(\b|\d)/i;

/** A header says which columns hold names, in whatever order. */
function columnsIn(cells: string[]): { modern: number; older: number[] } | undefined {
  const modern = cells.findIndex((cell) => MODERN_HEADING.test(cell));
  const older = [...cells.keys()].filter((at) => at !== modern && OLDER_HEADING.test(cells[at]));
  return modern >= 0 && older.length > 0 ? { modern, older } : undefined;
}

/**
 * Each row has a modern name and then its older names, one to a cell. Names that are equally modern share the first
 * cell, with | between. Cells are separated by tabs, semicolons or commas. Lines that start with # are skipped.
 */
export function parseOlderNames(text: string, file: string): OlderName[] {
  const body = text.replace(/^#.*/gm, "");
  const unquoted = body.replace(/"[^"]*"/g, "");
  const delimiter = ["\t", ";", ","].find((sign) => unquoted.includes(sign)) ?? "\t";
  let rows: { record: string[]; info: { lines: number } }[];
  try {
    const options = {
      delimiter,
      info: true,
      relax_column_count: true,
      relax_quotes: true,
      record_delimiter: ["\r\n", "\n", "\r"],
    };
    rows = parse(body, options) as unknown as typeof rows;
  } catch (error) {
    throw new OlimError("bad_file", `${file} cannot be read: ${messageOf(error)}.`);
  }
  const filled = rows
    .map(({ record, info }) => ({ cells: record.map((cell) => cell.trim()), line: info.lines }))
    .filter(({ cells }) => cells.some(Boolean));
  // A title may stand above the header, and lists that were pasted together have a header each.
  const firstHeader = filled.findIndex(({ cells }) => columnsIn(cells));
  let header: string[] = [];
  return filled.flatMap(({ cells, line }, row) => {
    if (columnsIn(cells)) header = cells;
    if (header === cells || (row < firstHeader && !cells.slice(1).some(Boolean))) return [];
    const columns = columnsIn(header) ?? { modern: 0, older: [] as number[] };
    const modern = cells[columns.modern];
    const others = cells.filter((_, at) => at !== columns.modern && (!header[at] || columns.older.includes(at)));
    if (!modern || !others.some(Boolean))
      throw new OlimError(
        "bad_file",
        `${file}, line ${line}: expected a modern name, and then an older one in the next cell.`,
      );
    return modern.split("|").flatMap((name) => others.filter(Boolean).map((older) => ({ modern: name.trim(), older })));
  });
}
