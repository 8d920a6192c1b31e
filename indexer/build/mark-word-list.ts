import { evenSample } from "../sample.js";
import type { Passage } from "../spelling/damage/decoder.js";
import { isNoisy, type Screening } from "../spelling/damage/symptoms.js";
import { type CountedForm, usualPrint } from "../spelling/damage/word-model.js";
import { type Db, sql } from "../store/database.js";
import { formsSpelt } from "../store/forms.js";
import { setDamage } from "../store/readings.js";
import { countedForms, totalWords } from "./collection.js";
import type { MappingJob } from "./mapping-job.js";
import { symptomsOf } from "./noise.js";
import type { NormaliserPool } from "./normaliser-pool.js";
import { spellingsOf } from "./spellings.js";

const SCREENED_WORDS = 32_768;
/** The channel is learned from this many entries of the list. */
const SAMPLE_FORMS = 20_000;
const BATCH_FORMS = 1000;

/** Whether the forms come from a concordancer's word list, with no text here. */
export const isWordList = (db: Db): boolean => sql(db, "SELECT 1 FROM tokens LIMIT 1").get() !== undefined;

function passageOf(form: CountedForm, start: number): Passage {
  return { start, tokens: [usualPrint(form)], gaps: ["", ""], count: form.count };
}

function* entries({ db, language }: MappingJob): Generator<CountedForm> {
  for (const page of spellingsOf(db, language)) yield* page;
}

/** Screens a systematic sample of the running words that the list stands for. */
function screenList(job: MappingJob, words: number, read: Set<string>): Screening {
  const symptoms = symptomsOf(job.db, job.language, job.normaliser);
  const stride = Math.max(1, words / SCREENED_WORDS);
  const screening = { words: 0, unknown: 0, symptoms: 0 };
  let passed = 0;
  for (const form of entries(job)) {
    const drawn = Math.floor((passed + form.count) / stride) - Math.floor(passed / stride);
    passed += form.count;
    screening.words += drawn;
    if (drawn === 0 || read.has(form.word) || job.normaliser.proposer.vocabulary.entries(form.word).length > 0)
      continue;
    screening.unknown += drawn;
    screening.symptoms += Number(symptoms.isDamaged(usualPrint(form)));
  }
  return screening;
}

/**
 * Marks the damaged forms of a noisy word list. There is no context, and no telling of one document from another, so
 * all the occurrences of a form are judged together. Returns whether the list was noisy.
 */
export async function markWordList(job: MappingJob, pool: NormaliserPool, minCount: number): Promise<boolean> {
  const { db, language } = job;
  const [forms, words] = [countedForms(job, minCount), totalWords(db, language)];
  if (!isNoisy(screenList(job, words, new Set(forms.flatMap(({ word, isByRule }) => (isByRule ? word : []))))))
    return false;

  const all = [...entries(job)];
  const sample = evenSample(all, SAMPLE_FORMS).map(passageOf);
  function* batches(): Generator<{ first: number; passages: Passage[] }> {
    for (let first = 0; first < all.length; first += BATCH_FORMS)
      yield { first, passages: all.slice(first, first + BATCH_FORMS).map((entry) => passageOf(entry, -1)) };
  }
  await pool.restore({ forms, words, noisyWords: words, sample }, batches(), all.length, ({ first }, results) => {
    job.damageProgress(Math.floor((words * first) / all.length), words);
    for (const [at, { findings }] of results.entries()) {
      for (const { damage } of findings)
        for (const form of formsSpelt(db, language, all[first + at].word)) setDamage(db, form, damage);
    }
  });
  return true;
}
