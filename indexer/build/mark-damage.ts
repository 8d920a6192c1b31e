import { evenSample } from "../sample.js";
import { firstAtLeast } from "../sorted.js";
import type { Span } from "../span.js";
import type { Passage } from "../spelling/damage/decoder.js";
import { isNoisy, sumOf } from "../spelling/damage/symptoms.js";
import { type Db, sql } from "../store/database.js";
import { LOCAL_POSITIONS } from "../store/engine.js";
import { foreignPassagesOf } from "../store/foreign.js";
import { formId, formsWhere, simpleForm } from "../store/forms.js";
import { addPositions, segmentsOf } from "../store/postings.js";
import { clearDamage, type Relabelling, relabel } from "../store/relabel.js";
import { columnsOf } from "../store/text.js";
import { formOf } from "../text/fold.js";
import { countedForms, totalWords } from "./collection.js";
import type { MappingJob } from "./mapping-job.js";
import { screen } from "./noise.js";
import type { NormaliserPool } from "./normaliser-pool.js";
import { PASSAGE_WORDS, PassageReader, runsIn } from "./passages.js";

interface Text extends Span {
  words: number;
}

export interface DocumentText extends Text {
  id: number;
}

/** The channel and the bigrams are learned from about this many words of the noisy documents. */
const SAMPLE_WORDS = 80_000;
/** A change to this share of the words has all the text examined again. */
const RELEARNED_SHARE = 0.2;
/** A document of a lower quality helps to teach the channel, and has its foreign passages examined. */
const NOISY_QUALITY = 0.98;
/** A thread takes so many passages at a time, and adapts to their noise as it goes. */
const BATCH_PASSAGES = 48;
/** Bounds the memory for the changes that are not yet written. */
const MAX_BUFFERED = 200_000;

function localDocuments(db: Db, language: number, condition = "1"): DocumentText[] {
  const select = `SELECT id, start, end, words FROM documents WHERE language = ? AND start < ? AND ${condition} ORDER BY start`;
  return sql<DocumentText>(db, select).all(language, LOCAL_POSITIONS);
}

/** The documents that have not been examined for damage: new ones, and all those of an older index. */
export const unexamined = (db: Db, language: number): DocumentText[] => localDocuments(db, language, "quality IS NULL");

/**
 * What is learned depends on the whole collection, so after a large change, or with a new pack, all the text is
 * examined again. This forgets the earlier results if so, and says whether any damage had been marked.
 */
export function resetDamage(db: Db, language: number, stale: boolean, removedWords: number): boolean {
  const changed = unexamined(db, language).reduce((sum, { words }) => sum + words, removedWords);
  if (!stale && changed < RELEARNED_SHARE * totalWords(db, language)) return false;
  sql(db, "UPDATE documents SET quality = NULL WHERE language = ? AND start < ?").run(language, LOCAL_POSITIONS);
  return clearDamage(db, language);
}

function setQuality(db: Db, { id }: DocumentText, quality: number): void {
  sql(db, "UPDATE documents SET quality = ? WHERE id = ?").run(Math.round(Math.max(0, quality) * 1000) / 1000, id);
}

/** Gives the clean documents their quality, and returns the others. */
function noisyAmong({ db, language, normaliser }: MappingJob, documents: DocumentText[]): DocumentText[] {
  const screenings = screen(db, language, normaliser, documents);
  const amongNoisy = isNoisy(sumOf(screenings));
  if (!amongNoisy) {
    // Of many clean documents, a few fail by chance. Screened apart, they are judged by a larger sample.
    const suspects = [...documents.keys()].filter(
      (at) => isNoisy(screenings[at]) && screenings[at].words < documents[at].words,
    );
    const again =
      suspects.length > 0
        ? screen(
            db,
            language,
            normaliser,
            suspects.map((at) => documents[at]),
          )
        : [];
    for (const [number, at] of suspects.entries()) screenings[at] = again[number];
  }
  return documents.filter((document, at) => {
    if (isNoisy(screenings[at], amongNoisy)) return true;
    setQuality(db, document, 1 - screenings[at].symptoms / Math.max(screenings[at].words, PASSAGE_WORDS));
    return false;
  });
}

/** The changes to the index that decoding has found, until they are written. */
class Marks {
  size = 0;
  private readonly single = new Map<number, Relabelling>();
  private readonly wide = new Map<string, { form: string; width: number; damage: string; positions: number[] }>();
  /** An editor has read these, so they are not damaged. */
  private readonly edited: Set<number>;

  constructor(private readonly job: MappingJob) {
    const edited = formsWhere(job.db, "language = ? AND (given_modern != '' OR given_lemma != '')", job.language);
    this.edited = new Set(Array.from(edited, ({ id }) => id));
  }

