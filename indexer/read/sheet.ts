import { posix } from "node:path";
import { OlimError } from "../errors.js";
import type { Metadata } from "../text/document.js";
import { openInput, readHead } from "./input.js";
import { isGzip, isRtf, refusalOf } from "./signatures.js";
import type { ReadOptions } from "./source.js";
import { metadataOf } from "./table/columns.js";
import { notASheet } from "./table/row.js";
import { columnOfFiles, isFileName, type Table, tablesOf } from "./table/table.js";

export interface Sheet {
  /** `name` is a source's; `member` tells its documents apart; its full `path` decides between equal rows. */
  find(name: string, member?: string, path?: string): Metadata | undefined;
  /** Describes each row that `find` has not returned. */
  unmatchedRows(): string[];
}

interface SheetRow {
  row: string;
  /** As typed. */
  file: string;
  metadata: Metadata;
  /** The first source that it was given to. */
  usedFor?: string;
}

function pathOf(name: string): string {
  return name
    .normalize("NFC")
    .trim()
    .replaceAll("\\", "/")
    .replace(/^(\.?\/)+|\/+$/g, "");
}

function folderOf(name: string): string {
  return posix.dirname(pathOf(name));
}

/** A path with its extension and without. */
function namesOf(path: string): string[] {
  return [path, path.replace(/\.gz$/i, ""), path.replace(/\.[a-z][a-z0-9]{0,7}(\.gz)?$/i, "")];
}

/** The same for every way of writing one file's name. Spreadsheets drop the zeros from a name such as 007. */
function looseKey(path: string): string {
  return path
    .slice(path.lastIndexOf("/") + 1)
    .toLowerCase()
    .replace(/^0+(?=\d+$)/, "");
}

/** How well a row's path fits a source's: 0 if not at all. Folders count most, then the extension, then case. */
function matchScore(typed: string, path: string): number {
  const fits = namesOf(path).map((candidate, stripped) => {
    const [ours, theirs] = [typed, candidate].map((name) => name.split("/").reverse());
    const shared = Math.min(ours.length, theirs.length);
    if (ours.slice(0, shared).some((step, at) => looseKey(step) !== looseKey(theirs[at]))) return 0;
    const sameCase = ours.slice(0, shared).every((step, at) => step === theirs[at]);
    return shared * 8 + (ours.length === theirs.length ? 4 : 0) + (stripped ? 0 : 2) + (sameCase ? 1 : 0);
  });
  return Math.max(...fits);
}

/** The entries that fit `path` best, if any fits. */
function bestMatches(entries: SheetRow[], path: string): SheetRow[] {
  const fits = entries.map((entry) => matchScore(pathOf(entry.file), path));
  const best = fits.reduce((a, b) => Math.max(a, b), 1);
  return entries.filter((_, at) => fits[at] === best);
}

function fileColumn(table: Table): number | undefined {
  const { roles } = table;
  return roles.file ?? columnOfFiles(table) ?? roles.id ?? roles.text;
}

/** The first column, if it has no other role and the header is surely a header. */
function guessedFileColumn({ roles, names }: Table, options: ReadOptions): number | undefined {
  const columns = Object.values(roles);
  if (columns.length === 0 || columns.includes(0)) return undefined;
  options.warn(`No column is called "file", so "${names[0]}" is taken to name the files.`);
  return 0;
}

async function readEntries(path: string, options: ReadOptions): Promise<SheetRow[]> {
  const input = await openInput(path);
  const head = await readHead(input);
  const refusal = refusalOf(head);
  if (refusal || isGzip(head) || isRtf(head)) throw notASheet();
  const entries: SheetRow[] = [];
  let found = false;
  for await (const table of tablesOf(input, options)) {
    const column = fileColumn(table) ?? guessedFileColumn(table, options);
    if (column === undefined) {
      if (table.sheet) options.warn(`No column of the worksheet "${table.sheet}" names files, so it is not used.`);
      continue;
    }
    if (table.names.some(isFileName)) break;
    found = true;
    for await (const { number, cells } of table.rows) {
      const row = table.sheet ? `${number} of "${table.sheet}"` : String(number);
      const metadata = metadataOf(table.names, cells, table.roles, column);
      entries.push({ row, file: cells[column]?.trim() ?? "", metadata });
    }
  }
  if (found) return entries;
  throw new OlimError("bad_file", 'No column names the files. Add a header row with a column called "file".');
}

/** Opens a metadata sheet: CSV, TSV or a workbook, with a row for each file. */
export async function openSheet(path: string, options: ReadOptions): Promise<Sheet> {
  const entries = await readEntries(path, options).catch((error) => {
    if (!(error instanceof OlimError) || error.code !== "bad_file") throw error;
    throw new OlimError("bad_sheet", `${path}: ${error.message}`);
  });
  const byKey = new Map<string, SheetRow[]>();
  for (const entry of entries.filter(({ file }) => file)) {
    const key = looseKey(pathOf(entry.file));
    if (!byKey.has(key)) byKey.set(key, []);
    byKey.get(key)?.push(entry);
  }

  const warned = new Set<string>();
  function warn(message: string): void {
    if (!warned.has(message)) options.warn(message);
    warned.add(message);
  }

  function bestEntry(name: string, fullPath = ""): SheetRow | undefined {
    const path = pathOf(name);
    const keys = new Set(namesOf(path).map(looseKey));
    const fitting = bestMatches(
      [...keys].flatMap((key) => byKey.get(key) ?? []),
      path,
    );
    const byFullPath = bestMatches(fitting, pathOf(fullPath));
    const [entry, ...rivals] = byFullPath.length > 0 ? byFullPath : fitting;
    if (!entry || entry.usedFor === name) return entry;
    for (const rival of rivals) {
      const rows = `Rows ${entry.row} and ${rival.row} of the sheet both fit ${name}`;
      if (folderOf(rival.file) === folderOf(entry.file)) warn(`${rows}. The first is used.`);
      else {
        warn(`${rows}, so neither is used. Index the folder that the sheet's paths start from.`);
        return undefined;
      }
    }
    if (entry.usedFor)
      warn(`Row ${entry.row} of the sheet fits both ${entry.usedFor} and ${name}, and is used for both.`);
    entry.usedFor ??= name;
    return entry;
  }

  return {
    find(name, member, path) {
      const own = member === undefined ? undefined : (bestEntry(`${name}#${member}`) ?? bestEntry(member));
      const found = [bestEntry(name, path), own].flatMap((entry) => entry?.metadata ?? []);
      if (found.length === 0) return undefined;
      const fields = Object.assign({}, ...found.map((metadata) => metadata.fields));
      return Object.assign({}, ...found, Object.keys(fields).length > 0 && { fields });
    },
    unmatchedRows: () =>
      entries
        .filter(({ usedFor }) => usedFor === undefined)
        .map(({ row, file }) => `row ${row} (${file || "no file named"})`),
  };
}
