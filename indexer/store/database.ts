import { existsSync, mkdirSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import type Database from "better-sqlite3";
import { messageOf, OlimError, systemCode } from "../errors.js";
import { indexNotices } from "../notices.js";
import { locationWarning } from "./location.js";
import { applyMigrations, emulateMigrations } from "./migrate.js";
import { APPLICATION_ID, FORMAT_VERSION } from "./schema.js";
import { connect } from "./sqlite.js";

export type Db = Database.Database;

/**
 * `inspect` changes nothing, not even an older format. `serve` writes if it can, and only reads on a read-only disk.
 * `create` also makes the file if it is missing.
 */
export type Access = "inspect" | "read" | "serve" | "write" | "create";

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
  if (code === "SQLITE_NOTADB") return notAnIndex(file, error);
  if (code.startsWith("SQLITE_CORRUPT")) {
    return new OlimError("bad_index", `${file} is damaged. "olim check --db ${file}" says how to repair it.`, {
      cause: error,
    });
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

function notAnIndex(file: string, cause?: unknown): OlimError {
  return new OlimError("bad_index", `${file} is not an Olim index. Give --db a file that "olim index" made.`, {
    cause,
  });
}

const pragma = (db: Db, name: string): number => db.pragma(name, { simple: true }) as number;

const hasWritten = (db: Db): boolean => db.prepare("SELECT total_changes()").pluck().get() !== 0;
const onlyReads = (access: Access): boolean => access !== "write" && access !== "create";
const isReadOnly = (error: unknown): boolean => /^SQLITE_(READONLY|CANTOPEN)/.test(systemCode(error));

/**
 * A file that was copied or left while Olim ran is marked as having a write-ahead log, and SQLite will not read it
 * where it cannot make one. Nothing can change it there, so it is opened as immutable.
 */
function connectTo(file: string, access: Access): Db {
  const db = connect(file, { timeout: WAIT_FOR_LOCK_MS });
  try {
    db.pragma("user_version");
    return db;
  } catch (error) {
    db.close();
    const hasLog = ["-wal", "-journal"].some((ending) => statSync(file + ending, { throwIfNoEntry: false })?.size);
    if (!onlyReads(access) || !isReadOnly(error) || hasLog) throw error;
    return connect(`${pathToFileURL(file)}?immutable=1`, { readonly: true });
  }
}

function migrate(db: Db, file: string, access: Access): void {
  const blank = db.prepare("SELECT count(*) FROM sqlite_schema").pluck().get() === 0;
  if (blank ? access !== "create" : pragma(db, "application_id") !== APPLICATION_ID) throw notAnIndex(file);
  if (pragma(db, "user_version") > FORMAT_VERSION) {
    throw new OlimError("bad_index", `${file} was made by a newer Olim. Update Olim to open it.`);
  }
  if (pragma(db, "user_version") === FORMAT_VERSION) return;
  if (access === "inspect" || db.readonly) {
    emulateMigrations(db);
    return;
  }
  if (blank) db.pragma(`page_size = ${PAGE_BYTES}`);
  try {
    applyMigrations(db);
  } catch (error) {
    if (!onlyReads(access) || !(isReadOnly(error) || /^SQLITE_(BUSY|FULL|IOERR)/.test(systemCode(error)))) throw error;
    emulateMigrations(db);
  }
}

/** With a write-ahead log, readers go on with the old index until a writer commits. */
function startLog(db: Db, access: Access): void {
  try {
    db.pragma("journal_mode = WAL");
  } catch (error) {
    if (access !== "serve" || !isReadOnly(error)) throw error;
  }
}

const warnedOf = new Set<string>();

function warnOfLocation(file: string): void {
  const warning = warnedOf.has(file) ? undefined : locationWarning(file);
  warnedOf.add(file);
  if (warning) indexNotices.emit("notice", warning);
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
    db = connectTo(file, access);
    migrate(db, file, access);
    if (access !== "read" && access !== "inspect") {
      startLog(db, access);
      warnOfLocation(file);
    }
    // The server writes on its event loop, and must not wait there for an indexer.
    if (access === "serve") db.pragma(`busy_timeout = ${SERVER_WAIT_MS}`);
    db.pragma("synchronous = FULL");
    db.pragma(`cache_size = -${1024 * (onlyReads(access) ? CACHE_MB.reading : CACHE_MB.writing)}`);
    return db;
  } catch (error) {
    db?.close();
    throw storeError(error, file);
  }
}

/**
 * Moves what has been committed from the write-ahead log into the file itself, so that a copy of the file has it.
 * A reader of an earlier revision holds that up, so a writer waits for a while, and each reader finishes the job.
 */
export function checkpoint(db: Db, after: "write" | "read"): void {
  try {
    db.pragma(`wal_checkpoint(${after === "write" ? "TRUNCATE" : "PASSIVE"})`);
  } catch {
    // The disk is read-only or full. The log has the change, and the next checkpoint tries again.
  }
}

/** Closes an index that was opened for writing, leaving one file that can be copied or put on a read-only disk. */
export function closeIndex(db: Db): void {
  try {
    if (db.inTransaction) db.exec("ROLLBACK");
    if (hasWritten(db)) checkpoint(db, "write");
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

/** May be told how many bytes the work has allocated. */
type CancellationCheck = (allocated?: number) => void;

interface ConnectionState {
  statements: Map<string, Database.Statement>;
  check?: CancellationCheck;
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
export function setCancellation(db: Db, check: CancellationCheck | undefined): void {
  stateOf(db).check = check;
}

/** A cancellation point, for long work that runs no statement. */
export function checkCancelled(db: Db, allocated?: number): void {
  stateOf(db).check?.(allocated);
}
