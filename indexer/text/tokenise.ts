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
  Bracket,
}

const CLASS_PATTERNS: [RegExp, CharClass][] = [
  [/['’ʼ‘´`]/, CharClass.Apostrophe],
  [/[\p{L}\p{Co}]/u, CharClass.Letter],
  [/\p{N}/u, CharClass.Digit],
  [/[\p{M}•]/u, CharClass.Mark],
  [/\u200C|\u200D|\u2060|\uFEFF/, CharClass.Invisible],
  [/[-‐‑=⸗]/, CharClass.Hyphen],
  [/[¬\u00AD]/, CharClass.Break],
  [/[\n\r\f\v\u0085\u2028\u2029]/, CharClass.LineEnd],
  [/\s/, CharClass.Space],
  [/[&⁊]/, CharClass.Ampersand],
  [/[[(⟨]/, CharClass.Bracket],
];

/** More white space than this after a hyphen is layout, not a line end inside a word. */
const MAX_BREAK_LENGTH = 80;
const FOOTNOTE_DIGITS = /[¹²³⁰⁴-⁹]/;
const ELIDED_BEFORE_A_SPACE = /^(?:\p{L}|.*qu)$/iu;
const BREAK_IN_WORD = /[-‐‑=⸗¬\u00AD\s\u0085]+/;
/** Letters that a transcriber supplied: lo[u]e. Round brackets mostly hold a remark, so they count only inside a word. */
const SUPPLIED = /\[(?!sic\])[\p{L}\p{M}]{1,12}\]|⟨[\p{L}\p{M}]{1,12}⟩|\([\p{Ll}\p{M}]{1,5}\)(?=\p{Ll})/uy;
const BRACKETS = /[[\]()⟨⟩]/g;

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

/** Where a word goes on after the hyphen at `at`, or -1 if it ends there. */
function continuationAfterBreak(text: string, at: number): number {
  let broken = false;
  for (let next = at; next < at + MAX_BREAK_LENGTH; next++) {
    const kind = classAt(text, next);
    if (kind === CharClass.Break || kind === CharClass.LineEnd) broken = true;
    // Two hyphens together are a dash, but some printers repeat the hyphen on the new line.
    else if (kind === CharClass.Hyphen && next > at && !broken) return -1;
    else if (kind !== CharClass.Space && kind !== CharClass.Hyphen) return broken && isLetterAt(text, next) ? next : -1;
  }
  return -1;
}

/** The end of the supplied letters whose bracket opens at `at`, or -1 if there are none. */
function endOfSupplied(text: string, at: number): number {
  SUPPLIED.lastIndex = at;
  return SUPPLIED.test(text) ? SUPPLIED.lastIndex : -1;
}

/** Whether a word begins with supplied letters: [L]oue. A whole word in brackets leaves them outside. */
function beginsSupplied(text: string, at: number): boolean {
  const end = text[at] === "(" ? -1 : endOfSupplied(text, at);
  return end > 0 && /\p{Ll}/u.test(text[end] ?? "");
}

function endOfWord(text: string, start: number, elision: boolean): number {
  let at = start;
  for (;;) {
    let kind = classAt(text, at);
    while (kind >= CharClass.Letter && kind <= CharClass.Invisible) kind = classAt(text, ++at);
    if (kind === CharClass.Apostrophe) {
      const inside = isLetterAt(text, at + 1);
      if (elision) return inside || ELIDED_BEFORE_A_SPACE.test(text.slice(start, at)) ? at + 1 : at;
      if (!inside) return at;
      at++;
    } else if (
      (kind === CharClass.Hyphen || kind === CharClass.Break || kind === CharClass.Bracket) &&
      !followsDigit(text, at)
    ) {
      const next = kind === CharClass.Bracket ? endOfSupplied(text, at) : continuationAfterBreak(text, at);
      if (next < 0) return at;
      at = next;
    } else {
      return at;
    }
  }
}

/**
 * Calls `found` for each word. A word broken at a line end is one word; a hyphen inside a line parts two.
 * "&" and "&c" are words.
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
    } else if (kind === CharClass.Bracket && beginsSupplied(text, at)) {
      end = endOfWord(text, endOfSupplied(text, at), options.elision);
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

/** The pieces of a word as printed, less a transcriber's brackets: more than one if it is broken at a line end. */
export function piecesOf(printed: string): string[] {
  return printed.replace(BRACKETS, "").split(BREAK_IN_WORD);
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

/** Whether two words with this between them could be one word today: nothing but white space parts them. */
export function isBlank(gap: string): boolean {
  return gap.trim() === "" && !/\n\s*\n/.test(gap);
}
