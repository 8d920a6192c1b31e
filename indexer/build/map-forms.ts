import { type Attested, CONFIRMING_COUNT, casingOf, FREQUENT_COUNT, pervasiveSlips } from "../spelling/evidence.js";
import { withEditorsReading } from "../spelling/given.js";
import type { Normaliser } from "../spelling/normaliser.js";
import { readBroken, readWhole } from "../spelling/whole-word.js";
import { type Db, sql } from "../store/database.js";
import { type Form, formsSpelt, formsWhere, IS_JOIN } from "../store/forms.js";
import { READ, ReadingsWriter, storedReadings } from "../store/readings.js";
import { isOpen, type Reading } from "../text/reading.js";
import type { NormaliserPool } from "./normaliser-pool.js";
import type { Evidence } from "./normaliser-task.js";
import {
  attested,
  commonestSpellings,
  type Spelling,
  spellingsOf,
  withoutCorpusReadings,
  withStoredReadings,
} from "./spellings.js";

export interface MappingJob {
  db: Db;
  language: number;
  normaliser: Normaliser;
  /** The stored readings come from another normaliser. */
  stale: boolean;
  /** Older forms whose counts have changed. */
  touched: Set<number>;
  /** Forms with this id or a higher one are new. */
  firstNewForm: number;
  /** How many forms the language has, and how many of all the index's forms are new. */
  forms: number;
  newForms: number;
  progress(done: number, total: number): void;
}

/** Only the commonest forms serve as evidence, which bounds its memory. */
const MAX_EVIDENCE_FORMS = 30_000;
/** Above this many forms, those rarer than `minCount` are not used as evidence, and so need only one pass. */
const LARGE_VOCABULARY = { forms: 100_000, leastCount: CONFIRMING_COUNT };
/** Above this many forms, a change to less than this share of them updates only the changed forms. */
const INCREMENTAL = { forms: 100_000, share: 0.2 };

/** The first pass's share of the time spent on a form, for the progress report. */
const FIRST_PASS_SHARE = 0.75;

function readingsOfRow(
  normaliser: Normaliser,
  form: Form,
  { readings, casing }: Pick<Attested, "readings" | "casing">,
): Reading[] {
  const own = form.pieces ? readBroken(normaliser, form.pieces.split(" "), readings, casing) : readings;
  if (!form.givenModern && !form.givenLemma) return own;
  return withEditorsReading(normaliser, own, { modern: form.givenModern, lemma: form.givenLemma }, casing);
}

function save(job: MappingJob, writer: ReadingsWriter, spelling: Spelling, readings: Reading[]): void {
  const { word, row, readAs } = spelling;
  const casing = casingOf(spelling);
  if (spelling.rows === 1 && spelling.isSimple) {
    writer.add({ id: row, plain: word, pieces: "", readAs }, readings, casing);
    return;
  }
  for (const form of formsSpelt(job.db, job.language, word))
    if (form.width === 1) writer.add(form, readingsOfRow(job.normaliser, form, { readings, casing }), casing);
}

/** The spellings that are new or whose counts have changed; undefined if all should be mapped again. */
function changedSpellings({
  db,
  language,
  stale,
  touched,
  firstNewForm,
  forms,
  newForms,
}: MappingJob): string[] | undefined {
  if (stale || forms <= INCREMENTAL.forms || touched.size + newForms > INCREMENTAL.share * forms) return undefined;
  const select = `SELECT DISTINCT plain FROM forms NOT INDEXED
    WHERE id IN (SELECT value FROM json_each(?) UNION SELECT id FROM forms WHERE id >= ?) AND language = ?`;
  const rows = sql<{ plain: string }>(db, select).all(JSON.stringify([...touched]), firstNewForm, language);
  return rows.map(({ plain }) => plain);
}

