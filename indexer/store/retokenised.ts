/** Finds a quotation in a text whose words have been cut differently since: joined, parted from a note number, or left out. */

import { firstAtLeast } from "../sorted.js";
import type { Span } from "../span.js";
import { plain } from "../text/fold.js";
import { BARRIER } from "./codec.js";
import type { Text } from "./text.js";

/** How many words on each side are searched for the quoted context. */
const REACH = 12;

const lettersOf = (form: string): string => plain(form).normalize("NFD").replace(/\P{L}/gu, "");

/** The length of the longest common subsequence. */
function inCommon(quoted: string[], found: string[]): number {
  let row = new Array<number>(found.length + 1).fill(0);
  for (const word of quoted) {
    const above = row;
    row = [0];
    for (const [at, other] of found.entries())
      row.push(word === other ? above[at] + 1 : Math.max(above[at + 1], row[at]));
  }
  return row[found.length];
}

/**
 * Returns a function that finds quotations in one document, given the forms before, in and after them. Only letters are
 * compared. At least half of the context must be there, in order; the nearest to `at` wins a tie.
 */
export function retokenisedFinder(text: Text, document: Span): (quoted: string[][], at: number) => Span | undefined {
  const cache = new Map<number, string>();
  const words = Array.from({ length: document.end - document.start }, (_, at) => {
    const form = text.formAt(document.start + at);
    if (!cache.has(form)) cache.set(form, form === BARRIER ? "\n" : lettersOf(text.spelling(form)));
    return cache.get(form) as string;
  });
  const letters = words.join("");
  let length = 0;
  const ends = words.map((word) => {
    length += word.length;
    return length;
  });

  return (quoted, at) => {
    const [left, own, right] = quoted.map((forms) => forms.map(lettersOf).filter(Boolean));
    const sought = own.join("");
    let best: { span: Span; score: number } | undefined;
    for (let from = sought ? letters.indexOf(sought) : -1; from >= 0; from = letters.indexOf(sought, from + 1)) {
      const [first, last] = [firstAtLeast(ends, from + 1), firstAtLeast(ends, from + sought.length)];
      // The letters may now be part of a longer word, if the rest of it stood beside them.
      const [head, tail] = [
        letters.slice(ends[first] - words[first].length, from),
        letters.slice(from + sought.length, ends[last]),
      ];
      if (
        (head && !left.includes(head) && !left.join("").endsWith(head)) ||
        (tail && !right.includes(tail) && !right.join("").startsWith(tail))
      )
        continue;
      const before = words.slice(Math.max(0, first - REACH), first);
      const after = words.slice(last + 1, last + 1 + REACH);
      const sides = [
        [left, [...before.slice(before.lastIndexOf("\n") + 1), head].filter(Boolean)],
        [right, [tail, ...after.slice(0, after.includes("\n") ? after.indexOf("\n") : REACH)].filter(Boolean)],
      ];
      const shared = sides.reduce((sum, [was, is]) => sum + inCommon(was, is), 0);
      // Words that have become a note have only the note around them.
      const possible = sides.reduce((sum, [was, is]) => sum + Math.min(was.length, is.length), 0);
      const isOnlyOne = from === letters.indexOf(sought) && !letters.includes(sought, from + 1);
      const score = shared - Math.abs(first - at) / (words.length + at + 1);
      if (2 * shared < possible || (shared < 2 && !isOnlyOne) || (best && score <= best.score)) continue;
      best = { span: { start: document.start + first, end: document.start + last + 1 }, score };
    }
    return best?.span;
  };
}
