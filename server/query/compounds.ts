import { MAX_WORD_LENGTH } from "../../indexer/spelling/edits.js";
import type { MappingEntry } from "../../indexer/store/mapping.js";
import { inverseKey } from "../../indexer/store/readings.js";
import { lemmasContaining } from "../store/vocabulary.js";
import type { LanguageIndex } from "./meanings.js";

/** Shorter words turn up by chance inside too many others. */
const MIN_WORD_LETTERS = 4;
const MIN_REST_LETTERS = 3;
/** Per million words. A rarer word as the rest of a compound is more likely a suffix, or chance. */
const MIN_REST_FREQUENCY = 1;
const MAX_LEMMAS = 5000;

/** How offers and `also` name all the compounds of a word together. */
export const compoundsName = (word: string): string => `*${word}*`;

/** The forms that are read as this word with a dictionary word before it, after it, or both. */
export function compoundsOf(
  { db, indexedAt, mapping, language, normaliser }: LanguageIndex,
  word: string,
): MappingEntry[] {
  const vocabulary = normaliser?.proposer.vocabulary;
  if (!vocabulary || word.length < MIN_WORD_LETTERS) return [];
  const isPart = (rest: string, isAnalysed: boolean): boolean =>
    rest === "" ||
    (rest.length >= MIN_REST_LETTERS &&
      vocabulary.entries(rest).some(({ name }) => !name) &&
      (isAnalysed || vocabulary.frequency(rest) >= MIN_REST_FREQUENCY));
  const isCompound = (whole: string): boolean => {
    const at = whole.indexOf(word);
    if (at < 0 || whole === word) return false;
    const isAnalysed = vocabulary.entries(whole).some(({ boundaries }) => boundaries > 0);
    const [before, after] = [whole.slice(0, at), whole.slice(at + word.length)];
    // A word that is the last part may be inflected, and one that is the first may take a linking ending.
    const isForm = (end: number): boolean =>
      end === 0 || vocabulary.entries(word + after.slice(0, end)).some(({ lemma }) => lemma === word);
    const ends = [0, 1, 2, after.length].filter((end) => end <= after.length && (before !== "" || end < after.length));
    return isPart(before, isAnalysed) && ends.some((end) => isPart(after.slice(end), isAnalysed) && isForm(end));
  };
  const lemmas = lemmasContaining(db, indexedAt, word, MIN_REST_LETTERS, MAX_LEMMAS).filter(isCompound);
  const forms = lemmas.flatMap((lemma) => mapping.formsWithKey(inverseKey(lemma)));
  return [...new Set(forms)]
    .map(mapping.entry)
    .filter(
      ({ form, readings: [best] }) =>
        form.language === language.id &&
        form.width === 1 &&
        best?.lemmas.length === 1 &&
        best.lemmas[0].every((lemma) => lemma.includes(word)) &&
        isCompound(best.lemmas[0][0]),
    );
}

/** Per million words. A commoner word stands beside the other part by chance: "ein Satz" is not "Einsatz". */
const MAX_PART_FREQUENCY = 1000;

/** The ways to part a word in two that this index has, in a language whose old texts write compounds apart. */
export function partsOf({ mapping, normaliser }: LanguageIndex, word: string): [first: string, last: string][] {
  if (!normaliser?.pack.lexicon.boundaries || word.length > MAX_WORD_LENGTH || /\P{L}/u.test(word)) return [];
  const { vocabulary } = normaliser.proposer;
  const splits: [string, string][] = [];
  for (let at = MIN_REST_LETTERS; at <= word.length - MIN_REST_LETTERS; at++) {
    const [first, last] = [word.slice(0, at), word.slice(at)];
    const isRare = [first, last].every((part) => vocabulary.frequency(part) < MAX_PART_FREQUENCY);
    if (isRare && vocabulary.entries(last).length > 0 && mapping.formsWithKey(inverseKey(first)).length > 0)
      splits.push([first, last]);
  }
  return splits;
}
