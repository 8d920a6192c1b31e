import { existsSync } from "node:fs";
import { posix, sep } from "node:path";
import type { Source } from "../read/source.js";
import { type Db, sql } from "../store/database.js";
import { type DocumentRow, describeDocument, documentName, documentsOfSource } from "../store/documents.js";
import { renameDocuments } from "../store/renames.js";

export interface SourceRow {
  id: number;
  path: string;
  name: string;
  /** Of the file's bytes and nothing else, as moved files and backups are matched by it. */
  fingerprint: string;
  encoding: string;
  /** The source's `reader` when it was read. Empty if that was in the first release. */
  reader: string;
  /** 1 if what is not the text was kept. */
  keepsAll: number;
}

const SELECT_SOURCES = "SELECT id, path, name, fingerprint, encoding, reader, keeps_all AS keepsAll FROM sources";

/** A file that was indexed under another path. */
export interface Move {
  from: string;
  to: string;
  isEdited: boolean;
}

/** Reads a file for its fingerprint only once. */
export function fingerprintedOnce(source: Source): Source {
  let known: Promise<string> | undefined;
  const fingerprint = (): Promise<string> => {
    known ??= source.fingerprint();
    return known;
  };
  return { ...source, fingerprint };
}

export const sourceRows = (db: Db): SourceRow[] => sql<SourceRow>(db, SELECT_SOURCES).all();

export function sourceAt(db: Db, path: string): SourceRow | undefined {
  return sql<SourceRow>(db, `${SELECT_SOURCES} WHERE path = ?`).get(path);
}

/** Or is the folder itself. On Windows either slash parts a path, and case does not count. */
export function isUnder(path: string, folder: string, platform: string = process.platform): boolean {
  const [own, outer] = [path, folder].map((given) =>
    (platform === "win32" ? given.replaceAll("\\", "/").toLowerCase() : given).normalize("NFC").replace(/\/?$/, "/"),
  );
  return own.startsWith(outer);
}

/**
 * The source's name, with as many of its folders as it takes to tell it from another's. An upload's folders mean
 * nothing, so it gets a number.
 */
export function unusedName(db: Db, source: Source, isUpload: boolean): string {
  const steps = isUpload ? [] : source.path.normalize("NFC").split(/[\\/]/);
  const taken = (name: string): boolean => sql(db, "SELECT 1 FROM sources WHERE name = ?").get(name) !== undefined;
  const wanted = source.name.normalize("NFC");
  let name = wanted;
  for (let depth = name.split("/").length + 1; taken(name) && depth <= steps.length; depth++)
    name = steps.slice(-depth).join("/");
  const extension = posix.extname(wanted);
  for (let copy = 2; taken(name); copy++)
    name = `${wanted.slice(0, wanted.length - extension.length)} (${copy})${extension}`;
  return name;
}

export function saveSource(db: Db, row: Omit<SourceRow, "id"> & { id?: number }): number {
  const { id = null, path, name, fingerprint, encoding, reader, keepsAll } = row;
  const saved = sql<{ id: number }>(
    db,
    `INSERT INTO sources (id, path, name, fingerprint, encoding, reader, keeps_all) VALUES (?, ?, ?, ?, ?, ?, ?)
     ON CONFLICT (id) DO UPDATE SET fingerprint = excluded.fingerprint, encoding = excluded.encoding,
       reader = excluded.reader, keeps_all = excluded.keeps_all RETURNING id`,
  ).get(id, path, name, fingerprint, encoding, reader, keepsAll);
  return saved?.id as number;
}

function relocate(db: Db, id: number, path: string, name: string): void {
  sql(db, "UPDATE sources SET path = ?, name = ? WHERE id = ?").run(path, name, id);
}

/**
 * Gives rows the paths of their files, and their names if those have changed. `overwritten` are the documents of files
 * whose places others have taken, which the caller must remove.
 */
export async function moveSources(
  db: Db,
  rows: Map<Source, SourceRow>,
  isUpload: boolean,
): Promise<{ moves: Move[]; overwritten: DocumentRow[] }> {
  const moving = [...rows].filter(([source, row]) => source.path !== row.path);
  const keepsName = (source: Source, { name }: SourceRow): boolean =>
    source.path
      .normalize("NFC")
      .replaceAll(sep, "/")
      .endsWith(`/${name.normalize("NFC")}`);
  // Paths and names are unique, and files may have swapped theirs.
  const vacate = ({ id }: SourceRow, name = `\0${id}`): void => relocate(db, id, `\0${id}`, name);
  for (const [source, row] of moving) vacate(row, keepsName(source, row) ? row.name : undefined);
  const replaced = moving.flatMap(([source]) => sourceAt(db, source.path) ?? []);
  for (const row of replaced) vacate(row);

  const moves: Move[] = [];
  const renames = [];
  for (const [source, row] of moving) {
    const name = keepsName(source, row) ? row.name : unusedName(db, source, isUpload);
    relocate(db, row.id, source.path, name);
    const isEdited = row.fingerprint !== (await source.fingerprint());
    if (name !== row.name) moves.push({ from: row.name, to: name, isEdited });
    else if (!isUpload) moves.push({ from: row.path, to: source.path, isEdited });
    for (const document of name === row.name ? [] : documentsOfSource(db, row.id)) {
      renames.push({ id: document.id, from: document.name, to: documentName(name, document.member) });
      describeDocument(db, document.id, name, JSON.parse(document.fromFile), JSON.parse(document.fromSheet));
    }
  }
  renameDocuments(db, renames);
  return { moves, overwritten: replaced.flatMap(({ id }) => documentsOfSource(db, id)) };
}

/** The sources that were indexed from under these paths and are not there now. */
export function vanishedSources(db: Db, roots: string[], listed: Set<string>): SourceRow[] {
  return sourceRows(db).filter(
    ({ path }) => roots.some((root) => isUnder(path, root)) && !listed.has(path) && !existsSync(path),
  );
}

/** The names of sources whose files are byte for byte the same, a list for each set. */
export function duplicateSources(db: Db): string[][] {
  const select = `SELECT json_group_array(name ORDER BY id) AS names FROM sources WHERE fingerprint != ''
    GROUP BY fingerprint HAVING count(*) > 1 ORDER BY min(id)`;
  return sql<{ names: string }>(db, select)
    .all()
    .map(({ names }) => JSON.parse(names));
}
