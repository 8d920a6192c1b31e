import { OlimError } from "../../indexer/errors.js";
import { backwardNormaliser } from "../../indexer/spelling/backward.js";
import { describeEdits } from "../../indexer/spelling/edits.js";
import type { Normaliser } from "../../indexer/spelling/normaliser.js";
import { readingOf, unchangedReading } from "../../indexer/spelling/rule-normaliser.js";
import { formsSpelt } from "../../indexer/store/forms.js";
import type { Language } from "../../indexer/store/languages.js";
import type { MappingEntry } from "../../indexer/store/mapping.js";
import { formOf, isCapitalised, modernKey, plain } from "../../indexer/text/fold.js";
import { isUnconfirmed, type Reading } from "../../indexer/text/reading.js";
import type { IndexState } from "../store/state.js";

/** An index, seen in one of its languages. Without a normaliser, only the stored mapping is at hand. */
export interface LanguageIndex extends Pick<IndexState, "db" | "indexedAt" | "mapping"> {
  language: Language;
  normaliser?: Normaliser;
  /** If only passages are in this language: the languages of the documents around them. */
  hosts?: LanguageIndex[];
}

/** False for a language that only passages are in. */
export function hasDocuments({ catalogue }: IndexState, { id }: Language): boolean {
  return catalogue.documents.some(({ language }) => language === id);
}

/** A pack that cannot be loaded is no error, but adds to `notices`. */
export async function languageIndexes(state: IndexState, notices: string[] = []): Promise<LanguageIndex[]> {
  const indexes: LanguageIndex[] = [];
  for (const language of state.languages) {
    const loaded = await state.normaliser(language);
    const failed = loaded instanceof OlimError;
    if (failed) notices.push(`${loaded.message} Only the readings in the index were used, so hits may be missing.`);
    indexes.push({
      db: state.db,
      indexedAt: state.indexedAt,
      mapping: state.mapping,
      language,
      normaliser: failed ? undefined : loaded,
    });
  }
  const hosts = indexes.filter(({ language }) => hasDocuments(state, language));
  return indexes.map((index) => (hosts.length === 0 || hosts.includes(index) ? index : { ...index, hosts }));
}

/** Per million words. */
const MIN_COMMON_FREQUENCY = 5;

/**
 * What a query word is to the documents around this language's passages. Who types "pace" or "sum" into English texts
 * does not mean the Latin "pax" or "est".
 */
export function hostWordKind({ hosts = [] }: LanguageIndex, word: string): "common" | "rare" | undefined {
  const frequencies = hosts.flatMap(({ normaliser }) => {
    const vocabulary = normaliser?.proposer.vocabulary;
    const isWord = vocabulary?.entries(word).some(({ name, boundaries }) => !name && boundaries === 0);
    return vocabulary && isWord ? [vocabulary.frequency(word)] : [];
  });
  return frequencies.length === 0 ? undefined : Math.max(...frequencies) < MIN_COMMON_FREQUENCY ? "rare" : "common";
}

export function entriesSpelt({ db, mapping, language }: LanguageIndex, word: string): MappingEntry[] {
  return formsSpelt(db, language.id, word).map(({ id }) => mapping.entry(id));
}

/** An old spelling typed as a query stands for its likely readings, not for every remote one. */
export const MIN_QUERY_READING = 0.2;

function readingsOf({ db, mapping, language, normaliser }: LanguageIndex, typed: string): Reading[] {
  const word = plain(formOf(typed));
  const row = formsSpelt(db, language.id, word).find(
    (form) => !form.pieces && !form.givenModern && !form.givenLemma && !form.damage,
  );
  const stored = row ? mapping.entry(row.id).readings : [];
  if (!row || stored.length === 0) return normaliser?.read(word, isCapitalised(typed) ? "capital" : "lower") ?? [];
  // A modern word means itself, even in a corpus that has this spelling only for something else.
  const isModern =
    normaliser &&
    !normaliser.pack.rules.exceptions.has(word) &&
    normaliser.proposer.vocabulary.entries(word).length > 0;
  return isModern && !mapping.corrected.includes(row.id) ? [...stored, readingOf(normaliser, word, "modern")] : stored;
}

