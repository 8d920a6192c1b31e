/** Finds a quotation in a text whose words have been cut differently since: joined, parted from a note number, or left out. */

import { firstAtLeast } from "../sorted.js";
import type { Span } from "../span.js";
import { plain } from "../text/fold.js";
import { BARRIER } from "./codec.js";
import type { Text } from "./text.js";

/** How many words on each side are searched for the quoted context. */
const REACH = 12;

/** A word without a note number that was fused with it. A number is kept whole. */
const lettersOf = (form: string): string => plain(form).normalize("NFD").replace(/\P{L}/gu, "") || form;

/** How many letters of the `quoted` words can be found in `letters`, word by word and in order: a weighted LCS. */
function lettersInCommon(quoted: string[], letters: string): number {
  /** The best count for each prefix of `letters`. */
  let best = new Array<number>(letters.length + 1).fill(0);
  for (const word of quoted) {
    const without = best;
    best = [0];
    for (let end = 1; end <= letters.length; end++) {
      const withWord = letters.endsWith(word, end) ? without[end - word.length] + word.length : 0;
      best.push(Math.max(best[end - 1], without[end], withWord));
    }
  }
  return best[letters.length];
}

/**
 * Returns a function that finds quotations in one document, given the forms before, in and after them. Only letters are
 * compared. Half of the context must be there, and a word next to it too, unless it occurs only once.
 * The nearest to `at` wins a tie.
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
    const isOnlyOne = letters.indexOf(sought) === letters.lastIndexOf(sought);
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
      const before = `${words.slice(Math.max(0, first - REACH), first).join("")}${head}`.split("\n").at(-1) as string;
      const [after] = `${tail}${words.slice(last + 1, last + 1 + REACH).join("")}`.split("\n");
      const hasNeighbour = before.endsWith(left.at(-1) ?? "\n") || after.startsWith(right[0] ?? "\n");
      if (!hasNeighbour && !isOnlyOne) continue;
      const shared = lettersInCommon(left, before) + lettersInCommon(right, after);
      // Words that have become a note have only the note around them.
      const possible = Math.min(left.join("").length, before.length) + Math.min(right.join("").length, after.length);
      const score = shared - Math.abs(first - at) / (words.length + at + 1);
      if (2 * shared < possible || (best && score <= best.score)) continue;
      best = { span: { start: document.start + first, end: document.start + last + 1 }, score };
    }
    return best?.span;
  };
}
