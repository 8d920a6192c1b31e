import { basename } from "node:path";
import type { Span } from "../span.js";
import { dateInName, parseDate } from "../text/dates.js";
import type { Metadata } from "../text/document.js";
import { type Db, sql } from "./database.js";
import { mergeSheets, type UserMetadata } from "./sheet-values.js";
import type { WrittenText } from "./text-writer.js";

export interface Document extends Span {
  id: number;
  /** Unique in its index: the source's name, with "#" and the member if the source has several. */
  name: string;
  path: string;
  language: number;
  title: string;
  author: string;
  /** As written. */
  date: string;
  /** Where the date came from, as in "the sheet". Empty if there is no date. */
  dateSource: string;
  yearFrom: number | null;
  yearTo: number | null;
  words: number;
  /** The estimated share of its words that recognition left undamaged, from 0 to 1; null if there is no estimate. */
  quality: number | null;
  fields: Record<string, string>;
  /** The user's named sets that it is in. */
  sets: string[];
  /** Some of its values were typed in Olim. */
  isEdited: boolean;
}

export interface DocumentRow extends Span {
  id: number;
  member: string;
  name: string;
  language: number;
  fromFile: string;
  fromSheet: string;
}

export const documentName = (source: string, member: string): string => (member ? `${source}#${member}` : source);

/** Format 1 did not store it. */
const DATE_SOURCE = `CASE WHEN date_source != '' OR date = '' THEN date_source
  WHEN from_sheet ->> 'date' != '' THEN 'the sheet'
  WHEN from_file ->> 'date' != '' THEN 'the file itself' ELSE 'the file''s name' END`;

/** In the order of their positions. */
export function documentsOf(db: Db): Document[] {
  const rows = sql<
    Omit<Document, "fields" | "sets" | "isEdited"> & { fields: string; sets: string | null; isEdited: number }
  >(
    db,
    `SELECT documents.id, documents.name, path, language, title, author, date, year_from AS yearFrom, year_to AS yearTo,
       ${DATE_SOURCE} AS dateSource, words, quality, start, end,
       from_sheet -> 'sets' AS sets, from_sheet -> 'edits' IS NOT NULL AS isEdited,
       (SELECT json_group_object(name, value) FROM fields WHERE document = documents.id) AS fields
     FROM documents JOIN sources ON sources.id = source ORDER BY start`,
  ).all();
  return rows.map((row) => ({
    ...row,
    // Field names are the user's, and may be "constructor".
    fields: Object.assign(Object.create(null), JSON.parse(row.fields)),
    sets: row.sets ? JSON.parse(row.sets) : [],
    isEdited: row.isEdited === 1,
  }));
}

export function documentsOfSource(db: Db, source: number): DocumentRow[] {
  const columns = "id, member, name, language, start, end, from_file AS fromFile, from_sheet AS fromSheet";
  return sql<DocumentRow>(db, `SELECT ${columns} FROM documents WHERE source = ?`).all(source);
}

export function addDocument(
  db: Db,
  document: WrittenText & { source: number; member: string; name: string; language: number; metadata: Metadata },
): number {
  const { source, member, name, language, words, start, end, metadata } = document;
  const insert = `INSERT INTO documents (source, member, name, language, words, start, end, from_file)
    VALUES (?, ?, ?, ?, ?, ?, ?, ?)`;
  return Number(
    sql(db, insert).run(source, member, name, language, words, start, end, JSON.stringify(metadata)).lastInsertRowid,
  );
}

function dateOf(fileName: string, fromFile: Metadata, fromSheet: UserMetadata): { date: string; source: string } {
  if (fromSheet.edits?.date !== undefined) return { date: fromSheet.edits.date, source: "your edit" };
  if (fromSheet.date !== undefined) {
    return {
      date: fromSheet.date,
      source: fromSheet.dateSource ? `${fromSheet.dateSource} of the sheet` : "the sheet",
    };
  }
  if (fromFile.date) return { date: fromFile.date, source: fromFile.dateSource ?? "the file itself" };
  return { date: dateInName(fileName, fromFile.serial) ?? "", source: "the file's name" };
}

/**
 * Sets a document's metadata. An edit overrules the sheet, that the file's header, and that the file's name.
 * A field that the sheet has emptied stays empty.
 * Returns the date if there is one that cannot be understood.
 */
export function describeDocument(
  db: Db,
  id: number,
  sourceName: string,
  fromFile: Metadata,
  fromSheet: UserMetadata,
): string | undefined {
  const fileName = basename(sourceName);
  const given = fromSheet.edits ? mergeSheets(fromSheet, fromSheet.edits) : fromSheet;
  const title = (given.title ?? fromFile.title) || fileName.replace(/\.[^.]+(\.gz)?$/, "");
  const { date, source } = dateOf(fileName, fromFile, fromSheet);
  const years = parseDate(date);
  sql(
    db,
    "UPDATE documents SET title = ?, author = ?, date = ?, date_source = ?, year_from = ?, year_to = ?, from_sheet = ? WHERE id = ?",
  ).run(
    title,
    given.author ?? fromFile.author ?? "",
    date,
    date && source,
    years?.from ?? null,
    years?.to ?? null,
    JSON.stringify(fromSheet),
    id,
  );
  sql(db, "DELETE FROM fields WHERE document = ?").run(id);
  const overruled = new Set(Object.keys(given.fields ?? {}).map((name) => name.toLowerCase()));
  const own = Object.entries(fromFile.fields ?? {}).filter(([name]) => !overruled.has(name.toLowerCase()));
  for (const [name, value] of [...own, ...Object.entries(given.fields ?? {})]) {
    if (value) sql(db, "INSERT INTO fields VALUES (?, ?, ?)").run(id, name, value);
  }
  return !years && /\d/.test(date) ? date : undefined;
}

/** Changes what the user has said of a document. Says whether that made a difference. */
export function changeUserMetadata(db: Db, id: number, change: (stored: UserMetadata) => UserMetadata): boolean {
  const select = `SELECT sources.name, from_file AS fromFile, from_sheet AS fromSheet
    FROM documents JOIN sources ON sources.id = source WHERE documents.id = ?`;
  const [row] = sql<Pick<DocumentRow, "name" | "fromFile" | "fromSheet">>(db, select).all(id);
  const stored = mergeSheets({}, JSON.parse(row.fromSheet));
  const changed = mergeSheets({}, change(stored));
  describeDocument(db, id, row.name, JSON.parse(row.fromFile), changed);
  return JSON.stringify(changed) !== JSON.stringify(stored);
}

/** Deletes documents' rows, and the sources that are left with none. Their text is for `eraseText`. */
export function deleteDocuments(db: Db, documents: { id: number }[]): void {
  for (const { id } of documents) sql(db, "DELETE FROM documents WHERE id = ?").run(id);
  db.exec("DELETE FROM sources WHERE id NOT IN (SELECT source FROM documents)");
}
