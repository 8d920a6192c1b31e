import Database from "better-sqlite3";
import { APPLICATION_ID, FORMAT_VERSION, MIGRATIONS } from "./schema.js";

/** Brings an index, or a blank file, to today's format in one transaction. */
export function applyMigrations(db: Database.Database): void {
  db.transaction(() => {
    for (const step of MIGRATIONS.slice(db.pragma("user_version", { simple: true }) as number)) db.exec(step);
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${FORMAT_VERSION}`);
  }).immediate();
}

function columnsOf(db: Database.Database, table: string): { name: string; fallback: string | null }[] {
  const select = "SELECT name, dflt_value AS fallback FROM pragma_table_info(?, 'main')";
  return db.prepare<[string], { name: string; fallback: string | null }>(select).all(table);
}

/**
 * Makes an older index that cannot be written look like today's, to this connection only. Temporary views shadow
 * its tables: a missing column has its default, and a missing table is empty.
 */
export function emulateMigrations(db: Database.Database): void {
  const current = new Database(":memory:");
  applyMigrations(current);
  const tables = current.prepare<[], string>("SELECT name FROM sqlite_schema WHERE type = 'table'").pluck().all();
  for (const table of tables) {
    const present = new Set(columnsOf(db, table).map(({ name }) => name));
    const columns = columnsOf(current, table);
    if (columns.length === present.size) continue;
    const values = columns.map(({ name, fallback }) => `${present.has(name) ? `"${name}"` : fallback} AS "${name}"`);
    const source = present.size > 0 ? `FROM main.${table}` : "WHERE 0";
    db.exec(`CREATE TEMP VIEW ${table} AS SELECT ${values.join(", ")} ${source}`);
  }
  current.close();
}
