import { createHash } from "node:crypto";
import { existsSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder } from "../paths.js";
import { loadSpeller, type SpellerChoice } from "../spelling/load.js";
import type { Notify } from "../spelling/pack.js";
import type { Speller } from "../spelling/speller.js";
import { type Db, sql } from "./open.js";

export interface Language {
  id: number;
  /** What `--lang` was: a code or a folder. Empty for a model that stands alone. */
  pack: string;
  code: string;
  name: string;
  elision: boolean;
  /** Of the speller that made the stored readings. */
  fingerprint: string;
}

export function languagesOf(db: Db): Language[] {
  const rows = sql<Language>(db, "SELECT id, pack, code, name, elision, fingerprint FROM languages ORDER BY id").all();
  return rows.map((row) => ({ ...row, elision: Boolean(row.elision) }));
}

/** Adds a language, or brings its settings up to date. A `model` is copied in, so that the index stands alone. */
export function saveLanguage(db: Db, pack: string, speller: Speller, model?: Buffer): Language {
  const { language, name, elision } = speller.pack.settings;
  sql(
    db,
    `INSERT INTO languages (pack, code, name, elision, model) VALUES (?, ?, ?, ?, ?) ON CONFLICT (pack) DO UPDATE
     SET code = excluded.code, name = excluded.name, elision = excluded.elision, model = coalesce(excluded.model, model)`,
  ).run(pack, language, name, Number(elision), model ?? null);
  return languagesOf(db).find((saved) => saved.pack === pack) as Language;
}

function modelFile(bytes: Buffer): string {
  const folder = join(cacheFolder(), "models");
  const file = join(folder, createHash("sha1").update(bytes).digest("hex"));
  if (!existsSync(file)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${file}.${process.pid}`, bytes);
    renameSync(`${file}.${process.pid}`, file);
  }
  return file;
}

/** One of an index's languages, with the model that it was indexed with. */
export function choiceOf(db: Db, { pack }: Pick<Language, "pack">): SpellerChoice {
  const row = sql<{ model: Buffer | null }>(db, "SELECT model FROM languages WHERE pack = ?").get(pack);
  return { lang: pack || undefined, model: row?.model ? modelFile(row.model) : undefined };
}

export async function spellerOf(db: Db, language: Pick<Language, "pack">, notify?: Notify): Promise<Speller> {
  return loadSpeller(choiceOf(db, language), notify);
}
