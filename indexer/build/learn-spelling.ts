/** In a language that has a dictionary but no rules, the spelling is learned from the index's own texts. */
import { OlimError } from "../errors.js";
import { MAX_WORD_LENGTH } from "../spelling/edits.js";
import { loadNormaliser } from "../spelling/load.js";
import type { Normaliser } from "../spelling/normaliser.js";
import { loadPack, type Notify, OTHER } from "../spelling/pack.js";
import { correctedPairs, correctionsOf } from "../store/corrections.js";
import { type Db, sql } from "../store/database.js";
import {
  type Dictionary,
  dictionaryState,
  saveDictionary,
  saveLearnedModel,
  storedDictionary,
} from "../store/dictionaries.js";
import { type Language, languagesOf } from "../store/languages.js";
import { choiceOf } from "../tools/index-normaliser.js";
import { digestOf, packOfDictionary, readDictionary, sampleOf } from "../tools/own-dictionary.js";
import type { Reporter } from "./progress.js";
import { pluralise } from "./wording.js";

/** The spelling is learned again when the texts have grown by this factor, until they have `enough` words. */
const RELEARN = { growth: 1.25, enough: 2_000_000 };
const MAX_FORMS = 200_000;

/** Reads and compiles a dictionary, so that a fault in it shows before the index is touched. */
export async function openDictionary(
  path: string,
  notify: Notify,
): Promise<{ dictionary: Dictionary; normaliser: Normaliser }> {
  const dictionary = await readDictionary(path, notify);
  if (sampleOf(dictionary).length === 0) throw new OlimError("bad_file", `${dictionary.name} has no words.`);
  const folder = packOfDictionary(digestOf(dictionary), dictionary.name, () => dictionary);
  const normaliser = await loadNormaliser({ lang: folder }, notify).catch((error) => {
    throw error instanceof OlimError
      ? new OlimError(error.code, error.message.replaceAll(folder, "").replace(/^[/\\]/, ""))
      : error;
  });
  return { dictionary, normaliser };
}

export function useDictionary(db: Db, language: Language, dictionary: Dictionary): void {
  const digest = digestOf(dictionary);
  if (dictionaryState(db, language.pack)?.digest !== digest) saveDictionary(db, language.id, dictionary, digest);
}

/** Learns if the dictionary is new, the texts have grown much, or it is `asked` for. Says whether it has. */
export async function learnSpelling(db: Db, reporter: Reporter, asked = false): Promise<boolean> {
  const language = languagesOf(db).find(({ pack }) => pack === OTHER);
  const state = dictionaryState(db, OTHER);
  if (!language || !state) return false;
  const own = "FROM forms WHERE language = ? AND width = 1";
  const words = sql<number>(db, `SELECT total(count) ${own}`).pluck().get(language.id) ?? 0;
  const hasGrown = words > RELEARN.growth * state.learnedFrom && state.learnedFrom < RELEARN.enough;
  if (words === 0 || !(asked || hasGrown)) return false;

  const select = `SELECT plain, sum(count) ${own} AND length(plain) <= ${MAX_WORD_LENGTH}
    GROUP BY plain ORDER BY 2 DESC, 1 LIMIT ${MAX_FORMS}`;
  const text = new Map(sql<[string, number]>(db, select).raw().all(language.id));
  const corrections = correctionsOf(db).filter((correction) => correction.language === language.code);
  const pairs = correctedPairs(corrections).filter(({ form }) => !form.includes(" ") && form.length <= MAX_WORD_LENGTH);
  const rejected = corrections.filter(({ verdict, place }) => verdict === "reject" && !place);
  const [{ trainOnCorpus }, { encodeModel }] = await Promise.all([
    import("../learn/train-on-corpus.js"),
    import("../spelling/model/file.js"),
  ]);
  const model = trainOnCorpus({
    pack: await loadPack(choiceOf(db, language).lang as string, reporter.notify),
    sample: sampleOf(storedDictionary(db, OTHER)),
    text,
    pairs,
    rejected,
    progress: (done, total) => reporter.progress({ stage: "learning", done, total, words: 0, name: language.name }),
  });
  saveLearnedModel(db, language.id, Buffer.from(encodeModel(model)), words);
  const taught = corrections.length > 0 ? `, ${pluralise(corrections.length, "correction")}` : "";
  reporter.notify(`Learned the spelling from ${pluralise(words, "word")} of text${taught} and ${state.name}.`);
  return true;
}
