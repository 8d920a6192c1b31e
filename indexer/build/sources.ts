import { existsSync, statSync } from "node:fs";
import { basename, dirname, sep } from "node:path";
import type { Source } from "../read/source.js";
import { type Db, sql } from "../store/database.js";

export interface SourceRow {
  id: number;
  path: string;
  name: string;
  fingerprint: string;
  encoding: string;
}

export interface SourceListing {
  db: Db;
  /** The paths of all this run's sources. */
  listed: Set<string>;
  /** A file takes the place of one with the same name, wherever that came from. */
  replaceNamesakes?: boolean;
}

/** A path inside a zip counts as present if the zip is. The zip is not opened. */
function isOnDisk(path: string): boolean {
  if (existsSync(path)) return true;
  let ancestor = dirname(path);
  while (!existsSync(ancestor) && dirname(ancestor) !== ancestor) ancestor = dirname(ancestor);
  return statSync(ancestor).isFile();
}

/**
 * The row that a source had in an earlier run: the one with its path, or the one with its name if the file has moved.
 * It has moved if the contents are the same, or if the old path is gone and both root folders have the same name.
 */
export function earlierRow(
  { db, listed, replaceNamesakes }: SourceListing,
  source: Source,
  fingerprint: string,
): SourceRow | undefined {
  const atPath = sql<SourceRow>(db, "SELECT * FROM sources WHERE path = ?").get(source.path);
  if (atPath) return atPath;
  const namesake = sql<SourceRow>(db, "SELECT * FROM sources WHERE name = ?").get(source.name);
  if (!namesake || listed.has(namesake.path)) return undefined;
  const rootOf = (path: string): string => basename(path.slice(0, -source.name.length));
  const hasMoved =
    namesake.fingerprint === fingerprint || (rootOf(namesake.path) === rootOf(source.path) && !isOnDisk(namesake.path));
  return replaceNamesakes || hasMoved ? namesake : undefined;
}

/** The source's name, with as many of its folders as it takes to tell it from another's. */
export function unusedName(db: Db, source: Source): string {
  const steps = source.path.split(/[\\/]/);
  const taken = (name: string): boolean => sql(db, "SELECT 1 FROM sources WHERE name = ?").get(name) !== undefined;
  let name = source.name;
  for (let depth = name.split("/").length + 1; taken(name); depth++) {
    name = depth <= steps.length ? steps.slice(-depth).join("/") : `${source.name} (${depth})`;
  }
  return name;
}

export function saveSource(db: Db, row: Omit<SourceRow, "id"> & { id?: number }): number {
  const { id = null, path, name, fingerprint, encoding } = row;
  const saved = sql<{ id: number }>(
    db,
    `INSERT INTO sources VALUES (?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE
     SET path = excluded.path, fingerprint = excluded.fingerprint, encoding = excluded.encoding RETURNING id`,
  ).get(id, path, name, fingerprint, encoding);
  return saved?.id as number;
}

/** The sources that were indexed from under these paths and are not there now. */
export function vanishedSources(db: Db, roots: string[], listed: Set<string>): SourceRow[] {
  const isUnder = (path: string): boolean =>
    roots.some((root) => path.startsWith(root + sep) || path.startsWith(`${root}/`));
  return sql<SourceRow>(db, "SELECT * FROM sources")
    .all()
    .filter(({ path }) => isUnder(path) && !listed.has(path) && !existsSync(path));
}
