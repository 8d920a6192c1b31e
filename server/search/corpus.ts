import { statSync } from "node:fs";
import { messageOf, OlimError } from "../../indexer/errors.js";
import type { Normaliser } from "../../indexer/spelling/normaliser.js";
import {
  type Access,
  advanceRevision,
  checkpoint,
  closeIndex,
  type Db,
  openIndex,
  storeError,
} from "../../indexer/store/database.js";
import { type Language, languagesOf } from "../../indexer/store/languages.js";
import { mappingOf } from "../../indexer/store/mapping.js";
import { normaliserOf } from "../../indexer/tools/index-normaliser.js";
import type { Engine } from "../engines/engine.js";
import { openEngine } from "../engines/registry.js";
import { catalogueOf } from "../store/catalogue.js";
import { type IndexState, versionOf } from "../store/state.js";

export interface Snapshot extends IndexState {
  engine: Engine;
}

export interface Corpus {
  file: string;
  /** Runs `work` on one revision of the index. Hits that it finds cannot be used after it has ended. */
  read<Result>(work: (snapshot: Snapshot) => Result | Promise<Result>): Promise<Result>;
  /** Runs `work` in one transaction. It must not wait for anything, as it holds the lock. */
  write<Result>(work: (snapshot: Snapshot) => Result, options?: { changesResults: boolean }): Result;
  close(): void;
}

interface Connection {
  db: Db;
  /** Tells a file that was deleted and made again from the one that is open. */
  inode?: bigint;
  snapshot?: Snapshot;
}

const IDLE_CONNECTIONS = 2;

export function openCorpus(file: string, access: Access = "read"): Corpus {
  const normalisers = new Map<string, Promise<Normaliser | OlimError>>();
  const inodeNow = (): bigint | undefined => statSync(file, { throwIfNoEntry: false, bigint: true })?.ino;
  const connect = (): Connection => ({ db: openIndex(file, access), inode: inodeNow() });
  const idle = [connect()];

  const normaliser = (db: Db, language: Language): Promise<Normaliser | OlimError> => {
    const key = `${language.pack} ${language.fingerprint}`;
    const unavailable = (error: unknown): OlimError => {
      normalisers.delete(key);
      return new OlimError("bad_pack", `The ${language.name} rules could not be loaded. ${messageOf(error)}`);
    };
    if (!normalisers.has(key)) normalisers.set(key, normaliserOf(db, language).catch(unavailable));
    return normalisers.get(key) as Promise<Normaliser | OlimError>;
  };

  const snapshotOf = (connection: Connection): Snapshot => {
    const { db } = connection;
    const version = versionOf(db);
    if (connection.snapshot?.revision !== version.revision) {
      const languages = languagesOf(db);
      const state: IndexState = {
        ...version,
        db,
        languages,
        catalogue: catalogueOf(db, languages),
        mapping: mappingOf(db),
        normaliser: (language) => normaliser(db, language),
      };
      connection.snapshot = { ...state, engine: openEngine(state) };
    }
    return connection.snapshot;
  };

  const acquire = (): Connection => {
    while (idle.length > 0 && idle[idle.length - 1].inode !== inodeNow()) idle.pop()?.db.close();
    return idle.pop() ?? connect();
  };

  const release = (connection: Connection): void => {
    connection.snapshot?.engine.release?.();
    if (connection.db.inTransaction) connection.db.exec("ROLLBACK");
    checkpoint(connection.db, "read");
    if (idle.length < IDLE_CONNECTIONS) idle.push(connection);
    else connection.db.close();
  };

  return {
    file,
    async read(work) {
      const connection = acquire();
      try {
        connection.db.exec("BEGIN");
        return await work(snapshotOf(connection));
      } catch (error) {
        throw storeError(error, file);
      } finally {
        release(connection);
      }
    },
    write(work, options) {
      const connection = acquire();
      try {
        connection.db.exec("BEGIN IMMEDIATE");
        const result = work(snapshotOf(connection));
        if (options?.changesResults) advanceRevision(connection.db);
        connection.db.exec("COMMIT");
        checkpoint(connection.db, "write");
        return result;
      } catch (error) {
        throw storeError(error, file);
      } finally {
        release(connection);
      }
    },
    close() {
      for (const { db } of idle.splice(0)) {
        if (access === "read") db.close();
        else closeIndex(db);
      }
    },
  };
}

/**
 * For a change that needs slow reading first, which must not hold the write lock. If the texts are re-indexed between
 * the two steps, the positions that were read are stale, so it starts again.
 */
export async function readThenWrite<Prepared, Result>(
  corpus: Corpus,
  prepare: (snapshot: Snapshot) => Promise<Prepared>,
  commit: (snapshot: Snapshot, prepared: Prepared) => Result,
  options?: { changesResults: boolean },
): Promise<Result> {
  const read = await corpus.read(async (snapshot) => ({ at: snapshot.indexedAt, prepared: await prepare(snapshot) }));
  const written = corpus.write(
    (snapshot) => snapshot.indexedAt === read.at && { result: commit(snapshot, read.prepared) },
    options,
  );
  return written ? written.result : readThenWrite(corpus, prepare, commit, options);
}

/** Opens an index for one piece of work. */
export async function withCorpus<Result>(
  file: string,
  work: (corpus: Corpus) => Result | Promise<Result>,
): Promise<Result> {
  const corpus = openCorpus(file);
  try {
    return await work(corpus);
  } finally {
    corpus.close();
  }
}
