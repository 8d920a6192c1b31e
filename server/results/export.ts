import { basename } from "node:path";
import { memoize } from "../../indexer/memoize.js";
import { VERSION } from "../../indexer/paths.js";
import { toParameters } from "../query/request.js";
import type { SearchResult } from "../search/context.js";
import { lineBatches, oneLine } from "./lines.js";
import type { Collocate, Distribution, Group, Line, TagCounts, Timeline } from "./schemas.js";
import { spellingsOf } from "./spellings.js";
import type { LongTable, Table, Value } from "./write-table.js";

/** What it takes to get the same result again. */
export interface Provenance {
  query: string;
  /** The whole search, as the parameters of an address. */
  search: string;
  spellings: string;
  index: string;
  /** The offers that were taken, and other spellings that the user added. */
  added?: string;
  /** Only if the engine left hits out: why. */
  partial?: string;
}

const HIT_COLUMNS = ["left", "hit", "right", "modern", "lemma", "document", "title", "author", "date", "page"] as const;
/** These stand last, so that the columns which programs already read keep their places and names. */
const LATER_COLUMNS = ["p", "damage", "added", "tags"] as const;
/** A pattern may have more spellings than a spreadsheet's cell can hold. */
const LISTED_SPELLINGS = 1500;
const CACHED_DOCUMENTS = 10_000;

export function indexDescription({ db, revision, indexedAt }: SearchResult["snapshot"]): string {
  return `${basename(db.name)}, revision ${revision}, indexed ${indexedAt}, Olim ${VERSION}`;
}

export function provenanceOf(result: SearchResult): Provenance {
  const { search, snapshot } = result;
  const spellings = spellingsOf(result).filter(({ searched }) => searched);
  const listed = spellings.slice(0, LISTED_SPELLINGS).map(({ form, count }) => `${form} (${count})`);
  const more = spellings.length > listed.length ? ` and ${spellings.length - listed.length} more` : "";
  return {
    query: search.q,
    search: toParameters(search).toString(),
    spellings: listed.join(", ") + more,
    index: indexDescription(snapshot),
    ...(search.also.length > 0 ? { added: search.also.join(", ") } : {}),
    ...(result.hits.partial ? { partial: result.hits.partial } : {}),
  };
}

/**
 * Every hit, in the search's order. So that there is one row for each hit and no other, the first row also
 * carries the provenance. `address` is put before the links.
 */
export function hitsTable(
  result: SearchResult,
  options: { address?: string; offset?: number; limit?: number },
): LongTable<Line & Partial<Provenance>> {
  const { catalogue } = result.snapshot;
  const provenance = provenanceOf(result);
  const lineColumns = [...HIT_COLUMNS, "doubtful", "in_note", "starred", "note", "link"];
  const about = (Object.keys(provenance) as (keyof Provenance)[]).filter((key) => key !== "added");
  const taken = new Set<string>([...lineColumns, ...about]);
  const fields = catalogue.extraFields.map((name) => ({
    column: taken.has(name.toLowerCase()) ? `${name} (field)` : name,
    read: catalogue.field(name),
  }));

  async function* batches(): AsyncGenerator<(Line & Partial<Provenance>)[]> {
    let first = true;
    for await (const lines of lineBatches(result, options.offset ?? 0, options.limit ?? result.hits.total)) {
      for (const line of lines) line.link &&= (options.address ?? "") + line.link;
      yield first ? lines.map((line, at) => (at === 0 ? { ...line, ...provenance } : line)) : lines;
      first = false;
    }
  }
  const columns = [...lineColumns, ...fields.map(({ column }) => column), ...about];
  const yes = (flag: boolean): string => (flag ? "yes" : "");
  const cell = (text: string): string => oneLine(text).trim();
  const fieldCells = memoize(CACHED_DOCUMENTS, (name: string) =>
    fields.map(({ read }) => name && read(catalogue.named(name))),
  );
  return {
    columns: [...columns, ...LATER_COLUMNS.map((name) => (columns.includes(name) ? `${name} (Olim)` : name))],
    batches: batches(),
    cells: (line) =>
      ([] as Value[]).concat(
        [cell(line.left), cell(line.hit), cell(line.right), line.modern, line.lemma],
        [line.document, line.title, line.author, line.date, line.page],
        [yes(line.doubtful), yes(line.inNote), yes(line.star !== undefined), line.note ?? "", line.link],
        fieldCells(line.document),
        about.map((column) => line[column] ?? ""),
        [line.p, line.damage, line.added ?? "", line.tags?.join("; ") ?? ""],
      ),
    about: [...Object.entries(provenance), ["hits", result.hits.total]],
  };
}

function tableOf(result: SearchResult, valueColumns: string[], rows: Value[][]): Table<Record<string, Value>> {
  const { partial } = result.hits;
  const columns = partial ? [...valueColumns, "partial"] : valueColumns;
  const items = rows.map((row) =>
    Object.fromEntries(columns.map((column, at) => [column, at < valueColumns.length ? row[at] : "yes"])),
  );
  return {
    columns,
    items,
    cells: (item) => columns.map((column) => item[column]),
    about: Object.entries(provenanceOf(result)),
  };
}

const GROUP_COLUMNS = ["documents", "words", "hits", "per_million", "quality"];
const groupCells = ({ documents, words, hits, perMillion, quality }: Group): Value[] => [
  documents,
  words,
  hits,
  perMillion,
  quality,
];

/** A row for each period with all its hits, and then one for each of its spellings. Undated texts come last. */
export function timelineTable(result: SearchResult, { periods, undated }: Timeline): Table<Record<string, Value>> {
  const groups = [...periods, ...(undated.documents > 0 ? [{ ...undated, from: null, to: null }] : [])];
  const rows = groups.flatMap((group) => [
    [group.from, group.to, "(all)", ...groupCells(group)],
    ...group.spellings.map((row) => [group.from, group.to, row.spelling, ...groupCells({ ...group, ...row })]),
  ]);
  return tableOf(result, ["from", "to", "spelling", ...GROUP_COLUMNS], rows);
}

export function distributionTable(result: SearchResult, { groups }: Distribution): Table<Record<string, Value>> {
  return tableOf(
    result,
    ["value", ...GROUP_COLUMNS],
    groups.map((group) => [group.value, ...groupCells(group)]),
  );
}

export function tagCountsTable(result: SearchResult, { tags, untagged }: TagCounts): Table<Record<string, Value>> {
  const rows = tags.map(({ tag, hits, share, low, high }) => [tag, hits, share, low, high]);
  return tableOf(
    result,
    ["tag", "hits", "share", "low", "high"],
    [...rows, ["(untagged)", untagged, null, null, null]],
  );
}

export function collocatesTable(result: SearchResult, collocates: Collocate[]): Table<Record<string, Value>> {
  const rows = collocates.map(({ lemma, hits, occurrences, logDice }) => [lemma, hits, occurrences, logDice]);
  return tableOf(result, ["lemma", "hits", "occurrences", "log_dice"], rows);
}