  add({ start, tokens, gaps }: Passage, at: number, width: number, form: number, damage: string): void {
    if (this.edited.has(form)) return;
    this.size++;
    if (width === 1) {
      const own: Relabelling = this.single.get(form) ?? new Map();
      if (!own.get(damage)?.push(start + at)) this.single.set(form, own.set(damage, [start + at]));
      return;
    }
    let text = tokens[at];
    for (let next = at + 1; next < at + width; next++) text += gaps[next].replace(/\s+/g, " ") + tokens[next];
    const key = `${formOf(text)}\t${damage}`;
    if (!this.wide.get(key)?.positions.push(start + at))
      this.wide.set(key, { form: formOf(text), width, damage, positions: [start + at] });
  }

  write(): void {
    const { db, language, touched } = this.job;
    relabel(db, this.single);
    for (const form of this.single.keys()) touched.add(form);
    const segments = segmentsOf(db);
    for (const { form, width, damage, positions } of this.wide.values())
      addPositions(db, formId(db, { ...simpleForm(language, form, width), damage }), positions, segments);
    this.single.clear();
    this.wide.clear();
    this.size = 0;
  }
}

/** Passages that follow one another, and the text of each. */
interface Batch {
  passages: Passage[];
  texts: Span[];
}

function* batchesOf(reader: PassageReader, texts: Span[]): Generator<Batch> {
  let batch: Batch = { passages: [], texts: [] };
  for (const text of texts) {
    for (let index = 0; index < runsIn(text); index++) {
      for (const passage of reader.passages(text, index)) {
        batch.passages.push(passage);
        batch.texts.push(text);
      }
      if (batch.passages.length < BATCH_PASSAGES) continue;
      yield batch;
      batch = { passages: [], texts: [] };
    }
  }
  yield batch;
}

/** The passages in this language that stand in documents of another: all, and those in noisy documents. */
function guestPassages({ db, language }: MappingJob): [all: Text[], noisy: Text[]] {
  const all = foreignPassagesOf(db)
    .filter((passage) => passage.language === language)
    .map(({ start, end }) => ({ start, end, words: end - start }));
  if (all.length === 0) return [[], []];
  const hosts = sql<Span>(db, `SELECT start, end FROM documents WHERE quality < ${NOISY_QUALITY} ORDER BY start`).all();
  const ends = hosts.map(({ end }) => end);
  return [all, all.filter(({ start }) => hosts[firstAtLeast(ends, start + 1)]?.start <= start)];
}

const wordsIn = (texts: Text[]): number => texts.reduce((sum, { words }) => sum + words, 0);

function sampleOf(reader: PassageReader, texts: Text[]): Passage[] {
  const runs = texts.flatMap((text) => Array.from({ length: runsIn(text) }, (_, index) => ({ text, index })));
  const sampled = evenSample(runs, Math.ceil((runs.length * SAMPLE_WORDS) / wordsIn(texts)));
  return sampled.flatMap(({ text, index }) => [...reader.passages(text, index)]);
}

/**
 * Estimates the quality of the documents that lack an estimate. In the noisy ones, and in this language's passages
 * within other noisy documents, it gives each damaged word a row of `forms` that says what it may stand for. Returns
 * whether there was any such text.
 */
export async function markDamage(job: MappingJob, pool: NormaliserPool, minCount: number): Promise<boolean> {
  const { db, language } = job;
  const documents = unexamined(db, language);
  const noisy = documents.length > 0 ? noisyAmong(job, documents) : [];
  const [guests, noisyGuests] = guestPassages(job);
  const texts = [...noisy, ...noisyGuests.filter(({ start }) => job.mapsAll || start >= job.newFrom)];
  if (texts.length === 0) return false;

  const reader = new PassageReader(db, language);
  const teachers = [...localDocuments(db, language, `(quality IS NULL OR quality < ${NOISY_QUALITY})`), ...noisyGuests];
  const training = {
    forms: countedForms(job, minCount),
    words: totalWords(db, language) + wordsIn(guests),
    noisyWords: wordsIn(teachers),
    sample: sampleOf(reader, teachers),
  };
  const total = wordsIn(texts);
  job.damageProgress(0, total);

  const marks = new Marks(job);
  const columns = columnsOf(db, 1);
  const tallies = new Map<Span, { words: number; damaged: number }>();
  let done = 0;
  const batches = batchesOf(
    reader,
    texts.toSorted((a, b) => a.start - b.start),
  );
  await pool.restore(training, batches, total, (batch, results) => {
    for (const [number, passage] of batch.passages.entries()) {
      const { findings, damaged } = results[number];
      const before = tallies.get(batch.texts[number]) ?? { words: 0, damaged: 0 };
      tallies.set(batch.texts[number], {
        words: before.words + passage.tokens.length,
        damaged: before.damaged + damaged,
      });
      for (const { at, width, damage } of findings)
        marks.add(passage, at, width, columns.form(passage.start + at), damage);
      done += passage.tokens.length;
    }
    job.damageProgress(done, total);
    if (marks.size >= MAX_BUFFERED) marks.write();
  });
  marks.write();
  for (const document of noisy) {
    const { words = 1, damaged = 0 } = tallies.get(document) ?? {};
    setQuality(db, document, 1 - damaged / words);
  }
  return true;
}
