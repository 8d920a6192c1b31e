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

export interface Listing {
  db: Db;
  /** The paths of all this run's sources. */
  listed: Set<string>;
  /** A file takes the place of one with the same name, wherever that came from. */
  replaceNamesakes?: boolean;
}

/** A zip's member is there as long as the zip is; whether the zip still holds it is for a listing to say. */
function isOnDisk(path: string): boolean {
  if (existsSync(path)) return true;
  let holder = dirname(path);
  while (!existsSync(holder) && dirname(holder) !== holder) holder = dirname(holder);
  return statSync(holder).isFile();
}

/**
 * The row that a source had in an earlier run. A file is the same if it is at the same path, or if its folder
 * was moved: it is a copy of its namesake, or that is gone from a folder with the name of this one's.
 */
export function earlierRow(
  { db, listed, replaceNamesakes }: Listing,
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
