import { existsSync, rmSync } from "node:fs";
import type Database from "better-sqlite3";
import { indexNotices } from "../notices.js";
import { replaceFile } from "../replace-file.js";
import { APPLICATION_ID, FORMAT_VERSION, MIGRATIONS } from "./schema.js";
import { connect } from "./sqlite.js";

/** Copies an index to a new name beside it, under which it appears only once it is whole. */
function keepCopy(file: string, format: number): string {
  let copy = `${file}.format-${format}.bak`;
  for (let count = 2; existsSync(copy); count++) copy = `${file}.format-${format}-${count}.bak`;
  const partial = `${copy}.part`;
  // Not copyFile: it would miss the log, and closing its handle would drop this process's locks on the index.
  const reader = connect(file);
  try {
    rmSync(partial, { force: true });
    reader.pragma("synchronous = FULL");
    reader.prepare("VACUUM INTO ?").run(partial);
    replaceFile(partial, copy);
    return copy;
  } finally {
    reader.close();
    if (existsSync(partial)) rmSync(partial);
  }
}

/** Brings an index, or a blank file, to today's format in one transaction. An index is copied first. */
export function applyMigrations(db: Database.Database): void {
  db.transaction(() => {
    // Read under the lock, as another process may have just migrated it.
    const format = db.pragma("user_version", { simple: true }) as number;
    if (format > 0 && format < FORMAT_VERSION) {
      const copy = keepCopy(db.name, format);
      const message = `Bringing ${db.name} up to format ${FORMAT_VERSION}, which an older Olim cannot open.`;
      indexNotices.emit("notice", `${message} A copy of it as it was is ${copy}; delete that when all is well.`);
    }
    for (const step of MIGRATIONS.slice(format)) db.exec(step);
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
  const current = connect(":memory:");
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
