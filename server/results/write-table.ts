import { once } from "node:events";
import type { Writable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { OlimError } from "../../indexer/errors.js";

export const TABLE_FORMATS = ["csv", "tsv", "jsonl", "xlsx"] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

export const MEDIA_TYPES: Record<TableFormat, string> = {
  csv: "text/csv; charset=utf-8",
  tsv: "text/tab-separated-values; charset=utf-8",
  jsonl: "application/x-ndjson; charset=utf-8",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
};

export type Value = string | number | null;

export interface Table<Item> {
  columns: string[];
  items: Iterable<Item>;
  /** An item as a row under `columns`. JSON Lines has the item itself. */
  cells(item: Item): Value[];
  /** How the table was made. A workbook has it as a second sheet. */
  about?: [string, Value][];
}

/** A table whose items are too many to hold, and come a batch at a time. */
export interface LongTable<Item> extends Omit<Table<Item>, "items"> {
  batches: AsyncIterable<Item[]>;
}

export type AnyTable<Item> = Table<Item> | LongTable<Item>;

const BATCH = 500;
/** Waits until the output can take more, and lets other requests in. Throws if its reader has gone. */
async function drained(output: Writable): Promise<void> {
  if (output.writableNeedDrain && !output.destroyed) {
    const stop = new AbortController();
    await Promise.race(["drain", "close"].map((event) => once(output, event, { signal: stop.signal }))).finally(() =>
      stop.abort(),
    );
  } else {
    await nextTurn();
  }
  if (output.destroyed) throw new OlimError("cannot_write", "The export was cut off before its end. Run it again.");
}

async function* batches<Item>(table: AnyTable<Item>): AsyncGenerator<Item[]> {
  if ("batches" in table) return yield* table.batches;
  let batch: Item[] = [];
  for (const item of table.items) {
    if (batch.push(item) < BATCH) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

/** A spreadsheet would run a cell that starts with one of these; an apostrophe keeps it text. */
export function asText(value: Value): Value {
  return typeof value === "string" && /^\s*[=+\-@＝＋－＠]/.test(value) ? `'${value}` : value;
}

const DIALECTS = {
  // A semicolon is the separator for Excel in much of Europe.
  csv: { separator: ",", end: "\r\n", needsQuotes: /[",;]/ },
  tsv: { separator: "\t", end: "\n", needsQuotes: /"/ },
};

/** Writes a row. Most cells, such as a text's title, repeat the one above, and are then not escaped again. */
export function rowWriter(format: keyof typeof DIALECTS): (row: Value[]) => string {
  const { separator, end, needsQuotes } = DIALECTS[format];
  const [above, written]: [Value[], string[]] = [[], []];
  const cell = (value: Value): string => {
    if (typeof value !== "string") return String(value ?? "");
    const text = asText(value.replace(/[\t\r\n]+/g, " ")) as string;
    return needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return (row) => {
    for (let at = 0; at < row.length; at++) {
      if (row[at] !== above[at]) written[at] = cell(row[at]);
      above[at] = row[at];
    }
    return written.join(separator) + end;
  };
}

/** Waits for the first batch, so that a failure to find the hits comes before anything is written. */
async function withFirstBatch<Item>(all: AsyncGenerator<Item[]>): Promise<AsyncIterable<Item[]>> {
  const first = await all.next();
  async function* again(): AsyncGenerator<Item[]> {
    if (!first.done) yield first.value;
    yield* all;
  }
  return again();
}

async function* rowsOf<Item>(table: AnyTable<Item>, items: AsyncIterable<Item[]>): AsyncGenerator<Value[][]> {
  for await (const batch of items) yield batch.map(table.cells);
}

export async function writeTable<Item>(table: AnyTable<Item>, format: TableFormat, output: Writable): Promise<void> {
  const items = await withFirstBatch(batches(table));
  if (format === "xlsx") {
    const { workbookOf } = await import("./xlsx.js");
    for await (const chunk of workbookOf(table.columns, rowsOf(table, items), table.about)) {
      output.write(chunk);
      await drained(output);
    }
    return;
  }
  const writeRow = format === "jsonl" ? undefined : rowWriter(format);
  const lineOf = (item: Item): string => (writeRow ? writeRow(table.cells(item)) : `${JSON.stringify(item)}\n`);
  // Without the byte-order mark, Excel reads CSV in a legacy code page.
  if (writeRow) output.write((format === "csv" ? "\uFEFF" : "") + writeRow(table.columns));
  for await (const batch of items) {
    output.write(batch.map(lineOf).join(""));
    await drained(output);
  }
}
