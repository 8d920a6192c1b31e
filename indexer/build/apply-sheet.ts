import { openSheet } from "../read/sheet.js";
import { advanceRevision, closeIndex, openIndex, sql, storeError } from "../store/database.js";
import { describeDocument, documentsOfSource } from "../store/documents.js";
import type { Reporter } from "./progress.js";
import type { SourceRow } from "./sources.js";

/** Applies a metadata sheet to the documents already in an index. Their files are not needed. */
export async function applySheet(
  file: string,
  meta: string,
  { notify }: Reporter,
): Promise<{ described: number; unmatchedRows: string[] }> {
  const sheet = await openSheet(meta, { warn: notify });
  const db = openIndex(file, "write");
  try {
    db.exec("BEGIN IMMEDIATE");
    let described = 0;
    for (const { id, name, path } of sql<SourceRow>(db, "SELECT * FROM sources").all()) {
      for (const document of documentsOfSource(db, id)) {
        const row = sheet.find(name, document.member || undefined, path);
        if (!row) continue;
        const unclear = describeDocument(db, document.id, name, JSON.parse(document.fromFile), row);
        if (unclear) notify(unclearDate(document.name, unclear));
        described++;
      }
    }
    advanceRevision(db);
    db.exec("COMMIT");
    return { described, unmatchedRows: sheet.unmatchedRows() };
  } catch (error) {
    throw storeError(error, file);
  } finally {
    closeIndex(db);
  }
}

export function unclearDate(document: string, date: string): string {
  return `${document}: "${date}" is not a date that Olim understands, so the text counts as undated.`;
}
