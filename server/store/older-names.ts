import type { OlderName } from "../../indexer/spelling/names/older-names.js";
import { type Db, sql } from "../../indexer/store/database.js";

/** The user's own. They hold in every language of the index. */
export function savedOlderNames(db: Db): (OlderName & { id: number })[] {
  return sql<OlderName & { id: number }>(
    db,
    "SELECT id, modern, older FROM older_names ORDER BY modern COLLATE NOCASE, id",
  ).all();
}

/** Says whether it is new. */
export function saveOlderName(db: Db, { modern, older }: OlderName): boolean {
  const insert = "INSERT OR IGNORE INTO older_names (modern, older, made_at) VALUES (?, ?, ?)";
  return sql(db, insert).run(modern, older, new Date().toISOString()).changes > 0;
}

export function deleteOlderName(db: Db, id: number): boolean {
  return sql(db, "DELETE FROM older_names WHERE id = ?").run(id).changes > 0;
}
