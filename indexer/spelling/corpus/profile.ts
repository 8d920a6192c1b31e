import { isUnconfirmed, type Reading } from "../../text/reading.js";
import type { Attested } from "../evidence.js";
import type { Vocabulary } from "../vocabulary.js";
import { NO_FORM } from "./company.js";

/** What a corpus is about and how it spells, counted from the readings that its forms have on their own. */
export interface CorpusProfile {
  /** The forms that were counted, and their best readings, each numbered from 0. */
  forms: Map<string, number>;
  words: Map<string, number>;
  /** The number of each form's best reading. */
  wordOf: Int32Array;
  /** A sample of the running text, as numbers of forms. */
  text: Int32Array;
  tokens: number;
  /** Expected tokens of each modern word, and of each lemma. */
  wordCounts: Map<string, number>;
  lemmaCounts: Map<string, number>;
  /** How many forms are an old spelling of some form of each lemma. */
  oldSpellings: Map<string, number>;
  /** How many forms' best readings use each edit, keyed as `Reading.why` writes it. */
  editCounts: Map<string, number>;
  /** Of the lower-case words: the share that is respelt, and the share that no reading explains. */
  respeltShare: number;
  unreadShare: number;
  /** Of the forms that are capitalised as names: the share that are no common word. Low where nouns take capitals. */
  nameShare: number;
}

const tokensOf = (forms: Attested[]): number => forms.reduce((sum, { count }) => sum + count, 0);

export const editsIn = ({ why }: Reading): string[] => (why ? why.split(", ") : []);

/** Of the forms' tokens, with add-half smoothing. Shares of distinct forms would grow with the corpus. */
function shareOf(forms: Attested[], test: (form: Attested) => boolean): number {
  return (tokensOf(forms.filter(test)) + 0.5) / (tokensOf(forms) + 1);
}

/** `text` is a sample of the running text, as plain forms. Any other string parts two passages. */
export function corpusProfile(forms: Attested[], text: Iterable<string>, vocabulary: Vocabulary): CorpusProfile {
  const [wordCounts, lemmaCounts, oldSpellings, editCounts] = [0, 1, 2, 3].map(() => new Map<string, number>());
  const add = (counts: Map<string, number>, key: string, amount: number) =>
    counts.set(key, (counts.get(key) ?? 0) + amount);
  const isRespelt = ({ word, readings: [best] }: Attested): boolean => !isUnconfirmed(best) && best.modern !== word;
  for (const form of forms) {
    for (const { modern, lemmas, p } of form.readings) {
      add(wordCounts, modern, form.count * p);
      for (const lemma of lemmas[0]) add(lemmaCounts, lemma, form.count * p);
    }
    if (!isRespelt(form)) continue;
    for (const edit of editsIn(form.readings[0])) add(editCounts, edit, 1);
    for (const lemma of form.readings[0].lemmas[0]) add(oldSpellings, lemma, 1);
  }
  const lowerCase = forms.filter(({ casing }) => casing === "lower");
  const numbered = (strings: Iterable<string>) => new Map([...new Set(strings)].map((string, at) => [string, at]));
  const formNumbers = numbered(forms.map(({ word }) => word));
  const words = numbered(forms.map(({ readings }) => readings[0].modern));
  return {
    forms: formNumbers,
    words,
    wordOf: Int32Array.from(forms, ({ readings }) => words.get(readings[0].modern) as number),
    text: Int32Array.from(text, (form) => formNumbers.get(form) ?? NO_FORM),
    tokens: tokensOf(forms),
    wordCounts,
    lemmaCounts,
    oldSpellings,
    editCounts,
    respeltShare: shareOf(lowerCase, isRespelt),
    unreadShare: shareOf(lowerCase, ({ readings }) => isUnconfirmed(readings[0])),
    nameShare: shareOf(
      forms.filter(({ casing }) => casing === "name"),
      ({ readings }) => vocabulary.entries(readings[0].modern).every(({ name }) => name),
    ),
  };
}
