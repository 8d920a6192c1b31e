import { type CountedForm, countedForm } from "../spelling/damage/word-model.js";
import { type Db, sql } from "../store/database.js";
import { IS_SIMPLE } from "../store/forms.js";
import type { MappingJob } from "./mapping-job.js";

/** The word model knows this many of the commonest forms. */
const MAX_FORMS = 200_000;

export function totalWords(db: Db, language: number): number {
  const select = "SELECT total(words) AS words FROM documents WHERE language = ?";
  return sql<{ words: number }>(db, select).get(language)?.words ?? 0;
}

/** The commonest forms of a language. Those rarer than `minCount` have no readings yet. */
export function countedForms({ db, language }: MappingJob, minCount: number): CountedForm[] {
  const select = `SELECT word, own.count, inLowerCase, modern, coalesce(origin, 'unchanged') AS origin FROM
      (SELECT plain AS word, sum(count) AS count, sum(in_lower_case) AS inLowerCase,
         coalesce(min(CASE WHEN ${IS_SIMPLE} THEN id END), min(id)) AS row
       FROM forms WHERE language = ? AND width = 1 GROUP BY plain HAVING sum(count) >= ?
       ORDER BY 2 DESC, 1 LIMIT ${MAX_FORMS}) AS own
    LEFT JOIN readings ON form = row AND rank =
      (SELECT min(rank) FROM readings WHERE form = row AND origin NOT IN ('slip', 'corpus', 'damage', 'parts'))`;
  return sql<Parameters<typeof countedForm>[0]>(db, select).all(language, minCount).map(countedForm);
}
