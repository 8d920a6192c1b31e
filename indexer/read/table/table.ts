import { type Input, readHead } from "../input.js";
import { isCompoundFile, isZip } from "../signatures.js";
import type { ReadOptions } from "../source.js";
import { collapseSpaces } from "../text-builder.js";
import { type ColumnRoles, rolesOf } from "./columns.js";
import type { Row, Worksheet } from "./row.js";

export interface Table {
  /** The worksheet's name, in a workbook that has several. */
  sheet?: string;
  /** Each is distinct and not empty. */
  names: string[];
  roles: ColumnRoles;
  /** The first rows under the header, to judge columns by. */
  sample: Row[];
  /** Every row under the header that is not empty. Read once. */
  rows: AsyncIterable<Row>;
}

const SAMPLE_ROWS = 40;
/** Cells that are longer than this on average hold texts, not facts about texts. */
const PROSE_LENGTH = 200;
const FILE_NAME = /\S\.(txt|xml|tei|md|html?|docx?|odt|rtf|epub|pdf|vrt|conllu|alto|hocr|csv|tsv|xlsx?|ods|zip|gz)$/i;

export function isFileName(cell: string | undefined): boolean {
  return FILE_NAME.test(cell?.trim() ?? "");
}

function filledCells(row: Row): number {
  return row.cells.filter((cell) => cell.trim()).length;
}

/** The row with most known column names, or else the first that is wider than a title. */
function headerIndex(rows: Row[]): number {
  const scores = rows.map((row) => Object.keys(rolesOf(row.cells)).length + (filledCells(row) > 1 ? 0.5 : 0));
  const firstData = rows.findIndex((row) => row.cells.some(isFileName) && filledCells(row) > 1);
  const above = firstData > 0 && Math.max(...scores.slice(0, firstData)) >= 1 ? scores.slice(0, firstData) : scores;
  return above.indexOf(Math.max(...above));
}

function distinctNames(header: string[]): string[] {
  const taken = new Set<string>();
  return header.map((cell, column) => {
    const written = collapseSpaces(cell).normalize("NFC") || `column ${column + 1}`;
    const name = taken.has(written.toLowerCase()) ? `${written} (column ${column + 1})` : written;
    taken.add(name.toLowerCase());
    return name;
  });
}

/** Finds the header among the rows, passing over titles and empty rows. */
async function openTable(iterator: AsyncIterator<Row>, warn: (message: string) => void): Promise<Table> {
  async function nextFilled(): Promise<Row | undefined> {
    for (let next = await iterator.next(); !next.done; next = await iterator.next()) {
      if (filledCells(next.value) > 0) return next.value;
    }
    return undefined;
  }
  const first: Row[] = [];
  while (first.length < SAMPLE_ROWS) {
    const row = await nextFilled();
    if (!row) break;
    first.push(row);
  }
  const place = headerIndex(first);
  const header = first[place]?.cells ?? [];
  const sample = first.slice(place + 1);
  function checked(row: Row): Row {
    if (row.cells.slice(header.length).some((cell) => cell.trim())) {
      warn(
        `Row ${row.number} has more cells than the header. Name every column, and quote cells that hold the separator.`,
      );
    }
    return row;
  }
  async function* rows(): AsyncIterable<Row> {
    for (const row of sample) yield checked(row);
    for (let row = await nextFilled(); row; row = await nextFilled()) yield checked(row);
  }
  return { names: distinctNames(header), roles: rolesOf(header), sample, rows: rows() };
}

async function worksheetsOf(input: Input, options: ReadOptions): Promise<Worksheet[]> {
  const head = await readHead(input);
  if (isCompoundFile(head)) return (await import("./xls.js")).xlsWorksheets(input);
  if (!isZip(head)) return [{ name: "", rows: (await import("./csv.js")).csvRows(input, options) }];
  const members = await (await import("../archive/zip.js")).membersOf(input);
  return members.some(({ name }) => name === "content.xml")
    ? (await import("./ods.js")).odsWorksheets(input, options)
    : (await import("./xlsx.js")).xlsxWorksheets(members, options);
}

/** The table of a CSV or TSV file, or each table of a workbook. Read each before asking for the next. */
export async function* tablesOf(input: Input, options: ReadOptions): AsyncIterable<Table> {
  const all = await worksheetsOf(input, options);
  for (const { name } of all.filter(({ hidden }) => hidden)) {
    options.warn(`The hidden worksheet "${name}" is not read. Unhide it if it should be.`);
  }
  const sheets = all.filter(({ hidden }) => !hidden);
  for (const { name, rows } of sheets) {
    const iterator = (async function* () {
      yield* rows;
    })();
    try {
      const table = await openTable(iterator, options.warn);
      if (table.names.length > 0) yield sheets.length > 1 ? { ...table, sheet: name } : table;
    } finally {
      await iterator.return();
    }
  }
}

/** The column of texts, if this is a table with a text in each row. */
export function columnOfTexts(table: Table): number | undefined {
  const { roles, names, sample } = table;
  const files = columnOfFiles(table);
  if (roles.text !== undefined) return roles.text === files ? undefined : roles.text;
  if (files !== undefined || roles.file !== undefined) return undefined;
  const lengthOf = (column: number) => sample.reduce((sum, { cells }) => sum + (cells[column]?.length ?? 0), 0);
  const lengths = names.map((_, column) => (column === roles.title ? 0 : lengthOf(column)));
  const longest = lengths.reduce((a, b) => Math.max(a, b), 0);
  return longest > PROSE_LENGTH * sample.length ? lengths.indexOf(longest) : undefined;
}

/** The column in which most cells are names of files. */
export function columnOfFiles({ names, sample }: Table): number | undefined {
  const holdsFiles = (column: number) =>
    sample.filter(({ cells }) => isFileName(cells[column])).length * 2 > sample.length;
  return [...names.keys()].find(holdsFiles);
}
