import { memoize } from "../memoize.js";
import type { Span } from "../span.js";
import { type Db, sql } from "../store/database.js";
import { LOCAL_POSITIONS } from "../store/engine.js";
import { columnsOf } from "../store/text.js";

const MAX_SAMPLE_WORDS = 2_000_000;

/** The same share of each document, as plain forms. Text that another engine holds gives no sample. */
export function* textSample(db: Db, language: number): Generator<string> {
  const select = "SELECT start, end FROM documents WHERE language = ? AND start < ? ORDER BY name";
  const documents = sql<Span>(db, select).all(language, LOCAL_POSITIONS);
  const share = Math.min(1, MAX_SAMPLE_WORDS / documents.reduce((sum, { start, end }) => sum + end - start, 0));
  const plainOf = memoize(
    MAX_SAMPLE_WORDS,
    (id) => sql<string>(db, "SELECT plain FROM forms WHERE id = ? AND width = 1").pluck().get(id) ?? "",
  );
  const { form } = columnsOf(db, 1);
  for (const { start, end } of documents) {
    for (let at = start; at < start + (end - start) * share; at++) yield plainOf(form(at));
    yield "";
  }
}
