import { isDeepStrictEqual } from "node:util";
import { corpusProfile } from "../spelling/corpus/profile.js";
import { type Attested, CONFIRMING_COUNT, casingOf, FREQUENT_COUNT } from "../spelling/evidence.js";
import { hasDictionary } from "../spelling/pack.js";
import { readWhole } from "../spelling/whole-word.js";
import { sql } from "../store/database.js";
import { formsWhere } from "../store/forms.js";
import { READ, storedReadings } from "../store/readings.js";
import { damageProbability, decodeDamage } from "../text/damage.js";
import { isUnresolved, type Reading } from "../text/reading.js";
import type { MappingJob } from "./mapping-job.js";
import { markDamage } from "./mark-damage.js";
import { isWordList, markWordList } from "./mark-word-list.js";
import type { NormaliserPool } from "./normaliser-pool.js";
import type { Evidence } from "./normaliser-task.js";
import { RowWriter } from "./row-writer.js";
import {
  attested,
  commonestSpellings,
  type Spelling,
  spellingsOf,
  withoutCorpusReadings,
  withStoredReadings,
} from "./spellings.js";
import { textSample } from "./text-sample.js";

/** Only the commonest forms serve as evidence, which bounds its memory. */
const MAX_EVIDENCE_FORMS = 30_000;
/** Above this many forms, those rarer than `minCount` are not used as evidence, and so need only one pass. */
const LARGE_VOCABULARY = { forms: 100_000, leastCount: CONFIRMING_COUNT };
/** Above this many forms, a change to less than this share of them updates only the changed forms. */
const INCREMENTAL = { forms: 100_000, share: 0.2 };

/** In a large vocabulary, a rare form that is damaged with this probability gets no readings as it stands. */
const SURELY_DAMAGED = 0.8;
/** With this probability, it is read by the rules alone. */
const LIKELY_DAMAGED = 0.3;

/** The first pass's share of the time spent on a form, for the progress report. */
const FIRST_PASS_SHARE = 0.75;

/** The spellings that are new or whose counts have changed; undefined if all should be mapped again. */
function changedSpellings({
  db,
  language,
  mapsAll,
  touched,
  firstNewForm,
  forms,
  newForms,
}: MappingJob): string[] | undefined {
  if (mapsAll || forms <= INCREMENTAL.forms || touched.size + newForms > INCREMENTAL.share * forms) return undefined;
  const select = `SELECT DISTINCT plain FROM forms NOT INDEXED
    WHERE id IN (SELECT value FROM json_each(?) UNION SELECT id FROM forms WHERE id >= ?) AND language = ?`;
  const rows = sql<{ plain: string }>(db, select).all(JSON.stringify([...touched]), firstNewForm, language);
  return rows.map(({ plain }) => plain);
}

function evidenceOf(job: MappingJob, minCount: number): Evidence {
  const { db, language } = job;
  const read = new Map<string, Attested>();
  const formsMeeting = (condition: string, limit: number): Attested[] =>
    commonestSpellings(db, language, condition, limit)
      .map((spelling) => read.get(spelling.word) ?? withStoredReadings(db, spelling))
      .filter(({ readings }) => readings.length > 0);
  const unread = formsMeeting(`standing > ${READ} AND count >= ${minCount}`, MAX_EVIDENCE_FORMS);
  for (const form of unread) read.set(form.word, form);
  const common = formsMeeting(`count >= ${minCount}`, minCount > 0 ? MAX_EVIDENCE_FORMS : LARGE_VOCABULARY.forms);
  return {
    unread: unread.filter(({ readings }) => isUnresolved(readings)),
    frequent: common.filter(({ count }) => count >= FREQUENT_COUNT),
    profile: corpusProfile(common, textSample(db, language), job.normaliser.proposer.vocabulary),
  };
}

interface Pending {
  item: { form: Attested; isDamaged?: boolean };
  spelling: Spelling;
  /** The stored readings need not be rewritten unless the evidence changes them. */
  keepStored: boolean;
}

