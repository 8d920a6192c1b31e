import { type Attested, casingOf } from "../spelling/evidence.js";
import { type Db, sql } from "../store/database.js";
import { IS_SIMPLE } from "../store/forms.js";
import { storedReadings } from "../store/readings.js";
import type { Reading } from "../text/reading.js";

/** One plain spelling of a language, summed over its rows in `forms`. */
export interface Spelling {
  word: string;
  count: number;
  inLowerCase: number;
  asName: number;
  /** The casing that all its rows were read for, if they have been. */
  readAs: string | null;
  /** The row that represents the spelling: one neither broken, edited nor damaged, if there is one. */
  row: number;
  isSimple: number;
  rows: number;
  standing: number;
  /** The least `damage` of its rows that are in use, which is empty unless all have some. */
  damage: string;
}

const PAGE_SIZE = 1000;
const AGGREGATES = `plain, sum(count), sum(in_lower_case), sum(as_name),
  CASE WHEN count(read_as) = count(*) THEN min(read_as) END,
  coalesce(min(CASE WHEN ${IS_SIMPLE} THEN id END), min(id)), max(${IS_SIMPLE}),
  count(*), max(standing), coalesce(min(damage) FILTER (WHERE count > 0), '')`;
type Aggregates = [string, number, number, number, string | null, number, number, number, number, string];

/** Rows come as arrays, which SQLite's driver makes twice as fast as objects. */
function spellingOf([
  word,
  count,
  inLowerCase,
  asName,
  readAs,
  row,
  isSimple,
  rows,
  standing,
  damage,
]: Aggregates): Spelling {
  return { word, count, inLowerCase, asName, readAs, row, isSimple, rows, standing, damage };
}

/**
 * Pages of a language's spellings that occur at least so often: all of them, or only `words`. The caller may write
 * between pages.
 */
export function* spellingsOf(db: Db, language: number, words?: string[], minCount = 0): Generator<Spelling[]> {
  const select = (condition: string, rest = "") =>
    sql<Aggregates>(
      db,
      `SELECT ${AGGREGATES} FROM forms WHERE language = ? AND width = 1 AND ${condition} 
       GROUP BY plain HAVING sum(count) >= ${minCount} ${rest}`,
    ).raw();
  if (words) {
    const listed = select("plain IN (SELECT value FROM json_each(?))");
    for (let at = 0; at < words.length; at += PAGE_SIZE)
      yield listed.all(language, JSON.stringify(words.slice(at, at + PAGE_SIZE))).map(spellingOf);
    return;
  }
  const after = select("plain > ?", `ORDER BY plain LIMIT ${PAGE_SIZE}`);
  for (let page = after.all(language, ""); page.length > 0; page = after.all(language, page[page.length - 1][0]))
    yield page.map(spellingOf);
}

/** The spellings of the commonest rows that meet a condition. */
export function commonestSpellings(db: Db, language: number, condition: string, limit: number): Spelling[] {
  const select = `SELECT plain FROM forms NOT INDEXED WHERE language = ? AND width = 1 AND ${condition} ORDER BY count DESC, plain LIMIT ?`;
  const words = sql<{ plain: string }>(db, select).all(language, limit);
  return [...spellingsOf(db, language, [...new Set(words.map(({ plain }) => plain))].sort())].flat();
}

/** Stored readings without those from corpus evidence or damage, renormalised. */
export function withoutCorpusReadings(stored: Reading[]): Reading[] {
  const own = stored.filter(({ origin }) => origin !== "corpus" && origin !== "damage");
  const [ownShare, whole] = [own, stored].map((readings) => readings.reduce((sum, { p }) => sum + p, 0));
  return own.length === stored.length
    ? stored
    : own.map((reading) => ({ ...reading, p: (reading.p * whole) / (ownShare || 1) }));
}

export function attested(spelling: Spelling, readings: Reading[] = []): Attested {
  return { word: spelling.word, count: spelling.count, casing: casingOf(spelling), readings };
}

export function withStoredReadings(db: Db, spelling: Spelling): Attested {
  return attested(spelling, withoutCorpusReadings(storedReadings(db, spelling.row)));
}
