import { type Db, sql } from "./open.js";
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

export function summaryOf(db: Db): Summary {
  return sql<Summary>(
    db,
    `SELECT * FROM
      (SELECT count(*) AS documents, count(*) - count(year_from) AS undated, min(year_from) AS firstYear,
        max(year_to) AS lastYear, coalesce(sum(words), 0) AS words FROM documents),
      (SELECT count(*) AS forms FROM (SELECT DISTINCT language, plain, form FROM forms WHERE width = 1)),
      (SELECT coalesce(sum(count), 0) AS unreadWords, count(DISTINCT language || form) AS unreadForms
        FROM forms WHERE ${IS_UNREAD}),
      (SELECT revision, indexed_at AS indexedAt FROM state)`,
  ).get() as Summary;
}

export function commonestUnread(db: Db, limit: number): { form: string; count: number }[] {
  const select = `SELECT form, sum(count) AS count FROM forms WHERE ${IS_UNREAD} GROUP BY form ORDER BY 2 DESC, 1 LIMIT ?`;
  return sql<{ form: string; count: number }>(db, select).all(limit);
}
