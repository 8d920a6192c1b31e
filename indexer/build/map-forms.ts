import {
  type Attested,
  casingOf,
  corpusEvidence,
  FREQUENT_COUNT,
  pervasiveSlips,
  withPervasiveSlips,
} from "../spelling/evidence.js";
import { withEditorsReading } from "../spelling/given.js";
import { isUnconfirmed, type Reading } from "../spelling/reading.js";
import type { Speller } from "../spelling/speller.js";
import { readBroken, readWhole } from "../spelling/whole-word.js";
import { type Form, formsSpelt, formsWhere, IS_JOIN } from "../store/forms.js";
import { type Db, sql } from "../store/open.js";
import { storedReadings, writeReadings } from "../store/readings.js";

/** One plain spelling, over all its rows in `forms`. */
interface Spelling {
  word: string;
  count: number;
  inLowerCase: number;
  asName: number;
  /** The casing that all its rows were read for, if they have been. */
  readAs: string | null;
  /** A row that is neither broken nor edited, whose stored readings are the spelling's own. */
  simple: number | null;
}

export interface MappingJob {
  db: Db;
  language: number;
  speller: Speller;
  /** The stored readings come from another speller. */
  stale: boolean;
  progress(done: number, total: number): void;
}

function spellingsOf({ db, language }: MappingJob): Spelling[] {
  return sql<Spelling>(
    db,
    `SELECT plain AS word, sum(count) AS count, sum(in_lower_case) AS inLowerCase, sum(as_name) AS asName,
       CASE WHEN count(read_as) = count(*) THEN min(read_as) END AS readAs,
       min(CASE WHEN pieces = '' AND given_modern = '' AND given_lemma = '' THEN id END) AS simple
     FROM forms WHERE language = ? AND width = 1 GROUP BY plain`,
  ).all(language);
}

function readingsOfRow(
  speller: Speller,
  form: Form,
  { readings, casing }: Omit<Attested, "word" | "count">,
): Reading[] {
  const own = form.pieces ? readBroken(speller, form.pieces.split(" "), readings, casing) : readings;
  if (!form.givenModern && !form.givenLemma) return own;
  return withEditorsReading(speller, own, { modern: form.givenModern, lemma: form.givenLemma }, casing);
}

/** Stored readings, less what the corpus added to them. */
function ownReadings(stored: Reading[]): Reading[] {
  const own = stored.filter(({ origin }) => origin !== "corpus");
  const total = own.reduce((sum, { p }) => sum + p, 0);
  return own.length === stored.length ? stored : own.map((reading) => ({ ...reading, p: reading.p / total }));
}

const isUnread = (readings: Reading[]): boolean =>
  readings.some(isUnconfirmed) && readings.every((reading) => isUnconfirmed(reading) || reading.origin === "slip");

/**
 * Gives every single word of a language its readings. The speller sees only new spellings, and those whose
 * capitals now tell another story; what the corpus adds is worked out afresh.
 */
export function mapForms(job: MappingJob): void {
  const { db, language, speller } = job;
  const save = (form: Attested): void => {
    for (const row of formsSpelt(db, language, form.word).filter(({ width }) => width === 1)) {
      writeReadings(db, row, readingsOfRow(speller, row, form), form.casing);
    }
  };
  const spellings = spellingsOf(job);
  const unread: Attested[] = [];
  const frequent: Attested[] = [];
  const hadSlips = new Set<string>();

  const attest = (spelling: Spelling): Attested => {
    const { word, count, simple, readAs } = spelling;
    const casing = casingOf(spelling);
    const stored = !job.stale && readAs === casing && simple !== null ? storedReadings(db, simple) : undefined;
    const form = { word, count, casing, readings: stored ? ownReadings(stored) : speller.read(word, casing) };
    if (stored && stored !== form.readings) hadSlips.add(word);
    if (!stored && !isUnread(form.readings)) save(form);
    return form;
  };

  for (const [done, spelling] of spellings.entries()) {
    const form = attest(spelling);
    if (isUnread(form.readings)) unread.push(form);
    if (form.count >= FREQUENT_COUNT) frequent.push(form);
    if (done % 500 === 0) job.progress(done - unread.length, spellings.length);
  }

  const withEvidence = corpusEvidence(speller, unread, frequent);
  for (const [done, form] of unread.entries()) {
    save({ ...form, readings: withEvidence(form) });
    if (done % 500 === 0) job.progress(spellings.length - unread.length + done, spellings.length);
  }

  const words = spellings.reduce((sum, { count }) => sum + count, 0);
  const slips = pervasiveSlips(unread, words);
  const unreadWords = new Set(unread.map(({ word }) => word));
  for (const spelling of spellings.filter(
    ({ word }) => !unreadWords.has(word) && (slips.size > 0 || hadSlips.has(word)),
  )) {
    const { word, count, simple } = spelling;
    const casing = casingOf(spelling);
    const own = simple === null ? speller.read(word, casing) : ownReadings(storedReadings(db, simple));
    const readings = withPervasiveSlips(speller, { word, count, casing, readings: own }, slips);
    if (readings !== own || hadSlips.has(word)) save({ word, count, casing, readings });
  }

  for (const form of formsWhere(db, `language = ? AND width > 1 AND NOT (${IS_JOIN})`, language)) {
    if (!job.stale && form.readAs !== null) continue;
    const whole = { readings: readWhole(speller, form.form, "capital"), casing: "capital" as const };
    writeReadings(db, form, readingsOfRow(speller, form, whole), "capital");
  }
}
