import type { Snapshot } from "../search/corpus.js";
import { indexDescription } from "./export.js";
import type { Keywords, WordList } from "./schemas.js";
import type { Table, Value } from "./write-table.js";

const snakeCase = (key: string): string => key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

function tableOf<Row extends Record<string, Value>>(
  rows: Row[],
  keys: (keyof Row & string)[],
  about: [string, Value][],
): Table<Record<string, Value>> {
  const columns = keys.map(snakeCase);
  const items = rows.map((row) => Object.fromEntries(keys.map((key, at) => [columns[at], row[key]])));
  return { columns, items, cells: (item) => columns.map((column) => item[column]), about };
}

export function wordListTable(
  list: WordList,
  snapshot: Snapshot,
  request: URLSearchParams,
): Table<Record<string, Value>> {
  return tableOf(list.words, ["word", "count", "perMillion"], aboutList(list, snapshot, request));
}

export function keywordsTable(
  list: Keywords,
  snapshot: Snapshot,
  request: URLSearchParams,
): Table<Record<string, Value>> {
  return tableOf(
    list.words,
    ["word", "count", "perMillion", "texts", "otherCount", "otherPerMillion", "logRatio", "score"],
    [...aboutList(list, snapshot, request), ["other words", list.otherWords]],
  );
}

function aboutList(
  { runningWords }: Pick<WordList, "runningWords">,
  snapshot: Snapshot,
  request: URLSearchParams,
): [string, Value][] {
  return [
    ["options", request.toString()],
    ["index", indexDescription(snapshot)],
    ["running words", runningWords],
  ];
}
