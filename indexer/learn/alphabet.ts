import { tally } from "./examples.js";

/** A rarer letter is taken for a stray from another language. */
const MIN_LETTER_SHARE = 0.0002;

export function alphabetOf(words: string[]): string {
  const letters = words.flatMap((word) => word.split("").map((letter) => ({ letter })));
  return tally(letters, ({ letter }) => letter)
    .filter(({ letter, count }) => /\p{L}/u.test(letter) && count >= letters.length * MIN_LETTER_SHARE)
    .map(({ letter }) => letter)
    .sort()
    .join("");
}
