import type { OlimError } from "../../indexer/errors.js";
import type { Normaliser } from "../../indexer/spelling/normaliser.js";
import { type Db, sql } from "../../indexer/store/database.js";
import type { Language } from "../../indexer/store/languages.js";
import type { Mapping } from "../../indexer/store/mapping.js";
import type { Catalogue } from "./catalogue.js";

export interface Version {
  /** Rises with every indexing run and every correction. */
  revision: number;
  indexedAt: string;
}

/** One revision of an index, apart from its positions. It does not change while it is being read. */
export interface IndexState extends Version {
  db: Db;
  languages: Language[];
  catalogue: Catalogue;
  mapping: Mapping;
  /** A language's normaliser, or the reason why it cannot be loaded. */
  normaliser(language: Language): Promise<Normaliser | OlimError>;
}

export function versionOf(db: Db): Version {
  return sql<Version>(db, "SELECT revision, indexed_at AS indexedAt FROM state").get() as Version;
}
