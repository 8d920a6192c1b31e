import { sql } from "../../indexer/store/database.js";
import { publicReading } from "../../indexer/text/reading.js";
import type { Snapshot } from "../search/corpus.js";

export interface DoubtfulForm {
  form: string;
  language: string;
  count: number;
  readings: ReturnType<typeof publicReading>[];
}

/**
 * The forms whose correction would mend the most hits: by count times the chance that the first reading is
 * wrong, which is put at a half for a word that no dictionary has. Corrected forms drop out.
 */
export function reviewList({ db, mapping }: Snapshot, offset: number, limit: number): DoubtfulForm[] {
  const select = `
    SELECT forms.id, plain, code, sum(count) AS total, max(count) AS commonest,
      sum(count * CASE WHEN origin IN ('guess', 'unchanged') THEN max(0.5, 1 - p) ELSE 1 - p END) AS doubt
    FROM forms JOIN readings ON readings.form = forms.id AND rank = 0 JOIN languages ON languages.id = language
    WHERE (p < 0.95 OR origin IN ('guess', 'unchanged')) AND length(plain) > 1 AND origin != 'parts' AND width = 1
      AND (code, plain) NOT IN (SELECT language, form FROM corrections WHERE place IS NULL)
    GROUP BY language, plain ORDER BY doubt DESC, plain LIMIT ? OFFSET ?`;
  return sql<{ id: number; plain: string; code: string; total: number }>(db, select)
    .all(limit, offset)
    .map(({ id, plain, code, total }) => ({
      form: plain,
      language: code,
      count: total,
      readings: mapping.entry(id).readings.map((reading) => publicReading(reading)),
    }));
}
