import { statSync } from "node:fs";
import { messageOf, OlimError } from "../../indexer/errors.js";
import type { Normaliser } from "../../indexer/spelling/normaliser.js";
import {
  type Access,
  advanceRevision,
  closeIndex,
  type Db,
  openIndex,
  sql,
  storeError,
} from "../../indexer/store/database.js";
import { type Language, languagesOf } from "../../indexer/store/languages.js";
import { type Mapping, mappingOf } from "../../indexer/store/mapping.js";
import { normaliserOf } from "../../indexer/tools/index-normaliser.js";
import type { Engine } from "../engines/engine.js";
import { openEngine } from "../engines/registry.js";
import type { Abilities, RemoteEngine } from "../engines/remote.js";
import { type Catalogue, catalogueOf } from "../store/catalogue.js";

/** One state of an index, which does not change while it is being read. */
export interface Snapshot {
  db: Db;
  /** Rises with every indexing run and every correction. */
  revision: number;
  indexedAt: string;
  languages: Language[];
  catalogue: Catalogue;
  mapping: Mapping;
  engine: Engine | RemoteEngine;
  can: Abilities;
  /** A language's normaliser, or the reason why it cannot be had. */
  normaliser(language: Language): Promise<Normaliser | OlimError>;
}

export interface Corpus {
  file: string;
  read<Result>(work: (snapshot: Snapshot) => Result | Promise<Result>): Promise<Result>;
  /** Runs `work` in one transaction. It must not wait for anything, as it holds the lock. */
  write<Result>(work: (snapshot: Snapshot) => Result, options?: { changesResults: boolean }): Result;
  close(): void;
}

interface Connection {
  db: Db;
  /** Tells a file that was deleted and made again from the one that is open. */
  inode: number;
  snapshot?: Snapshot;
}

const IDLE_CONNECTIONS = 2;

export function openCorpus(file: string, access: Access = "read"): Corpus {
  const normalisers = new Map<string, Promise<Normaliser | OlimError>>();
  const inodeNow = (): number => statSync(file, { throwIfNoEntry: false })?.ino ?? -1;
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
    const state = sql<Pick<Snapshot, "revision" | "indexedAt">>(
      db,
      "SELECT revision, indexed_at AS indexedAt FROM state",
    );
    const { revision, indexedAt } = state.get() as Snapshot;
    if (connection.snapshot?.revision !== revision) {
      const languages = languagesOf(db);
      const catalogue = catalogueOf(db, languages);
      const parts = { db, revision, indexedAt, languages, catalogue, mapping: mappingOf(db) };
      connection.snapshot = {
        ...parts,
        ...openEngine(parts),
        normaliser: (language) => normaliser(db, language),
      };
    }
    return connection.snapshot;
  };

  const take = (): Connection => {
    while (idle.length > 0 && idle[idle.length - 1].inode !== inodeNow()) idle.pop()?.db.close();
    return idle.pop() ?? connect();
  };

  const giveBack = (connection: Connection): void => {
    if (connection.db.inTransaction) connection.db.exec("ROLLBACK");
    if (idle.length < IDLE_CONNECTIONS) idle.push(connection);
    else connection.db.close();
  };

  return {
    file,
    async read(work) {
      const connection = take();
      try {
        connection.db.exec("BEGIN");
        return await work(snapshotOf(connection));
      } catch (error) {
        throw storeError(error, file);
      } finally {
        giveBack(connection);
      }
    },
    write(work, options) {
      const connection = take();
      try {
        connection.db.exec("BEGIN IMMEDIATE");
        const result = work(snapshotOf(connection));
        if (options?.changesResults) advanceRevision(connection.db);
        connection.db.exec("COMMIT");
        return result;
      } catch (error) {
        throw storeError(error, file);
      } finally {
        giveBack(connection);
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
