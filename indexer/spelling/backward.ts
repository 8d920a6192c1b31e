import type { WordAutomaton } from "../lexicon/lexicon.js";
import type { Edit } from "./edit.js";
import { editModel, editsOf, MAX_WORD_LENGTH } from "./edits.js";
import type { Normaliser } from "./normaliser.js";
import { type SearchLimits, type SearchMatch, search } from "./search.js";
import { trieOf } from "./trie.js";

/** Accepts every spelling: for asking what a word could have looked like, with no corpus at hand. */
export const ANY_SPELLING: WordAutomaton = { start: 0, step: () => 0, accepts: () => true };

export type Backward = (word: string, forms: WordAutomaton, limits: SearchLimits) => SearchMatch[];

/** Added to each edit, so that fewer changes rank first even where rules are free. */
const STEP_COST = 0.01;

/**
 * Runs a pack's rules from modern to old: the spellings in `forms` that a modern word could have had.
 * Contexts speak of the old word, which is not yet known, so each result is checked by running forwards.
 */
export function backwardNormaliser({ pack, proposer }: Normaliser): Backward {
  const inverted = editsOf(pack.rules.rules.filter(({ kind }) => kind !== "slip")).map(
    ({ old, modern, cost }): Edit => ({ old: modern, modern: old, cost: cost + STEP_COST }),
  );
  const model = editModel(inverted);

  return (word, forms, limits) => {
    if (word.length > MAX_WORD_LENGTH) return [];
    const target = trieOf(word.split(" "));
    const forwards = new Map<string, SearchMatch>();
    const verifyForwards = (old: string): boolean => {
      const reached = proposer.reach(old, target, { cutoff: limits.cutoff, beam: limits.cutoff, results: 8 });
      const found = reached.find((result) => result.word === word);
      if (found) forwards.set(old, { ...found, word: old });
      return found !== undefined;
    };
    const widened = { ...limits, cutoff: limits.cutoff + STEP_COST * word.length };
    search(word, model(word), forms, widened, (old) => old !== word && verifyForwards(old));
    return [...forwards.values()].sort((a, b) => a.cost - b.cost);
  };
}
