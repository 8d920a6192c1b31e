import {
  type Casing,
  isOpen,
  isUnconfirmed,
  modernWords,
  type Origin,
  type Reading,
  rounded,
} from "../spelling/reading.js";
import { modernKey, withoutAccents } from "../text/fold.js";
import { type Form, formsWhere } from "./forms.js";
import { type Db, sql } from "./open.js";

/** A form's `standing`: its likeliest reading is sound; is a slip or from the corpus, before a guess; is a guess. */
export const READ = 0;
export const BARELY_READ = 1;
export const UNREAD = 2;

function standingOf(readings: Reading[]): number {
  if (readings.length > 0 && isUnconfirmed(readings[0])) return UNREAD;
  return isOpen(readings) ? BARELY_READ : READ;
}

interface ReadingRow {
  rank: number;
  modern: string;
  p: number;
  origin: Origin;
  why: string;
  word: number | null;
  lemma: string;
}

/** The stored readings of a form, the likeliest first, before any correction. */
export function storedReadings(db: Db, form: number): Reading[] {
  const rows = sql<ReadingRow>(
    db,
    `SELECT rank, modern, p, origin, why, word, lemma FROM readings LEFT JOIN lemmas USING (form, rank)
     WHERE form = ? ORDER BY rank, word, choice`,
  ).all(form);
  const readings: Reading[] = [];
  for (const { rank, modern, p, origin, why, word, lemma } of rows) {
    readings[rank] ??= { modern, lemmas: [], p, origin, why };
    if (word !== null) readings[rank].lemmas[word] = [...(readings[rank].lemmas[word] ?? []), lemma];
  }
  return readings;
}

/**
 * A key of the inverse mapping. It is as loose as any query can be, so it only narrows the forms to look at;
 * the query then tests each by its own measure.
 */
export function inverseKey(word: string): string {
  return withoutAccents(modernKey(word));
}

/** Every key under which a form with these readings can be found. */
export function inverseKeys(form: Pick<Form, "plain" | "pieces">, readings: Reading[]): Set<string> {
  const wordsOf = (modern: string): string[] =>
    /[ '-]/.test(modern)
      ? [modern, modern.replaceAll("-", " ")].flatMap((text) => [
          ...text.split(" "),
          ...modernWords(text, { elision: true }),
        ])
      : [modern];
  const words = readings.flatMap(({ modern, lemmas }) => [...wordsOf(modern), ...lemmas.flat()]);
  return new Set([...new Set([form.plain, ...form.pieces.split(" "), ...words])].filter(Boolean).map(inverseKey));
}

function deleteReadings(db: Db, form: Form): void {
  const remove = sql(db, "DELETE FROM inverse WHERE key = ? AND form = ?");
  for (const key of inverseKeys(form, storedReadings(db, form.id))) remove.run(key, form.id);
  sql(db, "DELETE FROM readings WHERE form = ?").run(form.id);
  sql(db, "DELETE FROM lemmas WHERE form = ?").run(form.id);
}

export function writeReadings(db: Db, form: Form, readings: Reading[], casing: Casing): void {
  if (form.readAs !== null) deleteReadings(db, form);
  for (const [rank, { modern, lemmas, p, origin, why }] of readings.entries()) {
    sql(db, "INSERT INTO readings VALUES (?, ?, ?, ?, ?, ?)").run(form.id, rank, modern, rounded(p), origin, why);
    for (const [word, choices] of lemmas.entries()) {
      for (const [choice, lemma] of choices.entries()) {
        sql(db, "INSERT INTO lemmas VALUES (?, ?, ?, ?, ?)").run(form.id, rank, word, choice, lemma);
      }
    }
  }
  for (const key of inverseKeys(form, readings))
    sql(db, "INSERT OR IGNORE INTO inverse VALUES (?, ?)").run(key, form.id);
  sql(db, "UPDATE forms SET read_as = ?, standing = ? WHERE id = ?").run(casing, standingOf(readings), form.id);
}

/** Deletes the forms that no text has any more. */
export function deleteUnusedForms(db: Db): void {
  for (const form of formsWhere(db, "count = 0")) {
    deleteReadings(db, form);
    sql(db, "DELETE FROM forms WHERE id = ?").run(form.id);
  }
}
