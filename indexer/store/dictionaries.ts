import { gunzipSync, gzipSync } from "node:zlib";
import { type Db, sql } from "./database.js";

/** A user's dictionary of a language that has no pack. The index keeps a copy, so that it stands alone. */
export interface Dictionary {
  /** Of its file. */
  name: string;
  /** A word list in UTF-8, or the bytes of a Hunspell .dic file. */
  words: Buffer;
  /** The bytes of the .aff file, if it is Hunspell's. */
  affixes: Buffer | null;
}

/** What is known of a stored dictionary without unpacking it. */
export interface DictionaryState {
  name: string;
  digest: string;
  /** How many words the texts had when their spelling was last learned; 0 before that. */
  learnedFrom: number;
  learnedAt: string;
}

export function dictionaryState(db: Db, pack: string): DictionaryState | undefined {
  const select = `SELECT dictionaries.name, digest, learned_from AS learnedFrom, learned_at AS learnedAt
    FROM dictionaries JOIN languages ON id = language WHERE pack = ?`;
  return sql<DictionaryState>(db, select).get(pack);
}

export function storedDictionary(db: Db, pack: string): Dictionary {
  const select =
    "SELECT dictionaries.name, words, affixes FROM dictionaries JOIN languages ON id = language WHERE pack = ?";
  const { name, words, affixes } = sql<Dictionary>(db, select).get(pack) as Dictionary;
  return { name, words: gunzipSync(words), affixes: affixes && gunzipSync(affixes) };
}

/** It takes the place of any other, and of the model that was learned with that. */
export function saveDictionary(db: Db, language: number, { name, words, affixes }: Dictionary, digest: string): void {
  const insert = "REPLACE INTO dictionaries (language, name, digest, words, affixes) VALUES (?, ?, ?, ?, ?)";
  sql(db, insert).run(language, name, digest, gzipSync(words), affixes && gzipSync(affixes));
  sql(db, "UPDATE languages SET model = NULL WHERE id = ?").run(language);
}

export function deleteDictionary(db: Db, language: number): void {
  sql(db, "DELETE FROM dictionaries WHERE language = ?").run(language);
}

export function saveLearnedModel(db: Db, language: number, model: Buffer, words: number): void {
  sql(db, "UPDATE languages SET model = ? WHERE id = ?").run(model, language);
  const update = "UPDATE dictionaries SET learned_from = ?, learned_at = ? WHERE language = ?";
  sql(db, update).run(words, new Date().toISOString(), language);
}
