import { Charset, Index } from "flexsearch";
import { inverseKey } from "../../indexer/store/readings.js";
import { hasDocuments } from "../query/meanings.js";
import type { Snapshot } from "../search/corpus.js";
import { commonForms, formsWithKeyPrefix } from "../store/vocabulary.js";
import type { Suggestion } from "./schemas.js";

interface Vocabulary {
  stamp: string;
  /** The commonest first. */
  words: (Suggestion & { count: number; language: number; isLemma: boolean })[];
  index?: Index;
}

/** FlexSearch needs much memory for each word, so it holds the commonest forms, and SQLite finds the rest. */
const COMMON_FORMS = 30_000;
const RARE_FORMS = 200;
const SUGGESTIONS = 8;
const SHOWN_SPELLINGS = 4;

const vocabularies = new Map<string, Vocabulary>();

function vocabularyOf({ db, indexedAt }: Snapshot): Vocabulary {
  const known = vocabularies.get(db.name);
  if (known?.stamp === indexedAt) return known;
  const rows = commonForms(db, COMMON_FORMS);
  const byWord = new Map<string, Vocabulary["words"][number]>();
  for (const { plain, count, language, modern, isLemma } of rows.filter((row) => /^[\p{L}' -]+$/u.test(row.modern))) {
    const entry = byWord.get(modern) ?? { word: modern, spellings: [], count: 0, language, isLemma: isLemma === 1 };
    entry.count += count;
    if (plain !== modern && !entry.spellings.includes(plain) && !plain.includes("•")) entry.spellings.push(plain);
    byWord.set(modern, entry);
  }
  const vocabulary = { stamp: indexedAt, words: [...byWord.values()].sort((a, b) => b.count - a.count) };
  vocabularies.set(db.name, vocabulary);
  return vocabulary;
}

const shown = ({ word, spellings }: Suggestion): Suggestion => ({
  word,
  spellings: spellings.slice(0, SHOWN_SPELLINGS),
});

function rarerWords({ db, mapping }: Snapshot, key: string): Suggestion[] {
  return formsWithKeyPrefix(db, key, RARE_FORMS)
    .map(mapping.entry)
    .filter(({ readings }) => readings.length > 0 && inverseKey(readings[0].modern).startsWith(key))
    .sort((a, b) => b.form.count - a.form.count)
    .map(({ form, readings: [{ modern }] }) => ({
      word: modern,
      spellings: form.plain === modern ? [] : [form.plain],
    }));
}

/** Modern words that begin as `typed` does, whatever its accents. */
export function suggest(snapshot: Snapshot, typed: string): Suggestion[] {
  const key = inverseKey(typed.trim());
  if (!/^[\p{L}']{1,64}$/u.test(key)) return [];
  const vocabulary = vocabularyOf(snapshot);
  if (!vocabulary.index) {
    // The default encoder would merge tuli, tuuli and tulli.
    vocabulary.index = new Index({ tokenize: "forward", encoder: Charset.Exact, resolution: 1 });
    for (const [id, { word }] of vocabulary.words.entries())
      vocabulary.index.add(id, inverseKey(word).replace(/\P{L}/gu, ""));
  }
  const ids = vocabulary.index.search(key.replaceAll("'", ""), { limit: SUGGESTIONS }) as number[];
  const common = ids.map((id) => vocabulary.words[id]);
  const all = common.length < SUGGESTIONS ? [...common, ...rarerWords(snapshot, key)] : common;
  return all
    .filter(({ word }, at) => all.findIndex((other) => other.word === word) === at)
    .slice(0, SUGGESTIONS)
    .map(shown);
}

/** Words that show what the search is for: long enough to mean something, and spelt in several ways. */
export function exampleWords(snapshot: Snapshot, limit: number): Suggestion[] {
  const languages = snapshot.languages.filter((language) => hasDocuments(snapshot, language));
  const perLanguage = Math.max(2, Math.ceil(limit / Math.max(1, languages.length)));
  const score = ({ spellings, count }: Vocabulary["words"][number]): number =>
    Math.min(spellings.length, 4) * Math.log(1 + count);
  const words = vocabularyOf(snapshot).words.filter(
    ({ word, spellings, isLemma }) => word.length >= 6 && isLemma && spellings.length > 0,
  );
  return languages
    .flatMap(({ id }) =>
      words
        .filter(({ language }) => language === id)
        .sort((a, b) => score(b) - score(a))
        .slice(0, perLanguage),
    )
    .map(shown);
}
