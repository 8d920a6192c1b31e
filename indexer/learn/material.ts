import { OlimError } from "../errors.js";
import { decodeFile } from "../read/decode.js";
import { MAX_WORD_LENGTH } from "../spelling/edits.js";
import type { LearnedJoin, WordList } from "../spelling/model/model.js";
import { loadPack, type Notify, type Pack } from "../spelling/pack.js";
import { DEFAULT_SETTINGS } from "../spelling/settings.js";
import { formOf, plain } from "../text/fold.js";
import { type AlignedRow, type AlignedUnit, alignRows } from "./aligned-rows.js";
import { dropMisaligned, plausibilityTest, refuseSwapped } from "./check-pairs.js";
import type { Sentence, TrainingToken } from "./examples.js";
import { learnJoins } from "./learn-joins.js";
import { type PairFile, readPairFile } from "./pair-file.js";
import { countForms } from "./unlabelled.js";

/** All that a model is learned from. */
export interface TrainingData {
  sentences: Sentence[];
  joins: LearnedJoin[];
  /** The forms of the unlabelled text, with their counts. */
  text: Map<string, number>;
  list: WordList;
  pack?: Pack;
}

export interface TrainingSources {
  pairs: string[];
  lang?: string;
  lexicon?: string;
  text?: string[];
}

export const MAX_TOKENS = 2_000_000;
const MAX_LIST_WORDS = 5_000_000;

/** A word a line, with an optional count after a space or a tab. */
export async function readWordList(path: string, notify: Notify): Promise<WordList> {
  const lines = (await decodeFile(path, { warn: notify })).split("\n").map((line) => line.trim());
  const entries = lines.flatMap((line) => {
    const match = /^(\S+)(?:\s+(\d+(?:\.\d+)?))?$/.exec(line);
    return match && match[1].length <= MAX_WORD_LENGTH ? [{ word: match[1], count: Number(match[2] ?? 0) }] : [];
  });
  const skipped = lines.filter(Boolean).length - entries.length;
  if (entries.length <= skipped) {
    const cause = skipped === 0 ? "is empty" : "is not a word list";
    throw new OlimError(
      "bad_file",
      `${path} ${cause}. Put a modern word on each line, with a count after it if you like.`,
    );
  }
  if (entries.length > MAX_LIST_WORDS) {
    throw new OlimError(
      "over_limit",
      `${path} has over ${MAX_LIST_WORDS} words. Keep the commonest, or make it a pack's lexicon.`,
    );
  }
  if (skipped > 0) notify(`${path}: skipped ${skipped} of its lines, which hold more than a word and a count.`);
  const hasCounts = entries.some(({ count }) => count > 0);
  return { words: entries.map(({ word }) => word), counts: hasCounts ? entries.map(({ count }) => count) : [] };
}

function sentencesOf({ unit }: PairFile, rows: AlignedRow[]): Sentence[] {
  // In a sentence an unlike pair may be an editor's other word, or a slip of the alignment.
  const isPlausible = unit === "words" ? () => true : plausibilityTest(rows);
  const tokensOf = (unit: AlignedUnit): TrainingToken[] => {
    const { forms, modern, capital } = unit;
    const hasLabel = forms.length === 1 && forms[0].length <= MAX_WORD_LENGTH && isPlausible(unit);
    return forms.map((form) => ({ form, modern: hasLabel ? modern : undefined, capital }));
  };
  const sentences: Sentence[] = [];
  for (const { startsSentence, units } of rows) {
    if (startsSentence || unit === "sentences" || sentences.length === 0) sentences.push([]);
    sentences[sentences.length - 1].push(...units.flatMap(tokensOf));
  }
  return sentences;
}

function modernTest(list: WordList, pack?: Pack): ((word: string) => boolean) | undefined {
  if (!pack && list.words.length === 0) return undefined;
  const listed = new Set(list.words.map((word) => plain(formOf(word))));
  return (word) => listed.has(word) || (pack !== undefined && pack.lexicon.entries(word).length > 0);
}

function checkSources({ pairs, lang, lexicon, text = [] }: TrainingSources): void {
  if (pairs.length > 0) return;
  if (text.length === 0) {
    throw new OlimError("bad_option", "There is nothing to learn from. Name a file of pairs, or old text with --text.");
  }
  if (!lang && !lexicon) {
    throw new OlimError(
      "bad_option",
      "Old text alone cannot show what is modern. Add a word list with --lexicon, or --lang.",
    );
  }
}

export async function readTrainingData(sources: TrainingSources, notify: Notify): Promise<TrainingData> {
  checkSources(sources);
  const pack = sources.lang ? await loadPack(sources.lang, notify) : undefined;
  const settings = pack?.settings ?? DEFAULT_SETTINGS;
  const list = sources.lexicon ? await readWordList(sources.lexicon, notify) : { words: [], counts: [] };
  const isModern = modernTest(list, pack);
  let sentences: Sentence[] = [];
  let allRows: AlignedRow[] = [];
  let words = 0;
  for (const path of sources.pairs) {
    const file = await readPairFile(path, notify, pack?.settings.alphabet);
    words += file.rows.reduce((sum, { old }) => sum + old.split(" ").length, 0);
    if (words > MAX_TOKENS) {
      throw new OlimError("over_limit", `With ${path} the examples pass ${MAX_TOKENS} words. Train on a part of them.`);
    }
    const rows = dropMisaligned(file, alignRows(file, settings), notify);
    refuseSwapped(file, rows, isModern);
    if (!rows.some(({ units }) => units.some(({ modern }) => modern !== undefined))) {
      throw new OlimError("bad_pairs", `${path} has no modern spellings. Put them in its second column.`);
    }
    sentences = sentences.concat(sentencesOf(file, rows));
    allRows = allRows.concat(rows);
  }
  const text = await countForms(sources.text ?? [], pack?.settings, notify);
  return { sentences, joins: learnJoins(allRows, settings), text, list, pack };
}
