import {
  APPARATUS,
  BRACKETED_IN_WORD,
  decodeTypedLetters,
  END_OF_YEAR,
  EXPANDED_PREFIX,
  LONE_BAR,
  PAGE_MARK,
  RAISED,
  START_OF_YEAR,
  STROKE,
  SUPPLIED,
  TYPED_ACCENT,
} from "./conventions.js";
import { Units } from "./units.js";

export interface TokeniserOptions {
  /** An apostrophe ends a word (l'état is two) instead of standing inside one (lov'd). */
  elision: boolean;
}

export interface Token {
  start: number;
  end: number;
}

enum CharClass {
  Unseen,
  Other,
  Letter,
  Digit,
  /** Belongs to a word only beside a letter: a combining mark, or the dot for an illegible letter. */
  Mark,
  Invisible,
  Apostrophe,
  Hyphen,
  /** An unambiguous continuation sign, which joins a word even with no line end after it. */
  Break,
  Space,
  LineEnd,
  Ampersand,
  /** May begin one of the transcribers' conventions. */
  Sign,
}

const CLASS_PATTERNS: [RegExp, CharClass][] = [
  [/['’ʼ‘´`]/, CharClass.Apostrophe],
  [/[\p{L}\p{Co}]/u, CharClass.Letter],
  [/\p{N}/u, CharClass.Digit],
  [/[\p{M}•]/u, CharClass.Mark],
  [/\u200C|\u200D|\u2060|\uFEFF/, CharClass.Invisible],
  [/[-‐‑=⸗]/, CharClass.Hyphen],
  [/[¬\u00AD∣¦]/, CharClass.Break],
  [/[\n\r\f\v\u0085\u2028\u2029]/, CharClass.LineEnd],
  [/\s/, CharClass.Space],
  [/[&⁊]/, CharClass.Ampersand],
  [/[[\](⟨{<⁽^~|]/, CharClass.Sign],
];

/** More white space than this after a hyphen is layout, not a line end inside a word. */
const MAX_BREAK_LENGTH = 80;
const FOOTNOTE_DIGITS = /[¹²³⁰⁴-⁹]/;
const ELIDED_BEFORE_A_SPACE = /^(?:\p{L}|.*qu)$/iu;
/** No word depends on characters further than this past its end. */
export const LOOKAHEAD = 250;

const sticky = (pattern: string): RegExp => new RegExp(pattern, "uy");
const APPARATUS_AT = sticky(APPARATUS);
const PAGE_MARK_AT = sticky(PAGE_MARK);
const PAGE_MARK_IN_WORD_AT = sticky(String.raw`${PAGE_MARK}(?=\p{Ll})`);
const BRACKETED_AT = sticky(BRACKETED_IN_WORD);
const RAISED_AT = sticky(RAISED);
const STROKE_AT = sticky(STROKE);
const LONE_BAR_AT = sticky(LONE_BAR);
/** `[L]oue` and `[=a]nd`. A whole word in brackets leaves them outside. */
const WORD_START_AT = sticky(String.raw`${TYPED_ACCENT}|(?:${SUPPLIED})(?=\p{Ll})|${EXPANDED_PREFIX}|${START_OF_YEAR}`);
const END_OF_YEAR_AT = sticky(END_OF_YEAR);
/** Printers repeated the quotation mark at the start of each line of a quotation, even inside a word. */
const REPEATED_QUOTE = String.raw`(?:["“”„«»‘'‚]|,,)[^\S\n]{0,3}(?=\p{Ll})`;
const REPEATED_QUOTE_AT = sticky(REPEATED_QUOTE);

const BREAK_CHARACTER = String.raw`[-‐‑=⸗¬\u00AD∣¦|\s\u0085]`;
const BREAK_IN_WORD = new RegExp(
  `(?:${PAGE_MARK}|${BREAK_CHARACTER})(?:${APPARATUS}|${BREAK_CHARACTER}|${REPEATED_QUOTE})*`,
  "gu",
);
const FINAL_EXPANSION = /\((?=[^()]*\)$)|\[(?=[^\]]*$)/;
const TYPED_MARKS = /\?(?=[\])⟩}])|\.(?=\p{L}*\})|[[\]()⟨⟩{}<>^]/gu;
const ONLY_LETTERS = /^[\p{L}\p{M}\d']*$/u;

const classes = new Uint8Array(0x110000);

function classify(point: number): CharClass {
  const character = String.fromCodePoint(point);
  // A superscript digit is a note reference, and no part of the word before it.
  if (FOOTNOTE_DIGITS.test(character)) return CharClass.Other;
  return CLASS_PATTERNS.find(([pattern]) => pattern.test(character))?.[1] ?? CharClass.Other;
}

/** Both halves of a surrogate pair have the class of their character. */
function classAt(text: string, at: number): CharClass {
  if (at >= text.length) return CharClass.Other;
  let point = text.charCodeAt(at);
  if ((point & 0xf800) === 0xd800) {
    const pair = text.codePointAt(point >= 0xdc00 ? at - 1 : at) ?? 0;
    if (pair > 0xffff) point = pair;
  }
  classes[point] ||= classify(point);
  return classes[point];
}

function endsAnyWord(unit: number): boolean {
  const kind = classes[unit];
  return (
    kind === CharClass.Space || kind === CharClass.LineEnd || (kind === CharClass.Other && (unit & 0xf800) !== 0xd800)
  );
}

function isLetterAt(text: string, at: number): boolean {
  let next = at;
  while (text[next] === "•" && next < at + MAX_BREAK_LENGTH) next++;
  return classAt(text, next) === CharClass.Letter;
}

function followsDigit(text: string, at: number): boolean {
  return at > 0 && classAt(text, at - 1) === CharClass.Digit;
}

/** The end of what a sticky pattern matches at `at`, or -1. */
function endOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/** Where a word goes on after the hyphen at `at`, or -1 if it ends there. */
function continuationAfterBreak(text: string, at: number): number {
  let broken = false;
  for (let next = at; next < at + MAX_BREAK_LENGTH; next++) {
    const kind = classAt(text, next);
    if (kind === CharClass.Break || kind === CharClass.LineEnd) broken = true;
    else if (next === at + 1 && text[next] === "|" && isLetterAt(text, next + 1) && endOf(PAGE_MARK_AT, text, next) < 0)
      broken = true;
    // Two hyphens together are a dash, but some printers repeat the hyphen on the new line.
    else if (kind === CharClass.Hyphen && next > at && !broken) return -1;
    else if (kind !== CharClass.Space && kind !== CharClass.Hyphen) {
      broken ||= kind === CharClass.Sign && endOf(PAGE_MARK_AT, text, next) > 0;
      if (!broken) return -1;
      if (isLetterAt(text, next)) return next;
      const skipped = endOf(APPARATUS_AT, text, next);
      if (skipped < 0) return Math.max(endOf(REPEATED_QUOTE_AT, text, next), endOf(WORD_START_AT, text, next));
      next = skipped - 1;
    }
  }
  return -1;
}

/** Where the word that began at `start` goes on after the sign or hyphen at `at`, or -1 if it ends there. */
function continuationAfterSign(text: string, start: number, at: number): number {
  const sign = text[at];
  const raised = sign === "^" || sign === "=" ? endOf(RAISED_AT, text, at) : -1;
  if (raised > 0) return raised;
  if (followsDigit(text, at)) return endOf(END_OF_YEAR_AT, text, at);
  // A sign on both sides of a word, as in ~word~ or |word|, is not part of it.
  if (sign === "~" || (sign === "|" && endOf(PAGE_MARK_AT, text, at) < 0)) {
    return text[start - 1] === sign ? -1 : endOf(sign === "~" ? STROKE_AT : LONE_BAR_AT, text, at);
  }
  if (classAt(text, at) !== CharClass.Sign) return continuationAfterBreak(text, at);
  return endOf(endOf(APPARATUS_AT, text, at) > 0 ? PAGE_MARK_IN_WORD_AT : BRACKETED_AT, text, at);
}

function endOfWord(text: string, start: number, elision: boolean, from = start): number {
  let at = from;
  for (;;) {
    let kind = classAt(text, at);
    while (kind >= CharClass.Letter && kind <= CharClass.Invisible) kind = classAt(text, ++at);
    if (kind === CharClass.Apostrophe) {
      const inside = isLetterAt(text, at + 1);
      if (elision) return inside || ELIDED_BEFORE_A_SPACE.test(text.slice(start, at)) ? at + 1 : at;
      if (!inside) return at;
      at++;
    } else if (kind === CharClass.Hyphen || kind === CharClass.Break || kind === CharClass.Sign) {
      const next = continuationAfterSign(text, start, at);
      if (next < 0) return at;
      at = next;
    } else {
      return at;
    }
  }
}

/**
 * Calls `found` for each word. A word broken at a line end is one word; a hyphen inside a line parts two.
 * "&" and "&c" are words, and apparatus such as [sic] is none.
 */
export function eachWord(
  text: string,
  options: TokeniserOptions,
  found: (start: number, end: number) => void,
  units = new Units().of(text),
): void {
  const { length } = text;
  let at = 0;
  while (at < length) {
    // Fast path: a run of letters that ends at a space or punctuation, all of them already classified.
    let after = at;
    while (classes[units[after]] === CharClass.Letter) after++;
    if (endsAnyWord(units[after])) {
      if (after > at) found(at, after);
      at = after + 1;
      continue;
    }
    const kind = classAt(text, at);
    let end = at;
    if (kind === CharClass.Letter || kind === CharClass.Digit || (kind === CharClass.Mark && isLetterAt(text, at))) {
      end = endOfWord(text, at, options.elision);
    } else if (kind === CharClass.Sign) {
      const skipped = endOf(APPARATUS_AT, text, at);
      if (skipped > 0) {
        at = skipped;
        continue;
      }
      const begun = endOf(WORD_START_AT, text, at);
      if (begun > 0) end = endOfWord(text, at, options.elision, begun);
    } else if (kind === CharClass.Ampersand) {
      end = at + (text[at + 1] === "c" && endOfWord(text, at + 1, false) === at + 2 ? 2 : 1);
    }
    if (end > at) found(at, end);
    at = Math.max(end, at + 1);
  }
}

const scratch = new Units();

export function tokenise(text: string, options: TokeniserOptions): Token[] {
  const tokens: Token[] = [];
  eachWord(text, options, (start, end) => tokens.push({ start, end }), scratch.of(text));
  return tokens;
}

/** The letters of a word without a transcriber's marks, in pieces if a line end or an expansion divides it. */
export function piecesOf(printed: string): string[] {
  if (ONLY_LETTERS.test(printed)) return [printed];
  return decodeTypedLetters(printed)
    .replace(/ \?(?=[\]⟩}])/g, "")
    .replace(BREAK_IN_WORD, "\n")
    .replace(FINAL_EXPANSION, "\n")
    .replace(TYPED_MARKS, "")
    .split("\n");
}

/** Whether a word's pieces may be words of their own: sea-⏎coast, king(who). After ¬ or a soft hyphen they are not. */
export function mayBeSeveralWords(printed: string): boolean {
  return /[-‐‑=⸗|]|\)$|\[[^\]]*$|\p{L}[[{<(][^\]}>)]*\d/u.test(printed);
}

/** The words of a text, dehyphenated. */
export function wordsIn(text: string, options: TokeniserOptions): string[] {
  return tokenise(text, options).map(({ start, end }) => piecesOf(text.slice(start, end)).join(""));
}

/**
 * Whether what stands between two words makes them one hyphenated word. Where a text's lines were run together,
 * a space follows the hyphen.
 */
export function isHyphen(gap: string): boolean {
  return /^[-‐‑=⸗] ?$/.test(gap);
}

const APPARATUS_IN_GAP = new RegExp(String.raw`\s*${APPARATUS}\s*`, "gu");

/** Whether two words with this between them could be one word today: only white space and apparatus part them. */
export function isBlank(gap: string): boolean {
  const bare = gap.length > 2 && gap.length < LOOKAHEAD ? gap.replace(APPARATUS_IN_GAP, " ") : gap;
  return bare.trim() === "" && !/\n\s*\n/.test(bare);
}
