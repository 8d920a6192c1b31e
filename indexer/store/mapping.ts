import type { WordAutomaton } from "../lexicon/lexicon.js";
import { memoize } from "../memoize.js";
import type { Reading } from "../text/reading.js";
import { BARRIER } from "./codec.js";
import { applyCorrections, type Correction, correctionsOf } from "./corrections.js";
import { type Db, sql } from "./database.js";
import { type Form, formById, formsSpelt } from "./forms.js";
import { type Language, languagesOf, textLanguagesOf } from "./languages.js";
import { inverseKeys, storedReadings } from "./readings.js";
import { soundIndex } from "./sounds.js";
import { spellingsAutomaton } from "./spellings-automaton.js";
import { textOf } from "./text.js";

/** A form with its readings as the user's corrections leave them. */
export interface MappingEntry {
  form: Form;
  readings: Reading[];
  /** Set if these are the readings of one corrected occurrence only. */
  position?: number;
}

/** The mapping in both directions. It caches what it has read, so make a new one when the index changes. */
export interface Mapping {
  entry(form: number): MappingEntry;
  /** The forms that may have this `inverseKey` as a spelling, a modern word or a lemma. Some may repeat. */
  formsWithKey(key: string): number[];
  /** The same for every key that fits an SQLite GLOB pattern. */
  formsWithKeyLike(glob: string): number[];
  /** The plain spellings of a language. */
  spellings(language: number): WordAutomaton;
  /** The same, by their sound. */
  sounds(language: number): ReturnType<typeof soundIndex>;
  /** The forms that corrections touch, whose stored readings do not tell the whole story. */
  corrected: number[];
  /** The occurrences that have been corrected on their own. */
  occurrences: MappingEntry[];
}

const CACHED_FORMS = 200_000;

function groupBy<Item, Key>(items: Item[], keysOf: (item: Item) => Iterable<Key>): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    for (const key of keysOf(item)) {
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)?.push(item);
    }
  }
  return groups;
}

export function mappingOf(db: Db): Mapping {
  const languages = languagesOf(db);
  const corrections = correctionsOf(db);
  const spelt = (among: Language[], form: string): Form[] => among.flatMap(({ id }) => formsSpelt(db, id, form));
  const hosts = corrections.length > 0 ? textLanguagesOf(db).map(({ id }) => id) : [];
  const guests = languages.filter(({ id }) => !hosts.includes(id));
  // A corrected spelling may have been found since to stand only in foreign passages.
  const formsOf = ({ language, form }: Correction): Form[] => {
    const named = languages.filter(({ code }) => code === language);
    const own = spelt(named, form);
    return own.length === 0 && named.some(({ id }) => hosts.includes(id)) ? spelt(guests, form) : own;
  };
  const general = groupBy(
    corrections.filter(({ place }) => !place),
    (correction) => formsOf(correction).map(({ id }) => id),
  );

  const entry = memoize(
    CACHED_FORMS,
    (id): MappingEntry => ({
      form: formById(db, id),
      readings: applyCorrections(storedReadings(db, id), general.get(id) ?? []),
    }),
  );

  const text = textOf(db);
  const byPlace = groupBy(corrections, ({ place }) =>
    place && !place.lost ? [`${place.at} ${place.width} ${place.document}`] : [],
  );
  const occurrences = [...byPlace.values()].flatMap((own): MappingEntry[] => {
    const { document, at, width } = own[0].place as NonNullable<Correction["place"]>;
    const start = sql<{ start: number }>(db, "SELECT start FROM documents WHERE name = ?").get(document)?.start;
    if (start === undefined || text.formAt(start + at) === BARRIER) return [];
    const there = formById(db, text.formAt(start + at));
    const form = formsSpelt(db, there.language, own[0].form).find((found) =>
      width === 1 ? found.id === there.id : found.width === width,
    );
    return form ? [{ form, readings: applyCorrections(entry(form.id).readings, own), position: start + at }] : [];
  });

  const changed = [...[...general.keys()].map(entry), ...occurrences];
  const added = groupBy(changed, ({ form, readings }) => inverseKeys(form, readings));
  const corrected = [...new Set(changed.map(({ form }) => form.id))];
  const select = (test: string, value: string): number[] =>
    sql<number>(db, `SELECT form FROM inverse WHERE key ${test} ?`).pluck().all(value);

  return {
    entry,
    formsWithKey: (key) => [...select("=", key), ...(added.get(key) ?? []).map(({ form }) => form.id)],
    formsWithKeyLike: (glob) => [...select("GLOB", glob), ...corrected],
    spellings: memoize(languages.length, (language) => spellingsAutomaton(db, language)),
    sounds: memoize(languages.length, (language) => soundIndex(db, language)),
    corrected,
    occurrences,
  };
}
