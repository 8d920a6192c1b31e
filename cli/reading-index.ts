import { type Access, checkpoint, type Db, openIndex, storeError } from "../indexer/store/database.js";

/** Runs `use` in a read transaction, so that it sees one revision whatever is indexed meanwhile. */
export async function readingIndex(
  file: string,
  use: (db: Db) => Promise<void>,
  access: Access = "read",
): Promise<void> {
  const db = openIndex(file, access);
  try {
    db.exec("BEGIN");
    await use(db);
    if (db.inTransaction) db.exec("ROLLBACK");
    checkpoint(db, "read");
  } catch (error) {
    throw storeError(error, file);
  } finally {
    db.close();
  }
}
