import { acceptsWord } from "../../lexicon/lexicon.js";
import { evenSample } from "../../sample.js";
import { isUnconfirmed, type Reading } from "../../text/reading.js";
import type { Vocabulary } from "../vocabulary.js";
import { MAX_LENGTH } from "./beam-search.js";
import { UNKNOWN } from "./bigrams.js";
import { LetterModel } from "./letter-model.js";
import { Paradigms } from "./paradigms.js";
import { SpellingHabits } from "./spelling-habits.js";
import { WeightedTrie } from "./weighted-trie.js";

/** A plain form of the collection. */
export interface CountedForm {
  word: string;
  count: number;
  inLowerCase: number;
  /** Its likeliest reading that a dictionary confirms, if there is one. */
  modern?: string;
  /** That reading comes from the pack's rules or exceptions, not from a model. */
  isByRule?: boolean;
}

/** `modern` and `origin` are those of the form's likeliest reading that is no slip. */
export function countedForm(
  form: Omit<CountedForm, "modern" | "isByRule"> & Pick<Reading, "modern" | "origin">,
): CountedForm {
  const { word, count, inLowerCase, modern, origin } = form;
  const isByRule = origin === "rules" || origin === "exception";
  return { word, count, inLowerCase, modern: isUnconfirmed(form) ? undefined : modern, isByRule };
}

/** A form as it is mostly printed: with a capital or without. */
export function usualPrint({ word, count, inLowerCase }: CountedForm): string {
  return 2 * inLowerCase > count ? word : word.charAt(0).toUpperCase() + word.slice(1);
}

/** A string that the true text may have. */
export interface Word {
  readonly id: number;
  readonly text: string;
  /** How often the recognised text has it. */
  seen: number;
  inLowerCase: number;
  /** The estimated number of those occurrences that are undamaged. */
  intact: number;
  /** The estimated number of its occurrences that became something else. */
  damaged: number;
  modern?: string;
  isByRule?: boolean;
  isName: boolean;
  /** Its probability by the lexicon alone, and by the letter model alone. */
  byLexicon: number;
  byLetters: number;
  /** Its expected count by the other words with its stem. */
  byParadigm: number;
  /** The probability that its modern word is spelt so. */
  bySpelling: number;
}

/** Of a word that the lexicon has but gives no frequency for, per million. */
const RARE_FREQUENCY = 0.3;
const COMPOUND_FACTOR = 0.003;
const NAME_FACTOR = 0.3;
/** Taken off each word's count, as in a Pitman-Yor process. More is taken off where no dictionary confirms the word. */
const DISCOUNT = { confirmed: 0.5, unconfirmed: 0.9 };
/** A dictionary word is this many times as likely as its letters alone make it, up to a bound. */
const KNOWN_LETTERS = { factor: 30, max: 4e-6 };
/** The expected count of a word that its paradigm makes certain. */
const PARADIGM_COUNT = 2;
/** At least this share of new capitalised words are in no dictionary. */
export const UNKNOWN_NAMES = 0.3;
/** The concentration grows with the vocabulary, by this much for each distinct word. */
const CONCENTRATION_PER_WORD = 0.7;
const MIN_CONCENTRATION = 1000;
/** A word is aimed at if the collection is thought to have it this often. */
const MIN_TARGET_COUNT = 0.3;
const MIN_LETTER_SHARE = 2e-4;
const MAX_LETTER_MODEL_WORDS = 40_000;
const NUMBER = /^\d+\p{L}{0,2}$/u;
export const isNumber = (text: string): boolean => text.charCodeAt(0) <= 57 && NUMBER.test(text);

function alphabetOf(words: Word[], packLetters: string): string[] {
  const counts = new Map<string, number>();
  let total = 0;
  for (const { text } of words) {
    for (const letter of text.split("")) counts.set(letter, (counts.get(letter) ?? 0) + 1);
    total += text.length;
  }
  const common = [...counts].filter(
    ([letter, count]) => count >= 3 + MIN_LETTER_SHARE * total && /\p{L}/u.test(letter),
  );
  return [...new Set([...packLetters.split(""), "'", ...common.map(([letter]) => letter)])];
}

/**
 * A unigram model of the true text: the collection's own counts, smoothed by a base distribution that mixes the
 * modern lexicon, spelt with the collection's habits, and a letter model for words that no dictionary has.
 */
export class WordModel {
  readonly words = new Map<string, Word>();
  readonly alphabet: string[];
  readonly habits: SpellingHabits;
  letters!: LetterModel;
  private paradigms!: Paradigms;
  /** The weight of the base distribution, in words. */
  readonly concentration: number;
  /** What the weights of all words sum to. */
  readonly total: number;
  /** The share of the base distribution that goes to words outside the lexicon. */
  unknownShare = 0;
  /** Whether new words are remembered. If not, they have no id, and no word of the model changes. */
  isGrowing = true;

  constructor(
    forms: CountedForm[],
    size: number,
    private readonly vocabulary: Vocabulary,
    packLetters: string,
  ) {
    const read = forms.flatMap(({ word, modern }): [string, string][] => (modern ? [[word, modern]] : []));
    this.habits = new SpellingHabits(evenSample(read, MAX_LETTER_MODEL_WORDS));
    for (const { word, count, inLowerCase, modern, isByRule } of forms) {
      const intact = modern ? count : (count - 1) / 2;
      this.words.set(word, Object.assign(this.create(word, modern), { seen: count, inLowerCase, intact, isByRule }));
    }
    const trusted = [...this.words.values()].filter(({ intact }) => intact > 0);
    this.alphabet = alphabetOf(trusted, packLetters);
    this.concentration = Math.max(MIN_CONCENTRATION, CONCENTRATION_PER_WORD * trusted.length);
    this.total = size + this.concentration;
    this.retrain();
  }

