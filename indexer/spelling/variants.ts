import { memoize } from "../memoize.js";
import { contextHolds, type Edit } from "./edit.js";
import { editsOf } from "./edits.js";
import type { Rule } from "./rules/types.js";

/** Spellings that are both current today, such as honor and honour. */
export interface Variants {
  /** The other current spellings of a modern word. */
  of(word: string): string[];
  /** The spelling on the right-hand side of the rules, under which all of them share a lemma. */
  canonical(word: string): string;
}

/** Rules that feed one another could otherwise go on through a whole lexicon. */
const MAX_SPELLINGS = 8;
const CACHED_LEMMAS = 50_000;

/** Each way to replace one occurrence of `from` by `to`, with its position. */
function* replacements(word: string, from: string, to: string): Generator<[result: string, at: number]> {
  for (let at = word.indexOf(from); at >= 0; at = at < word.length ? word.indexOf(from, at + 1) : -1) {
    yield [word.slice(0, at) + to + word.slice(at + from.length), at];
  }
}

/** `variant` rules hold in both directions, and only between two words of the lexicon. */
export function variantsOf(rules: Rule[], isWord: (word: string) => boolean): Variants {
  const edits: Edit[] = editsOf(rules);

  function neighbours(word: string, direction: "forwards" | "backwards"): string[] {
    const found: string[] = [];
    for (const edit of edits) {
      const [from, to] = direction === "forwards" ? [edit.old, edit.modern] : [edit.modern, edit.old];
      if (!word.includes(from)) continue;
      for (const [other, at] of replacements(word, from, to)) {
        if (contextHolds(edit, direction === "forwards" ? word : other, at) && isWord(other)) found.push(other);
      }
    }
    return found;
  }

  function closure(word: string, step: (word: string) => string[]): string[] {
    const reached = new Set([word]);
    for (const one of reached) for (const other of step(one)) if (reached.size < MAX_SPELLINGS) reached.add(other);
    return [...reached];
  }

  return {
    of: (word) =>
      isWord(word)
        ? closure(word, (one) => [...neighbours(one, "forwards"), ...neighbours(one, "backwards")]).slice(1)
        : [],
    canonical: memoize(
      CACHED_LEMMAS,
      (word: string) => closure(word, (one) => neighbours(one, "forwards").slice(0, 1)).at(-1) as string,
    ),
  };
}
