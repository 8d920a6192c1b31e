import { dirname } from "node:path";
import type { Source } from "../read/source.js";
import { type Db, sql } from "../store/database.js";
import { type DocumentRow, describeDocument, documentsOfSource } from "../store/documents.js";
import { mergeSheets } from "../store/sheet-values.js";
import { type SourceRow, sourceRows } from "./sources.js";

export interface Supersession {
  rows: Set<number>;
  /** For the caller to remove. */
  documents: DocumentRow[];
  /** The names of the documents that have taken over their work. */
  heirs: string[];
}

/**
 * Finds what an earlier run indexed and is now part of another source: a page's copy in another format, or a chapter
 * of an EPUB. Its stars, corrections and sheet values pass to that source. Copies that were kept on request stay,
 * unless `keepAll` is false.
 */
export function supersede(db: Db, sources: Source[], keepAll: boolean | undefined): Supersession {
  const rows = new Map(sourceRows(db).map((row) => [row.path, row]));
  const listed = new Set(sources.map(({ path }) => path));
  const heirs = new Map<string, string>();
  for (const { path, copies } of sources) {
    // A folder of pages has the folder of its copies as its own copy.
    for (const copy of copies) for (const key of [copy, dirname(copy)]) heirs.set(key, path);
  }
  function heirOf({ path, keepsAll }: SourceRow): SourceRow | undefined {
    const book = /^.*\.epub(?=\/)/i.exec(path)?.[0];
    if (book && listed.has(book)) return rows.get(book);
    return (keepAll ?? keepsAll) ? undefined : rows.get(heirs.get(path) ?? "");
  }

  const found: Supersession = { rows: new Set(), documents: [], heirs: [] };
  for (const row of rows.values()) {
    const source = listed.has(row.path) ? undefined : heirOf(row);
    const heir = source && documentsOfSource(db, source.id).sort((a, b) => b.id - a.id)[0];
    if (!source || !heir) continue;
    found.rows.add(row.id);
    found.heirs.push(heir.name);
    for (const document of documentsOfSource(db, row.id)) {
      found.documents.push(document);
      sql(db, "UPDATE places SET document = ? WHERE document = ?").run(heir.name, document.name);
      sql(db, "REPLACE INTO renamed_documents VALUES (?, ?)").run(document.name, heir.name);
      const fromSheet = mergeSheets(JSON.parse(document.fromSheet), JSON.parse(heir.fromSheet));
      describeDocument(db, heir.id, source.name, JSON.parse(heir.fromFile), fromSheet);
    }
  }
  return found;
}
