/** Decides which of an index's sources each file is, after files have been edited, renamed and moved. */
import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { fileInput, fingerprintOf } from "../read/input.js";
import type { Source } from "../read/source.js";
import { type Db, sql } from "../store/database.js";
import { type Comparison, comparison } from "./compare-sources.js";
import { isUnder, type SourceRow, sourceRows } from "./sources.js";

/** What an upload does to a text of the same name. `compare` replaces it only with an edited copy of itself. */
export const NAMESAKE_CHOICES = ["compare", "keep", "replace"] as const;
export type Namesakes = (typeof NAMESAKE_CHOICES)[number];

export interface MatchOptions {
  /** The absolute paths that were listed. */
  roots: string[];
  /** For files that have no lasting path. */
  namesakes?: Namesakes;
  /** Called before each file is looked at. */
  onFile?(source: Source): void;
}

/** The same for every spelling of a path: through a link, decomposed, or in another case where case does not count. */
function canonicalPath(path: string): string {
  try {
    return realpathSync.native(path).normalize("NFC");
  } catch {
    return path.normalize("NFC");
  }
}

function survivingAncestor(path: string): string {
  return existsSync(path) || dirname(path) === path ? path : survivingAncestor(dirname(path));
}

/** A path inside a zip counts as present if the zip is, unless that zip has just been listed. */
export function isGone({ path }: SourceRow, roots: string[]): boolean {
  const ancestor = survivingAncestor(path);
  if (ancestor === path) return false;
  return !statSync(ancestor, { throwIfNoEntry: false })?.isFile() || roots.some((root) => isUnder(ancestor, root));
}

async function hasChangedOnDisk({ path, fingerprint }: SourceRow): Promise<boolean> {
  if (!existsSync(path) || !statSync(path).isFile()) return false;
  return (await fingerprintOf([fileInput("", path, 0)]).catch(() => fingerprint)) !== fingerprint;
}

function rowsInPlace(sources: Source[], rows: SourceRow[]): Map<Source, SourceRow> {
  const found = new Map<Source, SourceRow>();
  for (const key of [(path: string) => path, canonicalPath]) {
    const [taken, left] = [new Set(found.values()), sources.filter((source) => !found.has(source))];
    if (left.length === 0 || taken.size === rows.length) break;
    const byPath = new Map(rows.filter((row) => !taken.has(row)).map((row) => [key(row.path), row]));
    for (const source of left) {
      const path = key(source.path);
      const row = byPath.get(path);
      if (row && byPath.delete(path)) found.set(source, row);
    }
  }
  return found;
}

/** The folders that a file went from and to, and the same without the last steps that the two paths share. */
function routesOf(row: SourceRow, source: Source): string[] {
  let [from, to] = [dirname(row.path), dirname(source.path)];
  const direct = `${from}\0${to}`;
  while (from !== to && basename(from) && basename(from) === basename(to)) [from, to] = [dirname(from), dirname(to)];
  return [direct, `${from}\0${to}`];
}

function hasWork(db: Db, { id }: SourceRow): boolean {
  const select =
    "SELECT 1 FROM documents WHERE source = ? AND (from_sheet != '{}' OR name IN (SELECT document FROM places))";
  return sql(db, select).get(id) !== undefined;
}

/** The pairs so far, and what is still unpaired on either side. */
class Pairing {
  readonly pairs = new Map<Source, SourceRow>();
  readonly sources: Set<Source>;
  readonly rows: Set<SourceRow>;

  constructor(sources: Source[], rows: SourceRow[]) {
    this.sources = new Set(sources);
    this.rows = new Set(rows);
  }

  add(source: Source, row: SourceRow | undefined): void {
    if (!row || !this.sources.has(source) || !this.rows.delete(row)) return;
    this.sources.delete(source);
    this.pairs.set(source, row);
  }

  /** Pairs each source with the first row that has its key. */
  addByKey(rows: SourceRow[], rowKey: (row: SourceRow) => string, sourceKey: (source: Source) => string): void {
    const byKey = new Map<string, SourceRow[]>();
    for (const row of rows.filter((own) => this.rows.has(own)).reverse()) {
      if (!byKey.has(rowKey(row))) byKey.set(rowKey(row), []);
      byKey.get(rowKey(row))?.push(row);
    }
    for (const source of this.sources) this.add(source, byKey.get(sourceKey(source))?.pop());
  }
}

