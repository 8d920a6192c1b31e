import { type Db, sql } from "./database.js";
import { IS_SIMPLE } from "./forms.js";
import { UNREAD } from "./readings.js";

export interface Summary {
  documents: number;
  undated: number;
  firstYear: number | null;
  lastYear: number | null;
  words: number;
  forms: number;
  /** Words and forms whose likeliest reading is a guess that no dictionary confirms. */
  unreadWords: number;
  unreadForms: number;
  revision: number;
  indexedAt: string;
}

const IS_UNREAD = `width = 1 AND standing = ${UNREAD}`;

/**
 * Whether a row is the one that counts for its spelling, among those that meet a condition: the simple row, or else
 * the first. Nearly all rows are simple, so this is many times quicker than DISTINCT.
 */
function isFirst(condition: string): string {
  return `(${IS_SIMPLE} OR NOT EXISTS (SELECT 1 FROM forms WHERE (language, plain, form, width) =
    (own.language, own.plain, own.form, 1) AND ${condition} AND (${IS_SIMPLE} OR id < own.id)))`;
}

export function summaryOf(db: Db): Summary {
  return sql<Summary>(
    db,
    `SELECT * FROM
      (SELECT count(*) AS documents, count(*) - count(year_from) AS undated, min(year_from) AS firstYear,
        max(year_to) AS lastYear, coalesce(sum(words), 0) AS words FROM documents),
      (SELECT count(*) FILTER (WHERE ${isFirst("1")}) AS forms,
        coalesce(sum(count) FILTER (WHERE ${IS_UNREAD}), 0) AS unreadWords,
        count(*) FILTER (WHERE ${IS_UNREAD} AND ${isFirst(IS_UNREAD)}) AS unreadForms
        FROM forms AS own WHERE width = 1),
      (SELECT revision, indexed_at AS indexedAt FROM state)`,
  ).get() as Summary;
}

export function commonestUnread(db: Db, limit: number): { form: string; count: number }[] {
  const select = `SELECT form, sum(count) AS count FROM forms WHERE ${IS_UNREAD} GROUP BY form ORDER BY 2 DESC, 1 LIMIT ?`;
  return sql<{ form: string; count: number }>(db, select).all(limit);
}
