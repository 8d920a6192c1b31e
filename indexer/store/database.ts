import { existsSync, mkdirSync, statSync } from "node:fs";
import { dirname } from "node:path";
import Database from "better-sqlite3";
import { messageOf, OlimError, systemCode } from "../errors.js";
import { applyMigrations, emulateMigrations } from "./migrate.js";
import { APPLICATION_ID, FORMAT_VERSION } from "./schema.js";

export type Db = Database.Database;

/** `serve` writes if it can, and only reads on a read-only disk. `create` also makes the file if it is missing. */
export type Access = "read" | "serve" | "write" | "create";

const WAIT_FOR_LOCK_MS = 3000;
const SERVER_WAIT_MS = 200;
const CACHE_MB = { reading: 32, writing: 256 };
/** About seven blocks of text fit a page of this size with little left over. */
const PAGE_BYTES = 32768;

/** Puts a fault of SQLite or of the disk into the user's terms. Other errors pass through. */
export function storeError(error: unknown, file: string): unknown {
  const code = systemCode(error);
  if (/^SQLITE_(BUSY|LOCKED)/.test(code)) {
    return new OlimError("index_busy", `${file} is in use by another run of Olim. Try again when that has finished.`);
  }
  if (code === "SQLITE_NOTADB") return notAnIndex(file);
  if (code.startsWith("SQLITE_CORRUPT")) {
    return new OlimError(
      "bad_index",
      `${file} is damaged. Restore it from a copy, or index the texts into a new file.`,
    );
  }
  if (/^(SQLITE_FULL|SQLITE_IOERR|ENOSPC)/.test(code)) {
    const cause = `Cannot write ${file}: the disk is full or failing (${messageOf(error)})`;
    return new OlimError("cannot_write", `${cause}. The index is as it was; make room and try again.`);
  }
  if (/^(SQLITE_READONLY|SQLITE_CANTOPEN|SQLITE_PERM|EACCES|EROFS|ENOTDIR|EEXIST)/.test(code)) {
    return new OlimError("cannot_write", `Cannot open or write ${file}. Check that you may write in its folder.`);
  }
  return error;
}

function notAnIndex(file: string): OlimError {
  return new OlimError("bad_index", `${file} is not an Olim index. Give --db a file that "olim index" made.`);
}

const pragma = (db: Db, name: string): number => db.pragma(name, { simple: true }) as number;

function migrate(db: Db, file: string, access: Access): void {
  const blank = db.prepare("SELECT count(*) FROM sqlite_schema").pluck().get() === 0;
  if (blank ? access !== "create" : pragma(db, "application_id") !== APPLICATION_ID) throw notAnIndex(file);
  if (pragma(db, "user_version") > FORMAT_VERSION) {
    throw new OlimError("bad_index", `${file} was made by a newer Olim. Update Olim to open it.`);
  }
  if (pragma(db, "user_version") === FORMAT_VERSION) return;
  if (blank) db.pragma(`page_size = ${PAGE_BYTES}`);
  try {
    applyMigrations(db);
  } catch (error) {
    const onlyReads = access === "read" || access === "serve";
    if (!onlyReads || !/^SQLITE_(READONLY|CANTOPEN|BUSY)/.test(systemCode(error))) throw error;
    emulateMigrations(db);
  }
}

/** With a write-ahead log, readers go on with the old index until a writer commits. */
function startLog(db: Db, access: Access): void {
  try {
    db.pragma("journal_mode = WAL");
  } catch (error) {
    if (access !== "serve" || !/^SQLITE_(READONLY|CANTOPEN)/.test(systemCode(error))) throw error;
  }
}

/** Opens an index, bringing an older one up to today's format. */
export function openIndex(file: string, access: Access = "read"): Db {
  if (!existsSync(file) && access !== "create") {
    throw new OlimError("not_found", `There is no index at ${file}. Make one with "olim index PATH --db ${file}".`);
  }
  if (file.trim() === "" || (existsSync(file) && !statSync(file).isFile())) throw notAnIndex(file);
  let db: Db | undefined;
  try {
    mkdirSync(dirname(file), { recursive: true });
    db = new Database(file, { timeout: WAIT_FOR_LOCK_MS });
    migrate(db, file, access);
    if (access !== "read") startLog(db, access);
    // The server writes on its event loop, and must not wait there for an indexer.
    if (access === "serve") db.pragma(`busy_timeout = ${SERVER_WAIT_MS}`);
    db.pragma("synchronous = FULL");
    db.pragma(
      `cache_size = -${1024 * (access === "read" || access === "serve" ? CACHE_MB.reading : CACHE_MB.writing)}`,
    );
    return db;
  } catch (error) {
    db?.close();
    throw storeError(error, file);
  }
}

/** Closes an index that was opened for writing, leaving one file that can be copied or put on a read-only disk. */
export function closeIndex(db: Db): void {
  try {
    if (db.inTransaction) db.exec("ROLLBACK");
    db.pragma("busy_timeout = 0");
    db.pragma("journal_mode = DELETE");
  } catch {
    // Someone else has it open, and the last to close folds the log back in.
  }
  db.close();
}

/** Invalidates every reader's snapshot and caches. */
export function advanceRevision(db: Db): void {
  db.exec("UPDATE state SET revision = revision + 1");
}

interface ConnectionState {
  statements: Map<string, Database.Statement>;
  check?: () => void;
}

const states = new WeakMap<Db, ConnectionState>();

function stateOf(db: Db): ConnectionState {
  let own = states.get(db);
  if (!own) {
    own = { statements: new Map() };
    states.set(db, own);
  }
  return own;
}

/** A statement, prepared once for each connection. */
export function sql<Row = unknown>(db: Db, text: string): Database.Statement<unknown[], Row> {
  const { statements, check } = stateOf(db);
  check?.();
  let statement = statements.get(text);
  if (!statement) {
    statement = db.prepare(text);
    statements.set(text, statement);
  }
  return statement as Database.Statement<unknown[], Row>;
}

/** Sets a callback that cancels long work on this connection by throwing. It runs before every statement. */
export function setCancellation(db: Db, check: (() => void) | undefined): void {
  stateOf(db).check = check;
}

/** A cancellation point, for long work that runs no statement. */
export function checkCancelled(db: Db): void {
  stateOf(db).check?.();
}
