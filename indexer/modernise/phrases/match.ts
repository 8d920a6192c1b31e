import type { Vocabulary } from "../../spelling/vocabulary.js";
import type { Change } from "../words.js";
import { inflect, isInflected } from "./inflections.js";
import { EDGES, type PatternItem, type PhraseRule } from "./parse.js";

/** A word, or the punctuation between two. */
export interface PhraseToken {
  word?: Change;
  /** What patterns are compared with, in lower case: the modern form, and then the old one. */
  keys: string[];
}

/** The tokens that each of a pattern's items matched. */
export type PhraseMatch = PhraseToken[][];

/** What lies beyond either end of the text. */
const TEXT_EDGE: PhraseToken = { keys: EDGES };

function fits(item: PatternItem, { word, keys }: PhraseToken, vocabulary: Vocabulary): boolean {
  if (item.words) return keys.some((key) => item.words?.has(key));
  if (!word) return false;
  if (item.has) return inflect(keys[0], item.has, vocabulary) !== undefined;
  return !item.is || isInflected(keys[0], item.is, vocabulary);
}

/** Matches a phrase whose first word is `tokens[at]`. Backtracks; a run of words is lazy. */
export function matchAt(
  phrase: PhraseRule,
  tokens: PhraseToken[],
  at: number,
  vocabulary: Vocabulary,
): PhraseMatch | undefined {
  function walk(
    items: PatternItem[],
    place: number,
    step: 1 | -1,
    accepts = (_: number) => true,
  ): PhraseMatch | undefined {
    const [item, ...rest] = items;
    if (!item) return accepts(place) ? [] : undefined;
    const tokenAt = (count: number): PhraseToken => tokens[place + count * step] ?? TEXT_EDGE;
    const matchRest = (taken: PhraseToken[]): PhraseMatch | undefined => {
      const others = walk(rest, place + taken.length * step, step, accepts);
      return others && [taken, ...others];
    };
    if (item.negated) return fits(item, tokenAt(0), vocabulary) ? undefined : matchRest([]);
    const taken: PhraseToken[] = [];
    while (taken.length < item.max && fits(item, tokenAt(taken.length), vocabulary)) {
      taken.push(tokenAt(taken.length));
      const match = matchRest(taken);
      if (match) return match;
    }
    return item.min === 0 ? matchRest([]) : undefined;
  }

  const match = walk(phrase.items, at, 1, (end) => walk(phrase.right, end, 1) !== undefined);
  return match && walk(phrase.left, at - 1, -1) ? match : undefined;
}
