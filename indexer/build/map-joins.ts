import { memoize } from "../memoize.js";
import type { Span } from "../span.js";
import { type JoinPart, joinMasks } from "../spelling/joins.js";
import { MAX_JOINED } from "../spelling/rules/types.js";
import { BARRIER } from "../store/codec.js";
import { type Db, sql } from "../store/database.js";
import { formById, formId, IS_JOIN, simpleForm } from "../store/forms.js";
import { addPositions, segmentsOf } from "../store/postings.js";
import { inverseKey, ReadingsWriter } from "../store/readings.js";
import { textOf } from "../store/text.js";
import { damageProbability, decodeDamage } from "../text/damage.js";
import { isBlank, isHyphen } from "../text/tokenise.js";
import { joinCandidates } from "./join-candidates.js";
import type { MappingJob } from "./mapping-job.js";
import type { NormaliserPool } from "./normaliser-pool.js";
import type { NormaliserInput } from "./normaliser-task.js";

/** A longer chain of hyphenated parts is not taken for a word. */
const MAX_HYPHENATED = 6;
const JOIN_CACHE_SIZE = 1_000_000;
const MAX_BUFFERED_POSITIONS = 2_000_000;
const MAX_BUFFERED_RUNS = 200_000;
const PART_CACHE_SIZE = 50_000;
const NO_JOIN = 0;

export function clearJoins(db: Db, language: number): void {
  sql(db, `DELETE FROM postings WHERE form IN (SELECT id FROM forms WHERE language = ? AND ${IS_JOIN})`).run(language);
  sql(db, `UPDATE forms SET count = 0 WHERE language = ? AND ${IS_JOIN}`).run(language);
}

/** A run of neighbours that may be one word, and where it has been seen. */
interface JoinCandidate {
  forms: number[];
  hyphen: boolean;
  positions: number[];
}

function masksOf(
  { db, normaliser }: MappingJob,
  part: (form: number) => JoinPart,
): (form: number, place: 0 | 1) => number {
  const masks = [joinMasks(normaliser, 0), joinMasks(normaliser, 1)];
  const select = sql<number>(db, "SELECT form FROM inverse WHERE key = ?").pluck();
  const named = masks.map(({ words }) => new Set(words.flatMap((word) => select.all(inverseKey(word)))));
  return (form, place) => (named[place].has(form) ? masks[place].of(part(form)) : masks[place].open);
}

/**
 * Finds the neighbours in these texts that are one word today, whether a hyphen or a space parts them, and
 * stores each such run as a form of its own, with readings and positions.
 */
export async function mapJoins(job: MappingJob, pool: NormaliserPool, texts: Span[]): Promise<void> {
  const { db, language, normaliser } = job;
  const text = textOf(db);
  const segments = segmentsOf(db);
  const part = memoize(
    PART_CACHE_SIZE,
    (form): JoinPart => ({
      form: text.spelling(form),
      readings: sql<{ modern: string }>(db, "SELECT modern FROM readings WHERE form = ? ORDER BY rank").all(form),
    }),
  );
  const isDamaged = (form: number): boolean => damageProbability(decodeDamage(formById(db, form).damage)) >= 0.5;
  const widths = new Set(normaliser.pack.rules.joins.map(({ parts }) => parts.length));
  const known = new Map<string, number>();
  const found = new Map<string, JoinCandidate>();
  let buffered = 0;

  function* unknown(): Generator<{ item: NormaliserInput; spelling: string; width: number }> {
    for (const [spelling, { forms, hyphen }] of found) {
      if (known.has(spelling)) continue;
      const item = hyphen
        ? { hyphenated: forms.map(text.spelling), isDamaged: forms.some(isDamaged) }
        : { neighbours: forms.map(part) };
      yield { item, spelling, width: forms.length };
    }
  }

  const flush = async (): Promise<void> => {
    if (known.size >= JOIN_CACHE_SIZE) known.clear();
    const writer = new ReadingsWriter(db);
    await pool.read(unknown(), ({ spelling, width }, readings) => {
      const id = readings.length > 0 ? formId(db, simpleForm(language, spelling, width)) : NO_JOIN;
      if (id !== NO_JOIN) writer.add(formById(db, id), readings, "capital");
      known.set(spelling, id);
    });
    writer.flush();
    for (const [spelling, { positions }] of found) {
      const id = known.get(spelling) as number;
      if (id !== NO_JOIN) addPositions(db, id, positions, segments);
    }
    found.clear();
    buffered = 0;
  };

  const consider = (start: number, forms: number[], hyphen: boolean): void => {
    const spelling = forms
      .map(text.spelling)
      .join(hyphen ? "-" : " ")
      .replaceAll("' ", "'");
    if (known.get(spelling) === NO_JOIN) return;
    const run = found.get(spelling) ?? { forms, hyphen, positions: [] };
    if (run.positions.push(start) === 1) found.set(spelling, run);
    buffered++;
  };

  /** The forms from `start` on, for as long as the gaps between them pass `gapFits`. */
  const runOf = (start: number, gapFits: (gap: string) => boolean, maxWidth: number): number[] => {
    const forms = [text.formAt(start)];
    for (
      let at = start + 1;
      forms.length < maxWidth && text.formAt(at) !== BARRIER && gapFits(text.gapBefore(at));
      at++
    )
      forms.push(text.formAt(at));
    return forms;
  };

  for (const { at, hyphen } of joinCandidates(db, texts, masksOf(job, part))) {
    const run = hyphen ? runOf(at, isHyphen, MAX_HYPHENATED) : runOf(at, isBlank, MAX_JOINED);
    for (let width = 2; width <= run.length; width++)
      if (hyphen || widths.has(width)) consider(at, run.slice(0, width), hyphen);
    if (buffered >= MAX_BUFFERED_POSITIONS || found.size >= MAX_BUFFERED_RUNS) await flush();
  }
  await flush();
}
