/** What VRT and CoNLL-U share: a token on each line, with its lemma beside it. */

import { decodeLines } from "../decode.js";
import type { Input } from "../input.js";
import type { ReadOptions } from "../source.js";

const NO_VALUE = /^(_*|-+|\|+|<unknown>|unknown|__undef__|@\w+@)$/i;

/** A tagger's value for a word, or nothing if it had none. Punctuation has none. */
export function annotation(word: string, value: string | undefined): string | undefined {
  return value === undefined || NO_VALUE.test(value) || !/\p{L}/u.test(word) ? undefined : value;
}

/** Taggers give alternatives as `|a|b|` or `a|b`, of which the first is taken, and mark compounds with `#` or `|`. */
export function lemmaOf(word: string, value: string | undefined): string | undefined {
  const lemma = annotation(word, value);
  if (!lemma || !/[|#]/.test(lemma)) return lemma;
  const pieces = lemma.split("|").filter(Boolean);
  const isCompound =
    !lemma.startsWith("|") &&
    pieces.every((piece) => word.toLowerCase().includes(piece.slice(0, 2))) &&
    pieces[0][0].toLowerCase() !== pieces[1]?.[0].toLowerCase();
  return (isCompound ? pieces.join("") : pieces[0]).replaceAll("#", "") || undefined;
}

/** Whether more than one line begins a document. Only then do the documents need names of their own. */
export async function hasSeveralDocuments(input: Input, options: ReadOptions, start: RegExp): Promise<boolean> {
  let count = 0;
  for await (const lines of decodeLines(input, { ...options, warn() {} })) {
    for (const line of lines) if (start.test(line) && ++count > 1) return true;
  }
  return false;
}
