import { type DocumentRow, deleteDocuments } from "../store/documents.js";
import { languagesOf } from "../store/languages.js";
import { advanceRevision, type Db, sql } from "../store/open.js";
import { followPlaces } from "../store/places.js";
import type { Stretch } from "../store/postings.js";
import { deleteUnusedForms } from "../store/readings.js";
import type { RunLanguages } from "./languages.js";
import { mapForms } from "./map-forms.js";
import { forgetJoins, mapJoins } from "./map-joins.js";
import type { Reporter } from "./progress.js";

export interface Changes {
  /** Text from this position on is new. */
  newFrom: number;
  written: string[];
  removed: Pick<DocumentRow, "id" | "name" | "start" | "end" | "language">[];
}

/** Brings the mapping and the users' places into step with the text, after documents have come or gone. */
export async function finishIndex(
  db: Db,
  languages: RunLanguages,
  changes: Changes,
  reporter: Reporter,
): Promise<void> {
  deleteDocuments(db, changes.removed);
  deleteUnusedForms(db);
  db.exec("DELETE FROM languages WHERE id NOT IN (SELECT language FROM documents)");

  for (const language of languagesOf(db)) {
    const speller = await languages.spellerIfAtHand(language);
    if (!speller) continue;
    const stale = speller.fingerprint !== language.fingerprint;
    const select = "SELECT start, end FROM documents WHERE language = ? AND start >= ?";
    const texts = sql<Stretch>(db, select).all(language.id, stale ? 0 : changes.newFrom);
    if (texts.length === 0 && !changes.removed.some((document) => document.language === language.id)) continue;

    const progress = (done: number, total: number): void =>
      reporter.progress({ stage: "spelling", done, total, words: 0, name: language.name });
    mapForms({ db, language: language.id, speller, stale, progress });
    reporter.progress({ stage: "finishing", done: 0, total: 0, words: 0, name: language.name });
    if (stale) forgetJoins(db, language.id);
    mapJoins(db, language.id, speller, texts);
    sql(db, "UPDATE languages SET fingerprint = ? WHERE id = ?").run(speller.fingerprint, language.id);
  }
  deleteUnusedForms(db);

  const lost = followPlaces(db, [...changes.written, ...changes.removed.map(({ name }) => name)]);
  if (lost > 0) {
    reporter.notify(`${lost} of your stars and corrections are on words that the texts no longer have. They are kept.`);
  }
  advanceRevision(db);
  sql(db, "UPDATE state SET indexed_at = ?").run(new Date().toISOString());
}
