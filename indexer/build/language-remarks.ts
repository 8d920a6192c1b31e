import { OTHER } from "../spelling/pack.js";
import { type Db, sql } from "../store/database.js";
import { dictionaryState } from "../store/dictionaries.js";
import { languagesOf, storedModel } from "../store/languages.js";
import { pluralise } from "./wording.js";

/** Whether the index has texts in another language, and nothing to read them with. */
export function hasUntaughtTexts(db: Db): boolean {
  const select = "SELECT 1 FROM documents JOIN languages ON languages.id = language WHERE pack = ? LIMIT 1";
  const hasOther = languagesOf(db).some(({ pack }) => pack === OTHER) && sql(db, select).get(OTHER) !== undefined;
  return hasOther && !dictionaryState(db, OTHER) && !storedModel(db, OTHER);
}

/** What the user should know of the languages in the index's texts. */
export function languageRemarks(db: Db, isUpload: boolean): string[] {
  const select = `SELECT name, count(*) AS passages, sum(end - start) AS words
    FROM foreign_passages JOIN languages ON id = language GROUP BY id ORDER BY words DESC`;
  const foreign = sql<{ name: string; passages: number; words: number }>(db, select)
    .all()
    .map(({ name, passages, words }) => `${name} (${pluralise(passages, "passage")}, ${pluralise(words, "word")})`);
  const advice = isUpload ? "Add one under Review" : "Give one with --lexicon";
  return [
    foreign.length > 0 && `Read in their own language: ${foreign.join(", ")}.`,
    hasUntaughtTexts(db) &&
      `With no dictionary, a search in another language finds only spellings that differ in common habits, and offers others. ${advice}, and Olim will learn the spelling.`,
  ].filter((remark) => remark !== false);
}
