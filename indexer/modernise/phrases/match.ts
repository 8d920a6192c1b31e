import type { Vocabulary } from "../../spelling/vocabulary.js";
import type { Change } from "../stretches.js";
import { inflect, isInflected } from "./inflections.js";
import { EDGES, type Item, type Phrase } from "./parse.js";

/** A word, or the punctuation between two. */
export interface Slot {
  word?: Change;
  /** What patterns are compared with, in lower case: the modern form, and then the old one. */
  keys: string[];
}

/** The slots that each of a pattern's items took. */
export type Match = Slot[][];

/** What lies beyond either end of the text. */
const NOTHING: Slot = { keys: EDGES };

function fits(item: Item, { word, keys }: Slot, vocabulary: Vocabulary): boolean {
  if (item.words) return keys.some((key) => item.words?.has(key));
  if (!word) return false;
  if (item.has) return inflect(keys[0], item.has, vocabulary) !== undefined;
  return !item.is || isInflected(keys[0], item.is, vocabulary);
}

/** Matches a phrase whose first word is `slots[at]`. An open run takes as few words as it can. */
export function matchAt(phrase: Phrase, slots: Slot[], at: number, vocabulary: Vocabulary): Match | undefined {
  function walk(items: Item[], place: number, step: 1 | -1, accepts = (_: number) => true): Match | undefined {
    const [item, ...rest] = items;
    if (!item) return accepts(place) ? [] : undefined;
    const slotAt = (count: number): Slot => slots[place + count * step] ?? NOTHING;
    const goOn = (taken: Slot[]): Match | undefined => {
      const others = walk(rest, place + taken.length * step, step, accepts);
      return others && [taken, ...others];
    };
    if (item.negated) return fits(item, slotAt(0), vocabulary) ? undefined : goOn([]);
    const taken: Slot[] = [];
    while (taken.length < item.most && fits(item, slotAt(taken.length), vocabulary)) {
      taken.push(slotAt(taken.length));
      const match = goOn(taken);
      if (match) return match;
    }
    return item.least === 0 ? goOn([]) : undefined;
  }

  const match = walk(phrase.items, at, 1, (end) => walk(phrase.right, end, 1) !== undefined);
  return match && walk(phrase.left, at - 1, -1) ? match : undefined;
}
