import { evenSample } from "../sample.js";
import type { Span } from "../span.js";
import type { Passage } from "../spelling/damage/decoder.js";
import { isNoisy, sumOf } from "../spelling/damage/symptoms.js";
import { type Db, sql } from "../store/database.js";
import { LOCAL_POSITIONS } from "../store/engine.js";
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

export interface DocumentText extends Span {
  id: number;
  words: number;
}

/** The channel and the bigrams are learned from about this many words of the noisy documents. */
const SAMPLE_WORDS = 80_000;
/** A change to this share of the words has all the text examined again. */
const RELEARNED_SHARE = 0.2;
/** Documents that were examined earlier help to teach the channel, unless they are cleaner than this. */
const MAX_TEACHING_QUALITY = 0.98;
/** A thread takes so many passages at a time, and adapts to their noise as it goes. */
const BATCH_PASSAGES = 48;
/** Bounds the memory for the changes that are not yet written. */
const MAX_BUFFERED = 500_000;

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

/** Passages that follow one another, and the document of each. */
interface Batch {
  passages: Passage[];
  documents: DocumentText[];
}

function* batchesOf(reader: PassageReader, documents: DocumentText[]): Generator<Batch> {
  let batch: Batch = { passages: [], documents: [] };
  for (const document of documents) {
    for (let index = 0; index < runsIn(document); index++) {
      for (const passage of reader.passages(document, index)) {
        batch.passages.push(passage);
        batch.documents.push(document);
      }
      if (batch.passages.length < BATCH_PASSAGES) continue;
      yield batch;
      batch = { passages: [], documents: [] };
    }
  }
  yield batch;
}

/**
 * Estimates the quality of the documents that lack an estimate, and gives each damaged word in the noisy ones a row of
 * `forms` that says what it may stand for. Returns whether any was noisy.
 */
export async function markDamage(job: MappingJob, pool: NormaliserPool, minCount: number): Promise<boolean> {
  const { db, language } = job;
  const documents = unexamined(db, language);
  const noisy = documents.length > 0 ? noisyAmong(job, documents) : [];
  if (noisy.length === 0) return false;

  const reader = new PassageReader(db);
  const teachers = localDocuments(db, language, `(quality IS NULL OR quality < ${MAX_TEACHING_QUALITY})`);
  const runs = teachers.flatMap((document) =>
    Array.from({ length: runsIn(document) }, (_, index) => ({ document, index })),
  );
  const wordsIn = (texts: DocumentText[]): number => texts.reduce((sum, { words }) => sum + words, 0);
  const sampled = evenSample(runs, Math.ceil((runs.length * SAMPLE_WORDS) / wordsIn(teachers)));
  const sample = sampled.flatMap(({ document, index }) => [...reader.passages(document, index)]);
  const training = {
    forms: countedForms(job, minCount),
    words: totalWords(db, language),
    noisyWords: wordsIn(teachers),
    sample,
  };
  const total = wordsIn(noisy);
  job.damageProgress(0, total);

  const marks = new Marks(job);
  const columns = columnsOf(db, 1);
  const damaged = new Map<DocumentText, number>();
  let done = 0;
  await pool.restore(training, batchesOf(reader, noisy), total, ({ passages, documents }, results) => {
    for (const [number, passage] of passages.entries()) {
      const result = results[number];
      damaged.set(documents[number], (damaged.get(documents[number]) ?? 0) + result.damaged);
      for (const { at, width, damage } of result.findings)
        marks.add(passage, at, width, columns.form(passage.start + at), damage);
      done += passage.tokens.length;
    }
    job.damageProgress(done, total);
    if (marks.size >= MAX_BUFFERED) marks.write();
  });
  marks.write();
  for (const document of noisy) setQuality(db, document, 1 - (damaged.get(document) ?? 0) / document.words);
  return true;
}