/** Old texts seldom mark a genitive: "king's" also stands for "kings", a form of its lemma, but "he'll" not for "hell". */
function withoutApostrophe({ normaliser }: LanguageIndex, word: string, lemmas: string[]): Reading[] {
  const closed = word.replace(/'(?=.)/g, "");
  const shared =
    closed === word
      ? []
      : (normaliser?.proposer.vocabulary.entries(closed) ?? []).filter(({ lemma }) => lemmas.includes(lemma));
  return shared.length > 0
    ? [{ ...unchangedReading(closed), lemmas: [shared.map(({ lemma }) => lemma)], origin: "modern" }]
    : [];
}

/** The modern words that a query word stands for, in each spelling that they have today: honor and honour. */
export function meaningsOf(index: LanguageIndex, typed: string): Reading[] {
  const meanings = directMeanings(index, typed);
  const variants = meanings.flatMap((meaning) =>
    (index.normaliser?.proposer.vocabulary.variants(meaning.modern) ?? []).map((modern) => ({ ...meaning, modern })),
  );
  return [...meanings, ...variants.filter(({ modern }) => !meanings.some((meaning) => meaning.modern === modern))];
}

/** The query word itself if it is modern, and otherwise its readings. */
function directMeanings(index: LanguageIndex, typed: string): Reading[] {
  const word = plain(formOf(typed));
  const inHost = hostWordKind(index, word);
  if (inHost) {
    const known = inHost === "rare" ? index.normaliser?.proposer.vocabulary.entries(word) : undefined;
    return [{ ...unchangedReading(word, "modern"), lemmas: [known?.map(({ lemma }) => lemma) ?? []] }];
  }
  const readings = readingsOf(index, typed);
  const itself = readings.filter((reading) => modernKey(reading.modern) === modernKey(word));
  const entries = index.normaliser?.proposer.vocabulary.entries(word) ?? [];
  const lemmas = [
    ...new Set([...itself.flatMap((reading) => reading.lemmas.flat()), ...entries.map(({ lemma }) => lemma)]),
  ];
  const asTyped = { ...unchangedReading(word), lemmas: [lemmas.length > 0 ? lemmas : [word]] };

  const isModern =
    itself.some((reading) => !isUnconfirmed(reading)) &&
    (itself[0] === readings[0] || entries.some(({ name, boundaries }) => !name && boundaries === 0));
  if (isModern) return [{ ...asTyped, origin: "modern" }, ...withoutApostrophe(index, word, lemmas)];
  const followed = readings.filter(
    (reading, at) => at === 0 || (reading.p >= MIN_QUERY_READING && reading.origin !== "corpus"),
  );
  return [asTyped, ...followed.filter((reading) => !itself.includes(reading))];
}

const backwards = new WeakMap<Normaliser, ReturnType<typeof backwardNormaliser>>();

/** The index's spellings that the rules, run from modern to old, lead to from this word. */
export function spellingsByRule(
  index: LanguageIndex,
  word: string,
  slack: number,
): { plain: string; why: string; cost: number }[] {
  const { normaliser } = index;
  if (!normaliser) return [];
  if (!backwards.has(normaliser)) backwards.set(normaliser, backwardNormaliser(normaliser));
  const cutoff = normaliser.pack.settings.ranking.nameCutoff + slack;
  const found =
    backwards.get(normaliser)?.(word, index.mapping.spellings(index.language.id), {
      cutoff,
      beam: cutoff,
      results: 100,
    }) ?? [];
  return found.map(({ word: old, edits, cost }) => ({ plain: old, why: describeEdits(edits), cost }));
}
