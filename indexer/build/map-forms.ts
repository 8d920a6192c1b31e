import { type Attested, casingOf, FREQUENT_COUNT, pervasiveSlips } from "../spelling/evidence.js";
import { withEditorsReading } from "../spelling/given.js";
import type { SpellerChoice } from "../spelling/load.js";
import { isOpen, type Reading } from "../spelling/reading.js";
import type { Speller } from "../spelling/speller.js";
import { readBroken, readWhole } from "../spelling/whole-word.js";
import { type Form, formsSpelt, formsWhere, IS_JOIN } from "../store/forms.js";
import { type Db, sql } from "../store/open.js";
import { READ, storedReadings, writeReadings } from "../store/readings.js";
import { spellBatches, threadsFor } from "./spelling-pool.js";
import type { Evidence } from "./spelling-task.js";
import { attested, commonest, ownReadings, type Spelling, spellingsOf, withStoredReadings } from "./spellings.js";

export interface MappingJob {
  db: Db;
  language: number;
  speller: Speller;
  /** How another thread loads the same speller. */
  choice: SpellerChoice;
  /** The stored readings come from another speller. */
  stale: boolean;
  /** Older forms whose counts have changed. */
  touched: Set<number>;
  /** Forms with this id or a higher one are new. */
  firstNew: number;
  progress(done: number, total: number): void;
}

/** Only the commonest forms serve as evidence, which bounds its memory. */
const MOST_WITNESSES = 30_000;
/** In a larger vocabulary, a change to less than this share of it leaves the other forms' evidence as it is. */
const REDONE_WHOLE = { forms: 100_000, share: 0.2 };

function readingsOfRow(
  speller: Speller,
  form: Form,
  { readings, casing }: Pick<Attested, "readings" | "casing">,
): Reading[] {
  const own = form.pieces ? readBroken(speller, form.pieces.split(" "), readings, casing) : readings;
  if (!form.givenModern && !form.givenLemma) return own;
  return withEditorsReading(speller, own, { modern: form.givenModern, lemma: form.givenLemma }, casing);
}

function save({ db, language, speller }: MappingJob, form: Attested): void {
  for (const row of formsSpelt(db, language, form.word)) {
    if (row.width === 1) writeReadings(db, row, readingsOfRow(speller, row, form), form.casing);
  }
}

/** The spellings that are new or whose counts have changed; undefined if that may as well be all. */
function changedSpellings(
  { db, language, stale, touched, firstNew }: MappingJob,
  forms: number,
  fresh: number,
): string[] | undefined {
  if (stale || forms <= REDONE_WHOLE.forms || touched.size + fresh > REDONE_WHOLE.share * forms) return undefined;
  const select = `SELECT DISTINCT plain FROM forms NOT INDEXED
    WHERE id IN (SELECT value FROM json_each(?) UNION SELECT id FROM forms WHERE id >= ?) AND language = ?`;
  const rows = sql<{ plain: string }>(db, select).all(JSON.stringify([...touched]), firstNew, language);
  return rows.map(({ plain }) => plain);
}

function evidenceOf({ db, language }: MappingJob): Evidence {
  const witnesses = (condition: string): Attested[] =>
    commonest(db, language, condition, MOST_WITNESSES).map((spelling) => withStoredReadings(db, spelling));
  const unread = witnesses(`standing > ${READ}`).filter(({ readings }) => isOpen(readings));
  const words = sql<{ words: number }>(db, "SELECT sum(words) AS words FROM documents WHERE language = ?").get(
    language,
  )?.words;
  return { unread, frequent: witnesses(`count >= ${FREQUENT_COUNT}`), slips: pervasiveSlips(unread, words ?? 0) };
}

async function addEvidence(
  job: MappingJob,
  changed: string[] | undefined,
  threads: number,
  passed: (forms: number) => void,
): Promise<void> {
  const { db, language, speller } = job;
  const evidence = evidenceOf(job);
  const select = "SELECT DISTINCT form FROM readings WHERE origin = 'corpus'";
  const hadEvidence = new Set(
    changed
      ? []
      : sql<{ form: number }>(db, select)
          .all()
          .map(({ form }) => form),
  );
  const concerns = ({ standing, row }: Spelling): boolean =>
    standing > READ || evidence.slips.size > 0 || hadEvidence.has(row);

  function* batches(): Generator<(Attested & { hadEvidence: boolean })[]> {
    for (const page of spellingsOf(db, language, changed)) {
      passed(page.length);
      yield page.filter(concerns).map((spelling) => {
        const stored = storedReadings(db, spelling.row);
        const own = spelling.isSimple ? ownReadings(stored) : speller.read(spelling.word, casingOf(spelling));
        return { ...attested(spelling, own), hadEvidence: stored.some(({ origin }) => origin === "corpus") };
      });
    }
  }
  await spellBatches(batches(), { speller, choice: job.choice, evidence, threads }, (forms, readings) => {
    for (const [at, form] of forms.entries()) {
      if (form.hadEvidence || readings[at].length !== form.readings.length)
        save(job, { ...form, readings: readings[at] });
    }
  });
}

/**
 * Gives every single word of a language its readings, and returns how many spellings the speller had to see:
 * the new ones, and those whose capitals now tell another story.
 */
export async function mapForms(job: MappingJob): Promise<{ spelt: number; threads: number }> {
  const { db, language, speller, stale, firstNew } = job;
  const countOf = (condition: string, value: number): number =>
    sql<{ forms: number }>(db, `SELECT count(*) AS forms FROM forms WHERE ${condition}`).get(value)?.forms ?? 0;
  const [forms, fresh] = [countOf("language = ?", language), countOf("id >= ?", firstNew)];
  const changed = changedSpellings(job, forms, fresh);
  const total = changed?.length ?? forms;
  const threads = threadsFor(stale ? forms : Math.min(forms, fresh));
  let [done, spelt] = [0, 0];
  // Reading the forms takes about three quarters of the time, and the evidence the rest.
  const passed = (share: number) => (count: number) => {
    done += share * count;
    job.progress(Math.floor(done), total);
  };

  function* batches(): Generator<Attested[]> {
    for (const page of spellingsOf(db, language, changed)) {
      passed(0.75)(page.length);
      yield page
        .filter((spelling) => stale || spelling.readAs !== casingOf(spelling))
        .map((spelling) => attested(spelling));
    }
  }
  await spellBatches(batches(), { speller, choice: job.choice, threads }, (batch, readings) => {
    for (const [at, form] of batch.entries()) save(job, { ...form, readings: readings[at] });
    spelt += batch.length;
  });
  await addEvidence(job, changed, threads, passed(0.25));

  for (const form of formsWhere(
    db,
    `id >= ? AND language = ? AND width > 1 AND NOT (${IS_JOIN})`,
    stale ? 0 : firstNew,
    language,
  )) {
    const whole = { readings: readWhole(speller, form.form, "capital"), casing: "capital" as const };
    writeReadings(db, form, readingsOfRow(speller, form, whole), "capital");
  }
  return { spelt, threads };
}
