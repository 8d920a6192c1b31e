import { type Db, sql } from "./database.js";

export interface Language {
  id: number;
  /** What `--lang` was: a code or a folder. Empty for a model that stands alone. */
  pack: string;
  code: string;
  name: string;
  elision: boolean;
  /** Of the normaliser that made the stored readings. */
  fingerprint: string;
}

interface LanguageSettings {
  language: string;
  name: string;
  elision: boolean;
}

export function languagesOf(db: Db): Language[] {
  const rows = sql<Language>(db, "SELECT id, pack, code, name, elision, fingerprint FROM languages ORDER BY id").all();
  return rows.map((row) => ({ ...row, elision: Boolean(row.elision) }));
}

/** The languages that whole documents are in, as against those that only passages are. */
export function textLanguagesOf(db: Db): Language[] {
  const used = sql<number>(db, "SELECT DISTINCT language FROM documents").pluck().all();
  return languagesOf(db).filter(({ id }) => used.includes(id));
}

export function deleteUnusedLanguages(db: Db): void {
  db.exec(
    "DELETE FROM languages WHERE id NOT IN (SELECT language FROM documents UNION SELECT language FROM foreign_passages)",
  );
}

/** Adds a language, or brings its settings up to date. A `model` is copied in, so that the index stands alone. */
export function saveLanguage(db: Db, pack: string, settings: LanguageSettings, model?: Buffer): Language {
  const { language, name, elision } = settings;
  sql(
    db,
    `INSERT INTO languages (pack, code, name, elision, model) VALUES (?, ?, ?, ?, ?) ON CONFLICT (pack) DO UPDATE
     SET code = excluded.code, name = excluded.name, elision = excluded.elision, model = coalesce(excluded.model, model)`,
  ).run(pack, language, name, Number(elision), model ?? null);
  return languagesOf(db).find((saved) => saved.pack === pack) as Language;
}

/** The model file that a language was indexed with, if the user gave one. */
export function storedModel(db: Db, pack: string): Buffer | undefined {
  return sql<{ model: Buffer | null }>(db, "SELECT model FROM languages WHERE pack = ?").get(pack)?.model ?? undefined;
}
