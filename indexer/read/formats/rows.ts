import type { ReadEvent } from "../documents.js";
import type { Input } from "../input.js";
import type { ReadOptions } from "../source.js";
import { metadataOf } from "../table/columns.js";
import { columnOfTexts, tablesOf } from "../table/table.js";

/** CSV, TSV or xlsx with a text in each row. The other cells of the row describe it. */
export async function* readRows(input: Input, options: ReadOptions): AsyncIterable<ReadEvent[]> {
  for await (const table of tablesOf(input, options)) {
    const { names, roles, sheet } = table;
    const column = columnOfTexts(table);
    if (column === undefined) {
      options.warn(`The worksheet "${sheet}" has no column called "text", and is not read.`);
      continue;
    }
    if (column !== roles.text) options.warn(`No column is called "text", so "${names[column]}" is read as the text.`);
    const idColumn = roles.id ?? roles.file;
    let empty = 0;
    for await (const { number, cells } of table.rows) {
      const text = cells[column];
      if (!text?.trim()) {
        empty++;
        continue;
      }
      const id = idColumn === undefined ? "" : cells[idColumn]?.trim();
      const member = id || (sheet ? `${sheet} row ${number}` : `row ${number}`);
      yield [
        { kind: "document", member, metadata: metadataOf(names, cells, roles, column) },
        { kind: "text", text },
      ];
    }
    if (empty > 0) options.warn(`Rows with nothing under "${names[column]}" are left out: ${empty} in all.`);
  }
}