  /** `modern` is what the word is known to be a spelling of, if it is new. */
  get(text: string, modern?: string): Word {
    let word = this.words.get(text);
    if (word) return modern && !word.modern && word.seen === 0 ? this.readAs(word, modern) : word;
    const isWord =
      !modern && acceptsWord(this.vocabulary.automata[0], text) && this.vocabulary.entries(text).length > 0;
    word = this.create(text, isWord ? text : modern);
    if (this.isGrowing) this.words.set(text, word);
    return word;
  }

  /** A word of the text. If it is too rare for the pack to have read it yet, the collection's habits may do so. */
  attested(text: string): Word {
    const word = this.get(text);
    if (word.seen > 0 || word.modern || text.length > MAX_LENGTH) return word;
    const modern = this.habits.read(text, this.vocabulary.automata[0]);
    return modern ? Object.assign(this.readAs(word, modern), { isByRule: true }) : word;
  }

  /** The words that are common enough to aim at. */
  targets(): WeightedTrie {
    const costs: [string, number][] = [];
    for (const word of this.words.values()) {
      if (word.intact + word.damaged >= MIN_TARGET_COUNT && word.text.length <= MAX_LENGTH)
        costs.push([word.text, this.cost(word)]);
    }
    return new WeightedTrie(costs);
  }

  /** The negative log probability of a word in lower case. */
  cost(word: Word): number {
    return -Math.log(this.weight(word, false) / this.total);
  }

  /** The base distribution's part of a word's weight. */
  base(word: Word, isCapitalised: boolean): number {
    if (word.byLetters === 0) {
      word.byLetters = Math.exp(-this.letters.cost(word.text));
      word.byParadigm = this.paradigms.probability(word.text);
    }
    const unknown = isCapitalised ? Math.max(this.unknownShare, UNKNOWN_NAMES) : this.unknownShare;
    const asKnown =
      word.byLexicon + word.bySpelling * Math.min(KNOWN_LETTERS.max, KNOWN_LETTERS.factor * word.byLetters);
    const inflected = PARADIGM_COUNT * word.byParadigm * Math.min(1, word.bySpelling + 2 * unknown);
    return this.concentration * (asKnown + unknown * word.byLetters) + inflected;
  }

  /** A word's expected count, leaving out `without` of its occurrences. */
  weight(word: Word, isCapitalised: boolean, without = 0): number {
    const count = Math.max(0, word.intact + word.damaged - without);
    const discount = word.modern ? DISCOUNT.confirmed : DISCOUNT.unconfirmed;
    return count - discount * Math.min(1, count) + this.base(word, isCapitalised);
  }

  /** The probability that a word is printed with a capital, or without. */
  caseProbability({ seen, inLowerCase, isName, modern }: Word, isCapitalised: boolean): number {
    const prior = isName ? 0.95 : modern ? 0.15 : 0.5;
    const capital = (seen - inLowerCase + 2 * prior) / (seen + 2);
    return 0.02 + 0.96 * (isCapitalised ? capital : 1 - capital);
  }

  /** Trains the letter model and the paradigms on the words that are now thought to be real. */
  retrain(): void {
    for (const word of this.words.values()) word.byLetters = 0;
    // A word seen once that no dictionary has would vouch for its own letters.
    const real = [...this.words.values()].filter(
      ({ text, intact, damaged, modern }) => intact + damaged >= (modern ? 0.5 : 1.5) && !isNumber(text),
    );
    const recurring = real.filter(({ intact, seen }) => seen >= 3 && intact >= 1);
    this.unknownShare = (recurring.filter(({ modern }) => !modern).length + 1) / (recurring.length + 20);
    const texts = real.map(({ text }) => text);
    this.letters = new LetterModel(this.alphabet, evenSample(texts, MAX_LETTER_MODEL_WORDS));
    this.paradigms = new Paradigms(texts);
  }

  private create(text: string, modern: string | undefined): Word {
    const id = this.isGrowing ? this.words.size : UNKNOWN;
    const word: Word = {
      id,
      text,
      seen: 0,
      inLowerCase: 0,
      intact: 0,
      damaged: 0,
      modern: undefined,
      isByRule: undefined,
      isName: false,
      byLexicon: 0,
      byLetters: 0,
      byParadigm: 0,
      bySpelling: 0,
    };
    if (isNumber(text)) Object.assign(word, { modern: text, byLexicon: 0.01 * 0.1 ** text.length });
    else if (modern) this.confirm(word, modern);
    return word;
  }

  private readAs(word: Word, modern: string): Word {
    const own = this.isGrowing ? word : { ...word };
    this.confirm(own, modern);
    return own;
  }

  /** Records that a word is a spelling of a modern one. */
  private confirm(word: Word, modern: string): void {
    word.bySpelling = Math.exp(-this.habits.cost(word.text, modern));
    let probability = word.bySpelling;
    for (const part of modern.split(" ")) {
      const entries = this.vocabulary.entries(part);
      word.isName = entries.length > 0 && entries.every(({ name }) => name);
      const rare = RARE_FREQUENCY * COMPOUND_FACTOR ** (entries[0]?.boundaries ?? 0) * (word.isName ? NAME_FACTOR : 1);
      probability *= (this.vocabulary.frequency(part) + rare) / 1e6;
    }
    word.modern = modern;
    word.byLexicon = probability;
  }
}
