import { openSheet } from "../read/sheet.js";
import { advanceRevision, closeIndex, openIndex, storeError } from "../store/database.js";
import { describeDocument, documentsOfSource } from "../store/documents.js";
import { mergeSheets } from "../store/sheet-values.js";
import { outlyingDates } from "./check-dates.js";
import type { Reporter } from "./progress.js";
import { SheetChanges } from "./sheet-changes.js";
import { sourceRows } from "./sources.js";

/** Applies a metadata sheet to the documents already in an index. Their files are not needed. */
export async function applySheet(
  file: string,
  meta: string,
  { notify }: Reporter,
): Promise<{ described: number; unmatchedRows: string[]; changes: string[] }> {
  const sheet = await openSheet(meta, { warn: notify });
  const db = openIndex(file, "write");
  try {
    db.exec("BEGIN IMMEDIATE");
    let described = 0;
    const changes = new SheetChanges();
    for (const { id, name, path } of sourceRows(db)) {
      for (const document of documentsOfSource(db, id)) {
        const row = sheet.find(name, document.member || undefined, path);
        if (!row) continue;
        const earlier = JSON.parse(document.fromSheet);
        changes.add(document.name, earlier, row);
        const unclear = describeDocument(
          db,
          document.id,
          name,
          JSON.parse(document.fromFile),
          mergeSheets(earlier, row),
        );
        if (unclear) notify(unclearDate(document.name, unclear));
        described++;
      }
    }
    for (const remark of outlyingDates(db)) notify(remark);
    advanceRevision(db);
    db.exec("COMMIT");
    return { described, unmatchedRows: sheet.unmatchedRows(), changes: changes.describe() };
  } catch (error) {
    throw storeError(error, file);
  } finally {
    closeIndex(db);
  }
}

export function unclearDate(document: string, date: string): string {
  return `${document}: "${date}" is not a date that Olim understands, so the text counts as undated.`;
}