function evidenceOf({ db, language }: MappingJob, minCount: number): Evidence {
  const formsMeeting = (condition: string): Attested[] =>
    commonestSpellings(db, language, condition, MAX_EVIDENCE_FORMS).map((spelling) => withStoredReadings(db, spelling));
  const unread = formsMeeting(`standing > ${READ} AND count >= ${minCount}`).filter(({ readings }) => isOpen(readings));
  const words = sql<{ words: number }>(db, "SELECT sum(words) AS words FROM documents WHERE language = ?").get(
    language,
  )?.words;
  return {
    unread,
    frequent: formsMeeting(`count >= ${FREQUENT_COUNT}`),
    slips: [...pervasiveSlips(unread, words ?? 0)],
  };
}

interface Pending {
  item: { form: Attested };
  spelling: Spelling;
  /** The stored readings need not be rewritten unless the evidence adds one. */
  keepStored: boolean;
}

/**
 * Gives every single word of a language its readings, in two passes: first the forms that can serve as corpus evidence,
 * then all forms with that evidence. Returns how many spellings were normalised: new ones, and those whose casing changed.
 */
export async function mapForms(job: MappingJob, pool: NormaliserPool): Promise<number> {
  const { db, language, normaliser, stale, firstNewForm, forms } = job;
  const changed = changedSpellings(job);
  const minCount = forms > LARGE_VOCABULARY.forms ? LARGE_VOCABULARY.leastCount : 0;
  const writer = new ReadingsWriter(db);
  const total = changed?.length ?? forms;
  let [done, normalised] = [0, 0];

  const needsReading = (spelling: Spelling): boolean => stale || spelling.readAs !== casingOf(spelling);
  const fromScratch = (spelling: Spelling): Pending => ({
    item: { form: attested(spelling) },
    spelling,
    keepStored: false,
  });

  function* counting(minCount: number, shareOf: (spelling: Spelling) => number): Generator<Spelling> {
    for (const page of spellingsOf(db, language, changed, minCount)) {
      yield* page;
      for (const spelling of page) done += shareOf(spelling);
      job.progress(Math.floor(done), total);
    }
  }

  function* firstPass(): Generator<Pending> {
    for (const spelling of counting(minCount, () => FIRST_PASS_SHARE)) {
      if (!needsReading(spelling)) continue;
      normalised++;
      yield fromScratch(spelling);
    }
  }

  function* secondPass(hasSlips: boolean): Generator<Pending> {
    const select = sql<number>(db, "SELECT DISTINCT form FROM readings WHERE origin = 'corpus'");
    const hadEvidence = new Set(changed ? [] : select.pluck().all());
    for (const spelling of counting(0, ({ count }) => (count < minCount ? 1 : 1 - FIRST_PASS_SHARE))) {
      if (spelling.count < minCount && needsReading(spelling)) {
        normalised++;
        yield fromScratch(spelling);
      } else if (spelling.standing > READ || hasSlips || hadEvidence.has(spelling.row)) {
        const stored = spelling.isSimple ? storedReadings(db, spelling.row) : [];
        const own = withoutCorpusReadings(stored);
        yield { item: { form: attested(spelling, own) }, spelling, keepStored: own.length === stored.length };
      }
    }
  }

  const collect = ({ item, spelling, keepStored }: Pending, readings: Reading[]): void => {
    if (!keepStored || readings.length !== item.form.readings.length) save(job, writer, spelling, readings);
  };
  await pool.read(firstPass(), collect);
  writer.flush();
  const evidence = evidenceOf(job, minCount);
  pool.setEvidence(evidence);
  await pool.read(secondPass(evidence.slips.length > 0), collect);

  const edited = `id >= ? AND language = ? AND width > 1 AND NOT (${IS_JOIN})`;
  for (const form of formsWhere(db, edited, stale ? 0 : firstNewForm, language)) {
    const whole = { readings: readWhole(normaliser, form.form, "capital"), casing: "capital" as const };
    writer.add(form, readingsOfRow(normaliser, form, whole), "capital");
  }
  writer.flush();
  return normalised;
}