/**
 * Gives every single word of a language its readings, in two passes: first the forms that can serve as corpus evidence,
 * then, once damage is marked, all forms with that evidence.
 * Returns how many spellings were normalised: new ones, and those whose casing changed.
 */
export async function mapForms(job: MappingJob, pool: NormaliserPool): Promise<number> {
  const { db, language, normaliser, stale, firstNewForm, forms } = job;
  let changed = changedSpellings(job);
  // The evidence and the search for damage both rest on telling words from non-words.
  const usesEvidence = hasDictionary(normaliser.pack);
  const minCount = usesEvidence && forms > LARGE_VOCABULARY.forms ? LARGE_VOCABULARY.leastCount : 0;
  const writer = new RowWriter(job);
  const total = changed?.length ?? forms;
  let [done, normalised] = [0, 0];

  const needsReading = (spelling: Spelling): boolean => stale || spelling.readAs !== casingOf(spelling);
  const fromScratch = (spelling: Spelling, isDamaged?: boolean): Pending => ({
    item: { form: attested(spelling), isDamaged },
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
    for (const spelling of counting(minCount, () => (usesEvidence ? FIRST_PASS_SHARE : 1))) {
      if (!needsReading(spelling)) continue;
      normalised++;
      yield fromScratch(spelling);
    }
  }

  function* secondPass({ profile }: Evidence): Generator<Pending> {
    const select = sql<number>(db, "SELECT DISTINCT form FROM readings WHERE origin = 'corpus'");
    const hadEvidence = new Set(changed ? [] : select.pluck().all());
    for (const spelling of counting(0, ({ count }) => (count < minCount ? 1 : 1 - FIRST_PASS_SHARE))) {
      if (spelling.count < minCount && needsReading(spelling)) {
        normalised++;
        // Bad recognition multiplies the rare forms, and the normaliser is slowest on those that are no words.
        const damage = damageProbability(decodeDamage(spelling.damage));
        if (spelling.rows === 1 && damage >= SURELY_DAMAGED) writer.addSpelling(spelling, []);
        else yield fromScratch(spelling, damage >= LIKELY_DAMAGED);
      } else if (
        spelling.standing > READ ||
        spelling.readAs === null ||
        hadEvidence.has(spelling.row) ||
        profile.forms.has(spelling.word)
      ) {
        const stored = spelling.isSimple ? storedReadings(db, spelling.row) : [];
        const own = withoutCorpusReadings(stored);
        yield {
          item: { form: attested(spelling, own) },
          spelling,
          keepStored: own.length === stored.length && own.length > 0,
        };
      }
    }
  }

  const collect = ({ item, spelling, keepStored }: Pending, readings: Reading[]): void => {
    if (!keepStored || !isDeepStrictEqual(readings, item.form.readings)) writer.addSpelling(spelling, readings);
    else if (spelling.readAs === null) writer.addUnread(spelling, readings);
  };
  await pool.read(firstPass(), collect);
  writer.flush();
  if (usesEvidence) {
    const evidence = evidenceOf(job, minCount);
    pool.setEvidence(evidence);
    const isNoisy = isWordList(db) ? await markWordList(job, pool, minCount) : await markDamage(job, pool, minCount);
    if (isNoisy && changed) changed = changedSpellings(job);
    await pool.read(secondPass(evidence), collect);
  }

  const edited = `id >= ? AND language = ? AND width > 1 AND (given_modern != '' OR given_lemma != '')`;
  for (const form of formsWhere(db, edited, stale ? 0 : firstNewForm, language)) {
    writer.addRow(form, readWhole(normaliser, form.form, "capital"), "capital");
  }
  const split = `language = ? AND width > 1 AND damage != '' AND count > 0 ${stale ? "" : "AND read_as IS NULL"}`;
  for (const form of formsWhere(db, split, language)) writer.addRow(form, [], "capital");
  writer.flush();
  return normalised;
}
