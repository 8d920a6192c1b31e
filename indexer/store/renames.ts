import { type Db, sql } from "./database.js";

/** Each name that a document has had, and its name now. Links and saved searches may still use the former. */
export function formerNames(db: Db): Map<string, string> {
  const rows = sql<{ name: string; current: string }>(db, "SELECT name, current FROM renamed_documents").all();
  return new Map(rows.map(({ name, current }) => [name, current]));
}

/** Every column that holds a document's name, with its table's key. */
const NAME_COLUMNS = [
  ["places", "document", "id"],
  ["absent_documents", "name", "id"],
  ["renamed_documents", "current", "name"],
];

/** Renames documents, with the user's work on them. All change at once, so two may swap their names. */
export function renameDocuments(db: Db, renames: { id: number; from: string; to: string }[]): void {
  const newNames = new Map(renames.map(({ from, to }) => [from, to]));
  for (const [table, column, key] of renames.length > 0 ? NAME_COLUMNS : []) {
    const select = `SELECT ${key} AS key, ${column} AS name FROM ${table}`;
    for (const row of sql<{ key: unknown; name: string }>(db, select).all()) {
      const to = newNames.get(row.name);
      if (to) sql(db, `UPDATE OR IGNORE ${table} SET ${column} = ? WHERE ${key} = ?`).run(to, row.key);
    }
  }
  for (const { id, from, to } of renames) {
    sql(db, "UPDATE documents SET name = ? WHERE id = ?").run(to, id);
    sql(db, "REPLACE INTO renamed_documents VALUES (?, ?)").run(from, to);
  }
}
