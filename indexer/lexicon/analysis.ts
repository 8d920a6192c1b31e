/** Where a word may stand, and what it is. */
export const ALONE = 1;
export const FIRST_PART = 2;
export const MIDDLE_PART = 4;
export const LAST_PART = 8;
export const NAME = 16;
export const ANY_PART = FIRST_PART | MIDDLE_PART | LAST_PART;

/** The same places, as lexicon.json names them. */
export const ROLES = { alone: ALONE, first: FIRST_PART, middle: MIDDLE_PART, last: LAST_PART };

/** Makes a lemma of a word: take off so many letters at its end, add these, take off so many at its start. */
export type LemmaRewrite = [cut: number, add: string, cutAtStart?: number];

/** An analysis is stated relative to its word, so that thousands of words share it. Some sources give no lemma. */
export type Analysis = [traits: number, rewrite?: LemmaRewrite];

export function rewriteOf(word: string, lemma: string): LemmaRewrite {
  let shared = 0;
  while (shared < word.length && word[shared] === lemma[shared]) shared++;
  return [word.length - shared, lemma.slice(shared)];
}

export function applyRewrite(word: string, [cut, add, cutAtStart = 0]: LemmaRewrite): string {
  return (word.slice(0, word.length - cut) + add).slice(cutAtStart);
}
