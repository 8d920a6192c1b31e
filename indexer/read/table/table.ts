import { squeeze } from "../flow.js";
import { type Roles, rolesOf } from "./columns.js";

export interface Row {
  /** From 1, as a spreadsheet shows it. */
  number: number;
  cells: string[];
}

export interface Table {
  /** Each is distinct and not empty. */
  names: string[];
  roles: Roles;
  /** The first rows under the header, to judge columns by. */
  sample: Row[];
  /** Every row under the header that is not empty. Read once. */
  rows: AsyncIterable<Row>;
  close(): Promise<void>;
}

const ROWS_JUDGED = 40;
const FILE_NAME = /\S\.(txt|xml|tei|md|html?|docx?|pdf|vrt|conllu|alto|hocr|csv|tsv|xlsx|zip)$/i;

function filled(row: Row): number {
  return row.cells.filter((cell) => cell.trim()).length;
}

/** The row with most known column names, or else the first that is wider than a title. */
function headerPlace(rows: Row[]): number {
  const merits = rows.map((row) => Object.keys(rolesOf(row.cells)).length + (filled(row) > 1 ? 0.5 : 0));
  const firstData = rows.findIndex((row) => row.cells.some((cell) => FILE_NAME.test(cell.trim())) && filled(row) > 1);
  const above = firstData > 0 && Math.max(...merits.slice(0, firstData)) >= 1 ? merits.slice(0, firstData) : merits;
  return above.indexOf(Math.max(...above));
}

function distinctNames(header: string[], width: number): string[] {
  const taken = new Set<string>();
  return Array.from({ length: width }, (_, column) => {
    const written = squeeze(header[column] ?? "").normalize("NFC") || `column ${column + 1}`;
    const name = taken.has(written.toLowerCase()) ? `${written} (column ${column + 1})` : written;
    taken.add(name.toLowerCase());
    return name;
  });
}

/** Finds the header among `all` the rows, passing over titles and empty rows. */
export async function openTable(all: AsyncIterable<Row>): Promise<Table> {
  const iterator = all[Symbol.asyncIterator]();
  async function nextFilled(): Promise<Row | undefined> {
    for (let next = await iterator.next(); !next.done; next = await iterator.next()) {
      if (filled(next.value) > 0) return next.value;
    }
    return undefined;
  }
  const first: Row[] = [];
  while (first.length < ROWS_JUDGED) {
    const row = await nextFilled();
    if (!row) break;
    first.push(row);
  }
  const place = headerPlace(first);
  const header = first[place]?.cells ?? [];
  const sample = first.slice(place + 1);
  async function* rows(): AsyncIterable<Row> {
    yield* sample;
    for (let row = await nextFilled(); row; row = await nextFilled()) yield row;
  }
  const close = async () => void (await iterator.return?.());
  return { names: distinctNames(header, header.length), roles: rolesOf(header), sample, rows: rows(), close };
}

/** The column in which most cells are names of files. */
export function columnOfFiles({ names, sample }: Table): number | undefined {
  const holdsFiles = (column: number) =>
    sample.filter(({ cells }) => FILE_NAME.test(cells[column]?.trim() ?? "")).length * 2 > sample.length;
  return [...names.keys()].find(holdsFiles);
}
