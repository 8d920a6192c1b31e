import { memoize } from "../memoize.js";
import type { Span } from "../span.js";
import { type Gap, gapOf } from "../spelling/damage/gaps.js";
import { shapesOf } from "../spelling/damage/shapes.js";
import { hasSpeck, type Screening, Symptoms } from "../spelling/damage/symptoms.js";
import type { Normaliser } from "../spelling/normaliser.js";
import { BARRIER } from "../store/codec.js";
import { type Db, sql } from "../store/database.js";
import { columnsOf, stringTableOf } from "../store/text.js";

/** Documents are judged by evenly spaced runs of words: about `total` words in all, within these bounds for each. */
const SAMPLE = { run: 256, total: 400_000, min: 2048, max: 32_768 };
const CACHE_SIZE = 500_000;
const CACHED_BLOCKS = 4;
const MAX_COMMON_FORMS = 50_000;

export function symptomsOf(db: Db, language: number, { pack, proposer }: Normaliser): Symptoms {
  const select = `SELECT plain, count FROM forms NOT INDEXED WHERE language = ? AND width = 1 AND count > 1
    ORDER BY count DESC LIMIT ${MAX_COMMON_FORMS}`;
  const counts = new Map<string, number>();
  for (const { plain, count } of sql<{ plain: string; count: number }>(db, select).iterate(language))
    counts.set(plain, (counts.get(plain) ?? 0) + count);
  return new Symptoms(proposer.vocabulary, shapesOf(pack), (word) => counts.get(word) ?? 0);
}

/** Counts the symptoms of damage in a sample of each document. */
export function screen(db: Db, language: number, normaliser: Normaliser, documents: Span[]): Screening[] {
  const symptoms = symptomsOf(db, language, normaliser);
  const [columns, strings] = [columnsOf(db, CACHED_BLOCKS), stringTableOf(db)];
  const gapBefore = (at: number): Gap => gapOf(strings.gap(columns.gap(at)));
  const select = `SELECT plain AS word, read_as IS NULL AS isNew,
    (SELECT origin NOT IN ('modern', 'rules', 'exception', 'numeral') FROM readings WHERE form = id AND rank = 0) AS isUnread,
    given_modern != '' OR given_lemma != '' AS isEdited FROM forms WHERE id = ?`;
  const formOf = memoize(CACHE_SIZE, (id) => {
    const row = sql<{ word: string; isUnread: number; isNew: number; isEdited: number }>(db, select).get(id);
    const { word = "", isUnread, isNew, isEdited } = row ?? {};
    const isUnknown = !isEdited && (isNew ? normaliser.proposer.vocabulary.entries(word).length === 0 : isUnread === 1);
    return { word, isUnknown };
  });
  const isDamaged = memoize(CACHE_SIZE, (printed: string) => symptoms.isDamaged(printed));

  const hasSymptom = (at: number, word: string): boolean => {
    const [before, after] = [gapBefore(at), gapBefore(at + 1)];
    if (isDamaged(strings.printed(columns.form(at), columns.print(at) >>> 1)) || hasSpeck(before, after)) return true;
    const [previous, next] = [columns.form(at - 1), columns.form(at + 1)];
    if (previous !== BARRIER && symptoms.isSplit(formOf(previous).word, before, word)) return true;
    return next !== BARRIER && !formOf(next).isUnknown && symptoms.isSplit(word, after, formOf(next).word);
  };

  const hasInnerSign = (at: number, word: string): boolean =>
    gapBefore(at).isSign && symptoms.isSplit(formOf(columns.form(at - 1)).word, gapBefore(at), word);

  const size = Math.min(SAMPLE.max, Math.max(SAMPLE.min, SAMPLE.total / documents.length));
  return documents.map(({ start, end }) => {
    const stride = Math.max(SAMPLE.run, Math.ceil(((end - start) * SAMPLE.run) / size));
    // An abbreviation or a name that happens to look damaged counts only once.
    const damaged = new Set<string>();
    let [words, unknown] = [0, 0];
    for (let from = start; from < end; from += stride) {
      for (let at = from; at < Math.min(end, from + SAMPLE.run); at++) {
        if (columns.form(at) === BARRIER) continue;
        const { word, isUnknown } = formOf(columns.form(at));
        words++;
        unknown += Number(isUnknown);
        if (isUnknown ? hasSymptom(at, word) : hasInnerSign(at, word)) damaged.add(word);
      }
    }
    return { words, unknown, symptoms: damaged.size };
  });
}
