/** Queries over all the forms of an index. */
import { memoize } from "../../indexer/memoize.js";
import { type Db, sql } from "../../indexer/store/database.js";
import { UNREAD } from "../../indexer/store/readings.js";

const CACHED_COUNTS = 300_000;

/** How often each form occurs in the whole index. */
export function formCounts(db: Db): (form: number) => number {
  const select = "SELECT count FROM forms WHERE id = ?";
  return memoize(CACHED_COUNTS, (form) => sql<number>(db, select).pluck().get(form) ?? 0);
}

/** The forms with a spelling, or if asked a modern form or a lemma, that passes a test. It scans them all. */
export function formsPassing(
  db: Db,
  also: { modern: boolean; lemma: boolean },
  test: (word: string) => boolean,
): number[] {
  const columns = [
    "SELECT id, form AS word FROM forms",
    "SELECT id, pieces FROM forms WHERE pieces != ''",
    ...(also.modern ? ["SELECT form, modern FROM readings"] : []),
    ...(also.lemma ? ["SELECT form, lemma FROM lemmas"] : []),
  ];
  const select = `SELECT word, group_concat(id) AS ids FROM (${columns.join(" UNION ALL ")}) GROUP BY word`;
  const forms: number[] = [];
  for (const { word, ids } of sql<{ word: string; ids: string }>(db, select).iterate())
    if (test(word)) for (const id of ids.split(",")) forms.push(Number(id));
  return forms;
}

export function formsWithKeyPrefix(db: Db, prefix: string, limit: number): number[] {
  const select = "SELECT DISTINCT form FROM inverse WHERE key >= ? AND key < ? LIMIT ?";
  return sql<number>(db, select).pluck().all(prefix, `${prefix}\u{10FFFF}`, limit);
}

/** By index file. They change only with indexing. */
const lemmaLists = new Map<string, { indexedAt: string; bytes: Buffer }>();
const NEWLINE = 10;

/** The dictionary's lemmas in the index that hold `part` and `extra` more letters. All lemmas in one buffer are scanned in milliseconds. */
export function lemmasContaining(db: Db, indexedAt: string, part: string, extra: number, limit: number): string[] {
  if (lemmaLists.get(db.name)?.indexedAt !== indexedAt) {
    const select = `SELECT CAST(char(10) || coalesce(group_concat(lemma, char(10)), '') || char(10) AS BLOB)
      FROM (SELECT DISTINCT lemma FROM forms JOIN lemmas ON lemmas.form = id AND rank = 0
        WHERE standing != ${UNREAD} AND width = 1 AND length(lemma) > 6)`;
    lemmaLists.set(db.name, { indexedAt, bytes: sql<Buffer>(db, select).pluck().get() as Buffer });
  }
  const bytes = lemmaLists.get(db.name)?.bytes as Buffer;
  const lemmas: string[] = [];
  for (let at = bytes.indexOf(part); at >= 0 && lemmas.length < limit; at = bytes.indexOf(part, at)) {
    const start = bytes.lastIndexOf(NEWLINE, at) + 1;
    at = bytes.indexOf(NEWLINE, at);
    const lemma = bytes.toString("utf8", start, at);
    if (lemma.length >= part.length + extra) lemmas.push(lemma);
  }
  return lemmas;
}

export interface CommonForm {
  plain: string;
  count: number;
  language: number;
  modern: string;
  /** Whether `modern` is its own lemma. */
  isLemma: number;
}

/** Of the `limit` commonest forms, those with a likely reading; the commonest first. */
export function commonForms(db: Db, limit: number): CommonForm[] {
  const select = `SELECT plain, count, language, modern,
      EXISTS (SELECT 1 FROM lemmas WHERE lemmas.form = common.id AND lemmas.rank = 0 AND lemma = modern) AS isLemma
    FROM (SELECT id, plain, count, language FROM forms ORDER BY count DESC LIMIT ?) AS common
    JOIN readings ON readings.form = common.id AND rank = 0 WHERE p >= 0.5 ORDER BY count DESC`;
  return sql<CommonForm>(db, select).all(limit);
}

interface DoubtfulRow {
  id: number;
  plain: string;
  code: string;
  total: number;
}

/**
 * The forms whose correction would mend the most hits: by count times the chance that the first reading is
 * wrong, which is put at a half for a word that no dictionary has. Corrected forms drop out.
 */
export function doubtfulForms(db: Db, offset: number, limit: number): DoubtfulRow[] {
  const select = `
    SELECT forms.id, plain, code, sum(count) AS total, max(count) AS commonest,
      sum(count * CASE WHEN origin IN ('guess', 'unchanged') THEN max(0.5, 1 - p) ELSE 1 - p END) AS doubt
    FROM forms JOIN readings ON readings.form = forms.id AND rank = 0 JOIN languages ON languages.id = language
    WHERE (p < 0.95 OR origin IN ('guess', 'unchanged')) AND length(plain) > 1 AND origin != 'parts' AND width = 1
      AND (code, plain) NOT IN (SELECT language, form FROM corrections WHERE place IS NULL)
    GROUP BY language, plain ORDER BY doubt DESC, plain LIMIT ? OFFSET ?`;
  return sql<DoubtfulRow>(db, select).all(limit, offset);
}

/** Whether the share of undamaged words, over the documents that have an estimate, is below this. */
export function hasQualityBelow(db: Db, share: number): boolean {
  const select = "SELECT total(words * quality) < ? * total(words) FROM documents WHERE quality IS NOT NULL";
  return sql<number>(db, select).pluck().get(share) === 1;
}

/** The casing that each row of a plain spelling was read for, in any language. */
export function casingsOf(db: Db, plain: string): string[] {
  const select = "SELECT read_as FROM forms WHERE language IN (SELECT id FROM languages) AND plain = ?";
  return sql<string>(db, select).pluck().all(plain);
}
