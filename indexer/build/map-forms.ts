import { type Attested, CONFIRMING_COUNT, casingOf, FREQUENT_COUNT, pervasiveSlips } from "../spelling/evidence.js";
import { withEditorsReading } from "../spelling/given.js";
import type { Normaliser } from "../spelling/normaliser.js";
import { readBroken, readWhole } from "../spelling/whole-word.js";
import { type Db, sql } from "../store/database.js";
import { type Form, formsSpelt, formsWhere, IS_JOIN } from "../store/forms.js";
import { READ, ReadingsWriter, storedReadings } from "../store/readings.js";
import { isOpen, type Reading } from "../text/reading.js";
import type { SpellingPool } from "./spelling-pool.js";
import type { Evidence } from "./spelling-task.js";
import { attested, commonest, ownReadings, type Spelling, spellingsOf, withStoredReadings } from "./spellings.js";

export interface MappingJob {
  db: Db;
  language: number;
  normaliser: Normaliser;
  /** The stored readings come from another normaliser. */
  stale: boolean;
  /** Older forms whose counts have changed. */
  touched: Set<number>;
  /** Forms with this id or a higher one are new. */
  firstNew: number;
  /** How many forms the language has, and how many of all the index's forms are new. */
  forms: number;
  fresh: number;
  progress(done: number, total: number): void;
}

/** Only the commonest forms serve as evidence, which bounds its memory. */
const MAX_WITNESSES = 30_000;
/** In a larger vocabulary there are witnesses enough without the rare forms, which then need only one pass. */
const WITNESSES_OF_ALL = { forms: 100_000, leastCount: CONFIRMING_COUNT };
/** In a larger vocabulary, a change to less than this share of it leaves the other forms' evidence as it is. */
const REDONE_WHOLE = { forms: 100_000, share: 0.2 };

/** Of the time that a witness takes, for showing progress. */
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

/** The spellings that are new or whose counts have changed; undefined if that may as well be all. */
function changedSpellings({ db, language, stale, touched, firstNew, forms, fresh }: MappingJob): string[] | undefined {
  if (stale || forms <= REDONE_WHOLE.forms || touched.size + fresh > REDONE_WHOLE.share * forms) return undefined;
  const select = `SELECT DISTINCT plain FROM forms NOT INDEXED
    WHERE id IN (SELECT value FROM json_each(?) UNION SELECT id FROM forms WHERE id >= ?) AND language = ?`;
  const rows = sql<{ plain: string }>(db, select).all(JSON.stringify([...touched]), firstNew, language);
  return rows.map(({ plain }) => plain);
}

function evidenceOf({ db, language }: MappingJob, leastCount: number): Evidence {
  const witnesses = (condition: string): Attested[] =>
    commonest(db, language, condition, MAX_WITNESSES).map((spelling) => withStoredReadings(db, spelling));
  const unread = witnesses(`standing > ${READ} AND count >= ${leastCount}`).filter(({ readings }) => isOpen(readings));
  const words = sql<{ words: number }>(db, "SELECT sum(words) AS words FROM documents WHERE language = ?").get(
    language,
  )?.words;
  return { unread, frequent: witnesses(`count >= ${FREQUENT_COUNT}`), slips: [...pervasiveSlips(unread, words ?? 0)] };
}

interface Work {
  item: { form: Attested };
  spelling: Spelling;
  /** Its stored readings stand, unless more are found. */
  mayStand: boolean;
}

/**
 * Gives every single word of a language its readings: first the possible witnesses, and then, with their evidence,
 * all. Returns how many spellings the normaliser had to see: the new ones, and those whose capitals now tell another story.
 */
export async function mapForms(job: MappingJob, pool: SpellingPool): Promise<number> {
  const { db, language, normaliser, stale, firstNew, forms } = job;
  const changed = changedSpellings(job);
  const leastCount = forms > WITNESSES_OF_ALL.forms ? WITNESSES_OF_ALL.leastCount : 0;
  const writer = new ReadingsWriter(db);
  const total = changed?.length ?? forms;
  let [done, spelt] = [0, 0];

  const isUnread = (spelling: Spelling): boolean => stale || spelling.readAs !== casingOf(spelling);
  const afresh = (spelling: Spelling): Work => ({ item: { form: attested(spelling) }, spelling, mayStand: false });

  function* pass(least: number, shareOf: (spelling: Spelling) => number): Generator<Spelling> {
    for (const page of spellingsOf(db, language, changed, least)) {
      yield* page;
      for (const spelling of page) done += shareOf(spelling);
      job.progress(Math.floor(done), total);
    }
  }

  function* witnesses(): Generator<Work> {
    for (const spelling of pass(leastCount, () => FIRST_PASS_SHARE)) {
      if (!isUnread(spelling)) continue;
      spelt++;
      yield afresh(spelling);
    }
  }

  function* all(hasSlips: boolean): Generator<Work> {
    const select = sql<number>(db, "SELECT DISTINCT form FROM readings WHERE origin = 'corpus'");
    const hadEvidence = new Set(changed ? [] : select.pluck().all());
    for (const spelling of pass(0, ({ count }) => (count < leastCount ? 1 : 1 - FIRST_PASS_SHARE))) {
      if (spelling.count < leastCount && isUnread(spelling)) {
        spelt++;
        yield afresh(spelling);
      } else if (spelling.standing > READ || hasSlips || hadEvidence.has(spelling.row)) {
        const stored = spelling.isSimple ? storedReadings(db, spelling.row) : [];
        const own = ownReadings(stored);
        yield { item: { form: attested(spelling, own) }, spelling, mayStand: own.length === stored.length };
      }
    }
  }

  const take = ({ item, spelling, mayStand }: Work, readings: Reading[]): void => {
    if (!mayStand || readings.length !== item.form.readings.length) save(job, writer, spelling, readings);
  };
  await pool.read(witnesses(), take);
  writer.flush();
  const evidence = evidenceOf(job, leastCount);
  pool.learn(evidence);
  await pool.read(all(evidence.slips.length > 0), take);

  const edited = `id >= ? AND language = ? AND width > 1 AND NOT (${IS_JOIN})`;
  for (const form of formsWhere(db, edited, stale ? 0 : firstNew, language)) {
    const whole = { readings: readWhole(normaliser, form.form, "capital"), casing: "capital" as const };
    writer.add(form, readingsOfRow(normaliser, form, whole), "capital");
  }
  writer.flush();
  return spelt;
}
