import { acceptsWord } from "../../lexicon/lexicon.js";
import { formOf, isCapitalised, plain } from "../../text/fold.js";
import { piecesOf } from "../../text/tokenise.js";
import type { Vocabulary } from "../vocabulary.js";
import { MAX_LENGTH } from "./beam-search.js";
import type { Gap } from "./gaps.js";
import type { Shapes } from "./shapes.js";
import { isNumber } from "./word-model.js";

const MIN_LENGTH = 3;
/** A word this long seldom has a look-alike by chance. */
const LONG = 6;
/** A word is common if the collection has it this often, or if today's language has it this often in a million. */
const COMMON = { count: 30, frequency: 300 };

/** The share of distinct symptoms among the words of a clean text, and what each unknown word adds by chance. */
const CHANCE = { ofAll: 0.0015, ofUnknown: 0.004 };
const SPECKS = "~|^<>®©■\\{}";

/** How many words were looked at, how many the pack cannot read, and how many distinct ones show a symptom. */
export interface Screening {
  words: number;
  unknown: number;
  symptoms: number;
}

export function sumOf(screenings: Screening[]): Screening {
  const sum = (key: keyof Screening): number => screenings.reduce((total, own) => total + own[key], 0);
  return { words: sum("words"), unknown: sum("unknown"), symptoms: sum("symptoms") };
}

/** Whether there are more symptoms than chance explains. Among noisy documents, less proof is needed. */
export function isNoisy({ words, unknown, symptoms }: Screening, amongNoisy = false): boolean {
  const expected = CHANCE.ofAll * words + CHANCE.ofUnknown * unknown;
  return amongNoisy ? symptoms >= Math.max(1, expected) : symptoms >= Math.max(2, expected + 2 * Math.sqrt(expected));
}

/** Whether a sign that no printer uses clings to the token between these gaps. */
export function hasSpeck({ leading }: Gap, { trailing }: Gap): boolean {
  return [leading, trailing].some((sign) => sign !== "" && SPECKS.includes(sign));
}

/**
 * Quick tests for the marks that recognition leaves and old spelling does not. They miss most damage, and serve only
 * to tell noisy documents from clean ones. Each is asked of a word that the pack cannot read.
 */
export class Symptoms {
  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly shapes: Shapes,
    /** How often the collection has a plain form. */
    private readonly countOf: (word: string) => number,
  ) {}

  /** It has a digit or a capital among its letters, is one look-alike from a word, or is two common words. */
  isDamaged(printed: string): boolean {
    const word = plain(formOf(piecesOf(printed).join("")));
    if (word.length < MIN_LENGTH || word.length > MAX_LENGTH || isNumber(word)) return false;
    if (/\p{L}\d\p{L}|^\d\p{L}{3}|\p{L}{3}\d$/u.test(word)) return true;
    if (/\p{Ll}\p{Lu}/u.test(printed.replace(/^Ma?c|ſ/g, ""))) return true;
    // Names look like words by chance.
    if (isCapitalised(printed)) return false;
    const own = this.countOf(word);
    for (const [truth, seen] of this.shapes.telltales) {
      for (let at = word.indexOf(seen); at >= 0; at = word.indexOf(seen, at + 1)) {
        const restored = word.slice(0, at) + truth + word.slice(at + seen.length);
        if (word.length >= LONG ? this.isWord(restored, own) : this.isCommon(restored, own)) return true;
      }
    }
    for (let cut = 2; cut <= word.length - 2; cut++)
      if (this.isCommon(word.slice(0, cut), own) && this.isCommon(word.slice(cut), own)) return true;
    return false;
  }

  /** Two tokens are one word that a sign or a space has cut. */
  isSplit(first: string, gap: Gap, second: string): boolean {
    if (first === "" || gap.inside === undefined || gap.inside === "-" || isNumber(first) || isNumber(second))
      return false;
    if (gap.isSign) return true;
    return (
      first.length + second.length > 6 &&
      Math.min(first.length, second.length) > 1 &&
      this.isWord(first + second, this.countOf(first))
    );
  }

  private isWord(word: string, rivalCount: number): boolean {
    if (this.countOf(word) >= 3 * Math.max(1, rivalCount)) return true;
    if (!acceptsWord(this.vocabulary.automata[0], word)) return false;
    return this.vocabulary.entries(word).some(({ name, boundaries }) => !name && boundaries === 0);
  }

  private isCommon(word: string, rivalCount: number): boolean {
    if (this.countOf(word) >= COMMON.count * Math.max(1, rivalCount)) return true;
    return acceptsWord(this.vocabulary.automata[0], word) && this.vocabulary.frequency(word) >= COMMON.frequency;
  }
}
