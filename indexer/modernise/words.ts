import { ILLEGIBLE, MAX_WORD_LENGTH } from "../spelling/edits.js";
import { type JoinPart, joinMasks, LIKELY_JOIN, longestJoin } from "../spelling/joins.js";
import type { Normaliser } from "../spelling/normaliser.js";
import { asNumeral } from "../spelling/numerals.js";
import { MAX_JOINED } from "../spelling/rules/types.js";
import { sentenceReader } from "../spelling/sentence.js";
import { readBroken, readHyphenated } from "../spelling/whole-word.js";
import { formOf, isCapitalised, plain } from "../text/fold.js";
import type { Casing, Reading } from "../text/reading.js";
import { isHyphen, mayBeSeveralWords, piecesOf, type Token, tokenise } from "../text/tokenise.js";
import { apostropheOf, asPrinted, isAllCapitals, isApostrophe, restoresEnd, restoresStart } from "./typography.js";

/** A span of the old text that is read as one: a word, a hyphenated word, or words that are one today. */
export interface ModernisedWord extends Token {
  /** With the old text's capitals and apostrophes, but without its line ends. It may hold several words. */
  modern: string;
}

/** A word or a phrase of the old text, with its modern form and any gloss. */
export interface Change extends ModernisedWord {
  gloss?: string;
}

interface ReadToken extends Token, JoinPart {
  /** Dehyphenated, if a line end breaks it. */
  printed: string;
  readings: Reading[];
  /** What stands between it and the next word. */
  gap: string;
}

const SENTENCE_END = /[.!?]|\n\s*\n/;
/** A longer chain of hyphens is a rule across the page, or a word spelt out. */
const MAX_HYPHENATED = 8;
const MAX_CACHED_FORMS = 200_000;
const WORD_SPACE = /^\p{Zs}{0,2}$/u;
const LETTER = /[\p{L}\p{N}\p{M}]/u;

const casingOf = ({ printed }: ReadToken): Casing => (isCapitalised(printed) ? "capital" : "lower");

