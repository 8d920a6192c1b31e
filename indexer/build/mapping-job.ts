import type { Normaliser } from "../spelling/normaliser.js";
import type { Db } from "../store/database.js";

/** The work on one language's mapping, after its documents have changed. */
export interface MappingJob {
  db: Db;
  language: number;
  normaliser: Normaliser;
  /** The stored readings come from another normaliser. */
  stale: boolean;
  /** Forms other than the touched and the new may have changed. */
  mapsAll: boolean;
  /** Older forms whose counts have changed. */
  touched: Set<number>;
  /** Forms with this id or a higher one are new. */
  firstNewForm: number;
  /** Text from this position on is new. */
  newFrom: number;
  /** How many forms the language has, and how many of all the index's forms are new. */
  forms: number;
  newForms: number;
  progress(done: number, total: number): void;
  damageProgress(done: number, total: number): void;
}
