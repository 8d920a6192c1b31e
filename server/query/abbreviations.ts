/** Letter writers cut any word short, and mostly kept its first and last letters: hazda for hazienda. */
import { NO_STATE } from "../../indexer/lexicon/lexicon.js";
import type { LanguageIndex } from "./meanings.js";

export interface Abbreviation {
  plain: string;
  /** On the scale of a sound distance. */
  cost: number;
}

const MIN_LETTERS = 4;
const MAX_LETTERS = 24;
const MAX_GAPS = 2;
const COSTS = { base: 0.7, gap: 0.8, letter: 0.12, lostEnd: 0.5 };

/** The index's spellings that are one of these with a run of letters left out, or two runs, but not its first letter. */
export function abbreviationsOf({ mapping, language }: LanguageIndex, spellings: string[]): Abbreviation[] {
  const forms = mapping.spellings(language.id);
  const costs = new Map<string, number>();
  for (const word of spellings.filter(({ length }) => length >= MIN_LETTERS && length <= MAX_LETTERS)) {
    const note = (plain: string, gaps: number, lostEnd: boolean): void => {
      const cost =
        COSTS.base + COSTS.gap * gaps + COSTS.letter * (word.length - plain.length) + (lostEnd ? COSTS.lostEnd : 0);
      if (gaps > 0 && cost < (costs.get(plain) ?? Infinity)) costs.set(plain, cost);
    };
    const keep = (at: number, before: number, kept: string, gaps: number): void => {
      const state = forms.step(before, word.charCodeAt(at));
      if (state === NO_STATE) return;
      const plain = kept + word[at];
      const lostEnd = at + 1 < word.length;
      if (forms.accepts(state) && gaps + Number(lostEnd) <= MAX_GAPS) note(plain, gaps + Number(lostEnd), lostEnd);
      if (lostEnd) keep(at + 1, state, plain, gaps);
      if (gaps < MAX_GAPS) for (let next = at + 2; next < word.length; next++) keep(next, state, plain, gaps + 1);
    };
    keep(0, forms.start, "", 0);
  }
  return [...costs].map(([plain, cost]) => ({ plain, cost }));
}