/**
 * Pairs files with the rows of edited copies of themselves, the closest first. A folder that has gone from beside this
 * one was probably renamed. One that has gone with its surroundings may be on an unplugged drive, and takes more proof.
 */
async function pairByText(pairing: Pairing, free: SourceRow[], compare: Comparison): Promise<void> {
  const rows = free.filter((row) => pairing.rows.has(row));
  if (rows.length === 0 || pairing.sources.size === 0) return;
  const routes = new Set([...pairing.pairs].flatMap(([source, row]) => routesOf(row, source)));
  const isNearby = (row: SourceRow, source: Source): boolean =>
    isUnder(survivingAncestor(row.path), dirname(source.path.slice(0, -source.name.length))) ||
    routesOf(row, source).some((route) => routes.has(route));
  for (const { source, row } of await compare.candidates([...pairing.sources], rows, isNearby))
    pairing.add(source, row);
}

/** The earlier row of each file that has one. Equal bytes count first, then a like text, then an equal path. */
export async function matchSources(db: Db, sources: Source[], options: MatchOptions): Promise<Map<Source, SourceRow>> {
  const rows = sourceRows(db);
  const pairing = new Pairing(sources, rows);
  if (rows.length === 0) return pairing.pairs;
  const fingerprints = new Map<Source, string>();
  for (const source of sources) {
    options.onFile?.(source);
    // A file that cannot be read is reported when its turn comes, and keeps its row.
    fingerprints.set(source, await source.fingerprint().catch(() => ""));
  }
  const inPlace = rowsInPlace(sources, rows);
  for (const [source, row] of inPlace) {
    if ([row.fingerprint, ""].includes(fingerprints.get(source) ?? "")) pairing.add(source, row);
  }
  if (pairing.sources.size === 0) return pairing.pairs;

  // A row is free to follow its text if its file has gone, or holds something else now.
  const [listed, wanted] = [
    new Set(inPlace.values()),
    new Set([...pairing.sources].map((own) => fingerprints.get(own))),
  ];
  const free: SourceRow[] = [];
  for (const row of pairing.rows) {
    if (listed.has(row) || isGone(row, options.roots) || (wanted.has(row.fingerprint) && (await hasChangedOnDisk(row))))
      free.push(row);
  }
  const nameOf = ({ name }: { name: string }): string => name.normalize("NFC");
  const pairByBytes = (among: SourceRow[], part: (own: { name: string }) => string): void =>
    pairing.addByKey(
      among,
      (row) => `${row.fingerprint} ${part(row)}`,
      (source) => (among === free || !inPlace.has(source) ? `${fingerprints.get(source)} ${part(source)}` : ""),
    );
  for (const part of [nameOf, (own: { name: string }) => basename(nameOf(own)), () => ""]) pairByBytes(free, part);
  // A copy of a folder takes over from the original, which is still there.
  pairByBytes(rows, nameOf);

  const compare = comparison(db, options.onFile);
  const byName = new Map(rows.map((row) => [nameOf(row), row]));
  const edited = [...inPlace].filter(([source, row]) => pairing.sources.has(source) && pairing.rows.has(row));
  // Reading files twice is spared where none has come or gone, and no work could land on the wrong one.
  const isPlain =
    edited.length === Math.max(pairing.sources.size, free.filter((row) => pairing.rows.has(row)).length) &&
    (edited.length === 1 || !edited.some(([, row]) => hasWork(db, row)));
  for (const source of pairing.sources) {
    const namesake = options.namesakes && options.namesakes !== "keep" ? byName.get(nameOf(source)) : undefined;
    const row = inPlace.get(source) ?? (namesake && !listed.has(namesake) ? namesake : undefined);
    if (!row || !pairing.rows.has(row)) continue;
    const isSettled = inPlace.has(source) ? isPlain : options.namesakes === "replace";
    if (isSettled || (await compare.isEditedCopy(source, row))) pairing.add(source, row);
  }
  if (options.namesakes !== "keep") await pairByText(pairing, free, compare);
  for (const [source, row] of inPlace) pairing.add(source, row);
  return pairing.pairs;
}
