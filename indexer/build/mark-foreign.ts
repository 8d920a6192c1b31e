import { memoize } from "../memoize.js";
import type { Span } from "../span.js";
import { guestsOf, PassageFinder, type Words } from "../spelling/foreign/finder.js";
import type { Normaliser } from "../spelling/normaliser.js";
import { type Db, sql } from "../store/database.js";
import { LOCAL_POSITIONS } from "../store/engine.js";
import {
  addForeignPassages,
  foreignPassagesOf,
  removeForeignPassages,
  withoutForeignPassages,
} from "../store/foreign.js";
import { type Language, languagesOf } from "../store/languages.js";
import { columnsOf, stringTableOf } from "../store/text.js";
import type { StatedLanguage } from "../store/text-writer.js";
import type { RunLanguages } from "./languages.js";

const CACHED_BLOCKS = 4;
const CACHED_GAPS = 100_000;
/** A language that the markup states for more of a document than this is overruled, as that of the whole text is. */
const MAX_STATED_SHARE = 0.5;

export interface ForeignJob {
  db: Db;
  languages: RunLanguages;
  language: Language;
  normaliser: Normaliser;
  /** Text from this position on is new. */
  newFrom: number;
  /** What the markup of the new text states, in order. */
  stated: StatedLanguage[];
}

function wordsOf(db: Db): Words {
  const [columns, strings] = [columnsOf(db, CACHED_BLOCKS), stringTableOf(db)];
  const select = sql<string>(db, "SELECT plain FROM forms WHERE id = ?").pluck();
  const spellings: string[] = [];
  const isPunctuation = memoize(CACHED_GAPS, (gap) => /[^\s\-&]|\n\n/.test(strings.gap(gap)));
  return {
    word: (at) => {
      const form = columns.form(at);
      spellings[form] ??= select.get(form) ?? "";
      return spellings[form];
    },
    isName: (at) => (columns.print(at) & 1) === 1,
    followsPunctuation: (at) => isPunctuation(columns.gap(at)),
  };
}

const lengthOf = (spans: Span[]): number => spans.reduce((sum, { start, end }) => sum + end - start, 0);

/** The spans for which each document's markup states another language, by its code. */
function statedIn(documents: Span[], { stated, language }: ForeignJob): Map<string, Span[]> {
  const byCode = new Map<string, Span[]>();
  let next = 0;
  for (const document of documents) {
    const own = new Map<string, Span[]>();
    for (; next < stated.length && stated[next].start < document.end; next++) {
      const { start, end, code } = stated[next];
      if (start >= document.start && code !== language.code && !own.get(code)?.push({ start, end }))
        own.set(code, [{ start, end }]);
    }
    for (const [code, spans] of own) {
      const isWhole = lengthOf(spans) > MAX_STATED_SHARE * lengthOf([document]) && code !== "";
      if (!isWhole) byCode.set(code, (byCode.get(code) ?? []).concat(spans));
    }
  }
  return byCode;
}

/**
 * Finds the passages in other languages in one language's new documents, or in all of them if its pack has changed,
 * and makes their words forms of those languages. Returns the forms whose counts have changed.
 */
export async function markForeign(job: ForeignJob): Promise<number[]> {
  const { db, languages, language, normaliser } = job;
  const stale = normaliser.fingerprint !== language.fingerprint;
  const select = "SELECT start, end FROM documents WHERE language = ? AND start >= ? AND start < ? ORDER BY start";
  const documents = sql<Span>(db, select).all(language.id, stale ? 0 : job.newFrom, LOCAL_POSITIONS);
  const touched: number[][] = [];
  const add = (spans: Span[], guest: Language, stated: number): void => {
    const passages = spans.map(({ start, end }) => ({ start, end, language: guest.id, stated }));
    if (guest.id !== language.id) touched.push(addForeignPassages(db, passages));
  };

  const earlier = documents.flatMap(({ start, end }) =>
    foreignPassagesOf(db, start, end).filter(({ stated }) => !stated),
  );
  if (earlier.length > 0) touched.push(removeForeignPassages(db, earlier, language.id));
  // Their joined words are found again with all their language's readings.
  for (const id of new Set(earlier.map((passage) => passage.language)))
    sql(db, "UPDATE languages SET fingerprint = '' WHERE id = ?").run(id);

  const stated = statedIn(documents, job);
  for (const [code, spans] of stated) {
    const pack = code && languages.packForStated(code);
    const guest = pack && (await languages.openGuest(pack));
    if (guest) add(spans, guest.language, 1);
  }

  let unnamed = stated.get("") ?? [];
  for (const code of guestsOf(normaliser)) {
    const [finder, words] = [new PassageFinder(normaliser, code), wordsOf(db)];
    const screened = documents
      .flatMap((document) => withoutForeignPassages(db, document))
      .flatMap((text) => finder.screen(words, text));
    const cued = unnamed.filter((span) => finder.isCued(words, span));
    const isInIndex = languagesOf(db).some((other) => other.code === code);
    const isWanted = cued.length > 0 || screened.some((span) => isInIndex || finder.isConvincing(words, span));
    const guest = isWanted && (await languages.openGuest(languages.packFor(code) ?? code));
    if (!guest) continue;
    const confirmed = new Set(cued.filter((span) => finder.oddsOf(guest.normaliser, words, span) > 0));
    add([...confirmed], guest.language, 1);
    unnamed = unnamed.filter((span) => !confirmed.has(span));
    add(
      screened
        .flatMap((span) => withoutForeignPassages(db, span))
        .flatMap((span) => finder.passages(guest.normaliser, words, span)),
      guest.language,
      0,
    );
  }
  return touched.flat();
}
