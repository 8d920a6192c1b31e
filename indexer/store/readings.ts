import { modernKey, withoutAccents } from "../text/fold.js";
import {
  type Casing,
  isUnconfirmed,
  isUnresolved,
  modernWords,
  type Origin,
  type Reading,
  roundProbability,
} from "../text/reading.js";
import { batchInsert } from "./batch.js";
import { type Db, sql } from "./database.js";
import { type Form, formsWhere } from "./forms.js";

/**
 * The values of `forms.standing`. READ: a dictionary confirms the likeliest reading. BARELY_READ: that reading is a
 * slip or comes from the corpus, and without it there would be only a guess. UNREAD: it is a guess.
 */
export const READ = 0;
export const BARELY_READ = 1;
export const UNREAD = 2;

function standingOf(readings: Reading[]): number {
  if (readings.length > 0 && isUnconfirmed(readings[0])) return UNREAD;
  return isUnresolved(readings) ? BARELY_READ : READ;
}

type ReadingRow = [
  rank: number,
  modern: string,
  p: number,
  origin: Origin,
  why: string,
  restored: string,
  word: number | null,
  lemma: string,
];

/** The stored readings of a form, the likeliest first, before any correction. */
export function storedReadings(db: Db, form: number): Reading[] {
  const rows = sql<ReadingRow>(
    db,
    `SELECT rank, modern, p, origin, why, restored, word, lemma FROM readings LEFT JOIN lemmas USING (form, rank)
     WHERE form = ? ORDER BY rank, word, choice`,
  )
    .raw()
    .all(form);
  const readings: Reading[] = [];
  for (const [rank, modern, p, origin, why, restored, word, lemma] of rows) {
    readings[rank] ??= { modern, lemmas: [], p, origin, why };
    if (restored) readings[rank].restored = restored;
    if (word !== null) readings[rank].lemmas[word] = [...(readings[rank].lemmas[word] ?? []), lemma];
  }
  return readings;
}

/**
 * A key of the inverse mapping. It folds everything that any query may ignore, so it only selects candidates,
 * which the query then tests exactly.
 */
export function inverseKey(word: string): string {
  return withoutAccents(modernKey(word));
}

/** Every key under which a form with these readings can be found. */
export function inverseKeys(form: Pick<Form, "plain" | "pieces">, readings: Reading[]): Set<string> {
  const words = new Set(form.pieces ? [form.plain, ...form.pieces.split(" ")] : [form.plain]);
  for (const { modern, lemmas } of readings) {
    if (!/[ '-]/.test(modern)) words.add(modern);
    else {
      for (const text of [modern, modern.replaceAll("-", " ")])
        for (const word of [...text.split(" "), ...modernWords(text, { elision: true })]) words.add(word);
    }
    for (const choices of lemmas) for (const lemma of choices) words.add(lemma);
  }
  const keys = new Set<string>();
  for (const word of words) if (word) keys.add(inverseKey(word));
  return keys;
}

/** All that writing a form's readings needs to know of it. */
export type FormToRead = Pick<Form, "id" | "plain" | "pieces"> & { readAs: string | null };

function deleteReadings(db: Db, form: FormToRead): void {
  const remove = sql(db, "DELETE FROM inverse WHERE key = ? AND form = ?");
  for (const key of inverseKeys(form, storedReadings(db, form.id))) remove.run(key, form.id);
  sql(db, "DELETE FROM readings WHERE form = ?").run(form.id);
  sql(db, "DELETE FROM lemmas WHERE form = ?").run(form.id);
}

const HELD_FORMS = 10_000;

/** Writes readings many forms at a time, in the order of the tables. They are not there to read until `flush`. */
export class ReadingsWriter {
  private readonly db: Db;
  private readonly held: { form: FormToRead; readings: Reading[]; casing: Casing }[] = [];

  constructor(db: Db) {
    this.db = db;
  }

  /** A form may be given only once between flushes. */
  add(form: FormToRead, readings: Reading[], casing: Casing): void {
    if (this.held.push({ form, readings, casing }) >= HELD_FORMS) this.flush();
  }

  flush(): void {
    const { db } = this;
    const held = this.held.splice(0);
    for (const { form } of held) if (form.readAs !== null) deleteReadings(db, form);
    const keyRows = batchInsert(db, "INSERT OR IGNORE INTO inverse", 2);
    for (const { form, readings } of held) for (const key of inverseKeys(form, readings)) keyRows.add(key, form.id);
    keyRows.flush();

    held.sort((a, b) => a.form.id - b.form.id);
    const [readingRows, lemmaRows] = [
      batchInsert(db, "INSERT INTO readings", 7),
      batchInsert(db, "INSERT INTO lemmas", 5),
    ];
    const update = sql(db, "UPDATE forms SET read_as = ?, standing = ? WHERE id = ?");
    for (const { form, readings, casing } of held) {
      for (const [rank, { modern, lemmas, p, origin, why, restored = "" }] of readings.entries()) {
        readingRows.add(form.id, rank, modern, roundProbability(p), origin, why, restored);
        for (const [word, choices] of lemmas.entries())
          for (const [choice, lemma] of choices.entries()) lemmaRows.add(form.id, rank, word, choice, lemma);
      }
      update.run(casing, standingOf(readings), form.id);
    }
    readingRows.flush();
    lemmaRows.flush();
  }
}

/** Gives all the occurrences of a form a `damage`, and leaves it without readings. */
export function setDamage(db: Db, form: FormToRead, damage: string): void {
  if (form.readAs !== null) deleteReadings(db, form);
  sql(db, "UPDATE forms SET damage = ?, read_as = NULL WHERE id = ?").run(damage, form.id);
}

export function writeReadings(db: Db, form: FormToRead, readings: Reading[], casing: Casing): void {
  const writer = new ReadingsWriter(db);
  writer.add(form, readings, casing);
  writer.flush();
}

/** Deletes the forms that no text has any more. */
export function deleteUnusedForms(db: Db): void {
  for (const form of formsWhere(db, "count = 0")) {
    deleteReadings(db, form);
    sql(db, "DELETE FROM forms WHERE id = ?").run(form.id);
  }
}
