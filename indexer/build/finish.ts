import type { Span } from "../span.js";
import { hasDictionary, OTHER } from "../spelling/pack.js";
import { returnWork } from "../store/absent.js";
import { advanceRevision, type Db, sql } from "../store/database.js";
import { type DocumentRow, deleteDocuments } from "../store/documents.js";
import { engineOf, LOCAL_POSITIONS } from "../store/engine.js";
import { eraseText } from "../store/erase.js";
import { foreignPassagesOf, withoutForeignPassages } from "../store/foreign.js";
import { deleteUnusedLanguages, languagesOf, textLanguagesOf } from "../store/languages.js";
import { followPlaces, isLost } from "../store/places.js";
import { deleteUnusedForms } from "../store/readings.js";
import { writeSoundKeys } from "../store/sounds.js";
import type { StatedLanguage } from "../store/text-writer.js";
import { choiceOf } from "../tools/index-normaliser.js";
import type { RunLanguages } from "./languages.js";
import { learnSpelling } from "./learn-spelling.js";
import { mapForms } from "./map-forms.js";
import { clearJoins, mapJoins } from "./map-joins.js";
import { resetDamage, unexamined } from "./mark-damage.js";
import { markForeign } from "./mark-foreign.js";
import { NormaliserPool } from "./normaliser-pool.js";
import type { Progress, Reporter } from "./progress.js";

export interface IndexChanges {
  /** Text from this position on is new. */
  newFrom: number;
  /** Forms from this id on are new. */
  firstNewForm: number;
  /** Existing forms that occur in the new text. */
  touched: Set<number>;
  /** Text that was written for files that then proved unreadable. */
  abandoned: Span[];
  written: string[];
  /** What the markup of the new text says of languages. */
  stated?: StatedLanguage[];
  /** More documents are to come in this run. */
  isPartial?: boolean;
  removed: Pick<DocumentRow, "id" | "name" | "start" | "end" | "language">[];
}

const NONE = Number.MAX_SAFE_INTEGER;

export const NO_CHANGES: IndexChanges = {
  newFrom: NONE,
  firstNewForm: NONE,
  touched: new Set(),
  abandoned: [],
  written: [],
  removed: [],
};

export interface MappingStats {
  newForms: number;
  threads: number;
}

/** Updates the mapping, and re-anchors stars and corrections, after documents were added or removed. */
export async function finishIndex(
  db: Db,
  languages: RunLanguages,
  changes: IndexChanges,
  reporter: Reporter,
): Promise<MappingStats> {
  const stats = { newForms: 0, threads: 1 };
  const erased = eraseText(db, [...changes.removed, ...changes.abandoned]);
  const touched = new Set([...changes.touched, ...erased]);
  deleteDocuments(db, changes.removed);
  let hasMoved = false;
  for (const language of textLanguagesOf(db)) {
    const normaliser = await languages.normaliserIfAvailable(language);
    const { newFrom, stated = [] } = changes;
    const moved = normaliser ? await markForeign({ db, languages, language, normaliser, newFrom, stated }) : [];
    for (const form of moved) if (form < changes.firstNewForm) touched.add(form);
    hasMoved ||= moved.length > 0;
  }
  if (erased.size > 0 || hasMoved) deleteUnusedForms(db);
  if (!changes.isPartial) deleteUnusedLanguages(db);
  if (await learnSpelling(db, reporter)) languages.close(OTHER);

  const countOf = (condition: string, value: number): number =>
    sql<{ forms: number }>(db, `SELECT count(*) AS forms FROM forms WHERE ${condition}`).get(value)?.forms ?? 0;
  // A foreign passage is read through damage if its document has proved noisy, so the languages of passages come last.
  const guests = new Set(foreignPassagesOf(db).map(({ language }) => language));
  for (const language of languagesOf(db).toSorted((a, b) => Number(guests.has(a.id)) - Number(guests.has(b.id)))) {
    const normaliser = await languages.normaliserIfAvailable(language);
    if (!normaliser) continue;
    const stale = normaliser.fingerprint !== language.fingerprint;
    const select = "SELECT start, end FROM documents WHERE language = ? AND start >= ?";
    const from = stale ? 0 : changes.newFrom;
    const texts = sql<Span>(db, select).all(language.id, from);
    const passages = foreignPassagesOf(db, from).filter((passage) => passage.language === language.id);
    const removed = changes.removed.filter((document) => document.language === language.id);
    const toExamine = hasDictionary(normaliser.pack) ? unexamined(db, language.id) : [];
    if (!stale && texts.length + passages.length + removed.length + toExamine.length === 0) continue;
    const removedWords = removed.reduce((sum, { start, end }) => sum + end - start, 0);
    const wasReset = resetDamage(db, language.id, stale, removedWords);

    const progressOf =
      (stage: Progress["stage"]) =>
      (done: number, total: number): void =>
        reporter.progress({ stage, done, total, words: 0, name: language.name });
    const [forms, newForms] = [countOf("language = ?", language.id), countOf("id >= ?", changes.firstNewForm)];
    const job = {
      db,
      language: language.id,
      normaliser,
      stale,
      mapsAll: stale || wasReset,
      touched,
      firstNewForm: changes.firstNewForm,
      newFrom: changes.newFrom,
      forms,
      newForms,
      progress: progressOf("spelling"),
      damageProgress: progressOf("damage"),
    };
    const pool = new NormaliserPool(
      normaliser,
      choiceOf(db, language),
      stale || wasReset ? forms : Math.min(forms, newForms),
    );
    stats.threads = Math.max(stats.threads, pool.threads);
    try {
      stats.newForms += await mapForms(job, pool);
      reporter.progress({ stage: "finishing", done: 0, total: 0, words: 0, name: language.name });
      // Text held by another engine cannot be scanned again, so it keeps its joins.
      if (stale && !engineOf(db)) clearJoins(db, language.id);
      const localTexts = texts.filter(({ start }) => start < LOCAL_POSITIONS);
      await mapJoins(job, pool, [...localTexts.flatMap((text) => withoutForeignPassages(db, text)), ...passages]);
    } finally {
      await pool.close();
    }
    deleteUnusedForms(db);
    sql(db, "UPDATE languages SET fingerprint = ? WHERE id = ?").run(normaliser.fingerprint, language.id);
  }

  writeSoundKeys(db);
  const missing = followPlaces(db, [...changes.written, ...changes.removed.map(({ name }) => name)]);
  returnWork(db, new Set(changes.written));
  const lost = missing.filter((id) => isLost(db, id)).length;
  if (lost > 0) {
    reporter.notify(`${lost} of your stars and corrections are on words that the texts no longer have. They are kept.`);
  }
  advanceRevision(db);
  sql(db, "UPDATE state SET indexed_at = ?").run(new Date().toISOString());
  return stats;
}