/** To fill in an illegible letter, or to place the brackets of supplied ones, is for an editor. */
const isEditorsWork = (printed: string): boolean => printed.includes(ILLEGIBLE) || /[[(⟨<⁽|]|(?<!\^)\{/.test(printed);

/** Numbers stay as they are. */
function staysAsPrinted({ printed, form, readings }: ReadToken): boolean {
  if (readings[0].origin === "numeral" || printed.length > MAX_WORD_LENGTH) return true;
  if (/\p{N}/u.test(printed) || isEditorsWork(printed)) return true;
  return /^[IVXLCDMJ]+$/.test(printed) && asNumeral(form) !== undefined;
}

/** Gives the modern words of a text, in order. */
export function wordReader(normaliser: Normaliser): (text: string) => ModernisedWord[] {
  const readSentence = sentenceReader(normaliser);
  const [asFirst, asSecond] = [joinMasks(normaliser, 0), joinMasks(normaliser, 1)];
  const masks = new Map<string, [first: number, second: number]>();

  function masksOf(token: ReadToken): [number, number] {
    if (masks.size >= MAX_CACHED_FORMS) masks.clear();
    let found = masks.get(token.printed);
    if (!found) {
      found = [asFirst.of(token), asSecond.of(token)];
      masks.set(token.printed, found);
    }
    return found;
  }

  /** A visible hyphen at a line's end may be the word's own. */
  function weighBreak(token: ReadToken, written: string): void {
    if (!mayBeSeveralWords(written)) return;
    const [best] = readBroken(normaliser, piecesOf(written).map(formOf), token.readings, casingOf(token));
    token.readings = [best.origin === "parts" ? { ...best, modern: best.modern.replace(" ", "-") } : best];
  }

  function readTokens(text: string): ReadToken[] {
    const tokens = tokenise(text, normaliser.pack.settings).map(({ start, end }, at, all): ReadToken => {
      const written = text.slice(start, end);
      const printed = isEditorsWork(written) ? written : piecesOf(written).join("");
      return { start, end, printed, form: formOf(printed), readings: [], gap: text.slice(end, all[at + 1]?.start) };
    });
    let first = 0;
    for (const [at, { gap }] of tokens.entries()) {
      if (at < tokens.length - 1 && !SENTENCE_END.test(gap)) continue;
      const sentence = tokens.slice(first, at + 1);
      for (const [place, readings] of readSentence(sentence.map(({ printed }) => printed)).entries()) {
        const token = sentence[place];
        token.readings = readings;
        if (token.printed.length < token.end - token.start) weighBreak(token, text.slice(token.start, token.end));
      }
      first = at + 1;
    }
    return tokens;
  }

  /** The tokens from `at` on, as long as the gaps between them pass the test. */
  function runFrom(tokens: ReadToken[], at: number, max: number, linked: (gap: string) => boolean): ReadToken[] {
    let last = at;
    while (last < tokens.length - 1 && last - at + 1 < max && linked(tokens[last].gap)) last++;
    return tokens.slice(at, last + 1);
  }

  /** Words stay in their lines and columns, so no join crosses a line end or a wide space. */
  function joinFrom(tokens: ReadToken[], at: number): { parts: ReadToken[]; reading: Reading } | undefined {
    if (at === tokens.length - 1 || (masksOf(tokens[at])[0] & masksOf(tokens[at + 1])[1]) === 0) return undefined;
    const run = runFrom(tokens, at, MAX_JOINED, (gap) => WORD_SPACE.test(gap));
    const join = longestJoin(normaliser, run, casingOf(run[0]));
    if (!join || join.readings.reduce((sum, { p }) => sum + p, 0) < LIKELY_JOIN) return undefined;
    const parts = run.slice(0, join.width);
    // In "a while-loop" the second word belongs to the third.
    return isHyphen(parts[join.width - 1].gap) ? undefined : { parts, reading: join.readings[0] };
  }

  return (text) => {
    const tokens = readTokens(text);
    const apostrophe = apostropheOf(text);
    const words: ModernisedWord[] = [];
    const printedOf = (parts: ReadToken[], write: (part: ReadToken) => string): string =>
      parts.map((part, place) => write(part) + (place < parts.length - 1 ? part.gap : "")).join("");
    const alone = (token: ReadToken): string =>
      staysAsPrinted(token) ? token.printed : asPrinted(token.printed, token.readings[0].modern, apostrophe);

    function add(parts: ReadToken[], reading: Reading | undefined): void {
      const printed = printedOf(parts, (part) => part.printed);
      const whole = reading && !parts.some(({ printed }) => isEditorsWork(printed));
      const modern = whole ? asPrinted(printed, reading.modern, apostrophe) : printedOf(parts, alone);
      const word = { start: parts[0].start, end: parts[parts.length - 1].end, modern };
      const best = reading ?? parts[0].readings[0];
      if (modern !== printed && best.origin === "exception") takeApostrophes(word, printed, best.modern);
      words.push(word);
    }

    /** An apostrophe at a word's edge is a quotation mark, unless the reading supplies the letters that it left out. */
    function takeApostrophes(word: ModernisedWord, printed: string, modern: string): void {
      const free = word.start - 1 >= (words.at(-1)?.end ?? 0) && !LETTER.test(text[word.start - 2] ?? "");
      if (free && isApostrophe(text[word.start - 1]) && restoresStart(printed, modern)) word.start--;
      if (isApostrophe(text[word.end]) && restoresEnd(printed, modern)) word.end++;
    }

    for (let at = 0; at < tokens.length; ) {
      const joined = joinFrom(tokens, at);
      const parts = joined?.parts ?? runFrom(tokens, at, MAX_HYPHENATED, isHyphen);
      if (joined || parts.length === 1 || parts.some(staysAsPrinted)) add(parts, joined?.reading);
      else {
        const forms = parts.map(({ form }) => form);
        const [best] = readHyphenated(normaliser, forms, casingOf(parts[0]));
        add(parts, best.origin === "parts" ? undefined : best);
      }
      at += parts.length;
    }
    fitToNeighbours(text, words);
    return words;
  };
}

/** When "&" or an elided word is written out, it needs spaces and the case of its neighbours. */
function fitToNeighbours(text: string, words: ModernisedWord[]): void {
  for (const [at, word] of words.entries()) {
    const [before, after] = [words[at - 1], words[at + 1]];
    const old = text.slice(word.start, word.end);
    if (old === word.modern) continue;
    const [touchesBefore, touchesAfter] = [before?.end === word.start, after?.start === word.end];
    if (!LETTER.test(plain(old))) {
      // Between letters, as in AT&T or an address, a sign is no word.
      if (touchesBefore && touchesAfter && !isApostrophe(before.modern.at(-1))) word.modern = old;
      else if (isAllCapitals(before?.modern) && isAllCapitals(after?.modern)) word.modern = word.modern.toUpperCase();
      if (word.modern === old) continue;
    }
    if (touchesBefore && LETTER.test(before.modern.slice(-1))) word.modern = ` ${word.modern}`;
    if (touchesAfter && LETTER.test(word.modern.slice(-1))) word.modern += " ";
  }
}
