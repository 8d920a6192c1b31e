/** The ways of comparing words, from the strictest to the loosest. Each builds on the one before. */

import { withStandardLetters } from "./mufi.js";

const APOSTROPHES = /[’ʼ‘´`]/g;
const INVISIBLE = /[\u00AD\u200B-\u200D\u2060\uFEFF]/g;
const PLAIN_LETTERS = /^[a-z]*$/;
const NOT_ASCII = /[^ -~]/;
const TYPE_VARIANTS = /[ſẛꝛꝚªºʰ-ʸˡ-ˣᴬ-ᵪᶜᶠᶻⁱⁿﬀ-ﬆĳ]/g;

/** A word as printed, apart from invisible and private-use characters, the apostrophe's shape and the Unicode normal form. */
export function tidy(word: string): string {
  if (!NOT_ASCII.test(word)) return word.replaceAll("`", "'");
  return withStandardLetters(word).replace(INVISIBLE, "").replace(APOSTROPHES, "'").normalize("NFC");
}

/** The form of a word: its spelling in lower case, long s and all. */
export function formOf(word: string): string {
  return tidy((NOT_ASCII.test(word) ? withStandardLetters(word) : word).toLowerCase());
}

/** Folds what is typography rather than spelling: long s, round r, printers' ligatures and raised letters. */
export function plain(form: string): string {
  if (!NOT_ASCII.test(form)) return form;
  return form
    .replace(TYPE_VARIANTS, (letter) => (/[ꝛꝚ]/.test(letter) ? "r" : letter.normalize("NFKC")))
    .normalize("NFC");
}

/** Modern words and lemmas are compared by this key, so that cœur is coeur and week-end is weekend. */
export function modernKey(word: string): string {
  if (PLAIN_LETTERS.test(word)) return word;
  return plain(formOf(word)).replaceAll("œ", "oe").replaceAll("æ", "ae").replaceAll("-", "");
}

const STROKED: Record<string, string> = { ł: "l", ø: "o", đ: "d", Ł: "L", Ø: "O", Đ: "D" };

export function withoutAccents(word: string): string {
  if (!NOT_ASCII.test(word)) return word;
  return word
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/[łøđŁØĐ]/g, (letter) => STROKED[letter]);
}

export function isCapitalised(word: string): boolean {
  return /^\P{L}*\p{Lu}/u.test(word);
}

/** Gives a lower-case `word` the capitals of `model`: Loue makes Love, and LOUE makes LOVE. */
export function withCaseOf(model: string, word: string): string {
  if (plain(formOf(model)) === word) return plain(tidy(model));
  if (!isCapitalised(model)) return word;
  // "VVe" and "IT" at a chapter's head: two capitals alone do not make a word all capitals.
  const allCapitals = !/\p{Ll}/u.test(model.replaceAll("ſ", "")) && /\p{Lu}.*\p{Lu}/u.test(model);
  return allCapitals ? word.toUpperCase() : word.replace(/\p{L}/u, (letter) => letter.toUpperCase());
}
