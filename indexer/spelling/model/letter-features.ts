import { mixHash } from "./hash.js";
import { baseOf, isVowel } from "./letter-prior.js";

/** The features of a letter in its word, as hashes. Model files depend on every detail here. */

/** How many letters a window takes in on the left and on the right. */
const LETTER_WINDOWS = [0, 1, 2, 3, 4].flatMap((left) =>
  [0, 1, 2, 3, 4].filter((right) => left + right <= 4 || left === right).map((right) => [left, right]),
);
// biome-ignore format: a table
const BASE_WINDOWS = [[1, 0], [0, 1], [1, 1], [2, 0], [0, 2], [2, 2], [5, 1], [1, 5]];
// biome-ignore format: a table
const SHAPE_WINDOWS = [[1, 1], [0, 2], [2, 2], [0, 4]];
const LONE_OFFSETS = [-3, -2, 2, 3];
const PADDING = 5;
/** The word's other letters hint at the scribe's habits and at vowel harmony. */
const FAR_LETTERS = 12;

export const MAX_FEATURES =
  LETTER_WINDOWS.length + BASE_WINDOWS.length + SHAPE_WINDOWS.length + LONE_OFFSETS.length + FAR_LETTERS + 4;

/** For each letter, MAX_FEATURES cells of which the first `used` are filled. */
export interface WordFeatures {
  hashes: Int32Array;
  used: number;
}

function padded(word: string, codeOf: (letter: string) => number): number[] {
  const codes = new Array<number>(word.length + 2 * PADDING).fill(0);
  for (let at = 0; at < word.length; at++) codes[at + PADDING] = codeOf(word[at]);
  return codes;
}

export function windowFeatures(word: string): WordFeatures {
  const letters = padded(word, (letter) => letter.charCodeAt(0));
  const layers: [number[], number[][]][] = [
    [letters, LETTER_WINDOWS],
    [padded(word, (letter) => baseOf(letter).charCodeAt(0) || 1), BASE_WINDOWS],
    [padded(word, (letter) => (isVowel(letter) ? 1 : 2)), SHAPE_WINDOWS],
  ];
  const end = PADDING + word.length;
  const far = [...new Set(letters.slice(PADDING, end))].slice(0, FAR_LETTERS);
  const hashes = new Int32Array(word.length * MAX_FEATURES);
  let used = 0;
  for (let at = PADDING; at < end; at++) {
    const first = (at - PADDING) * MAX_FEATURES;
    const seed = mixHash(0x1550, letters[at]);
    used = 0;
    for (const [codes, windows] of layers) {
      for (const window of windows) {
        let hash = mixHash(seed, used);
        for (let next = at - window[0]; next <= at + window[1]; next++) hash = mixHash(hash, codes[next]);
        hashes[first + used++] = hash;
      }
    }
    const add = (value: number): void => {
      hashes[first + used] = mixHash(mixHash(seed, used), value);
      used++;
    };
    for (const offset of LONE_OFFSETS) add(letters[at + offset]);
    add(Math.min(end - at, 7));
    add(Math.min(at - PADDING, 4) * 16 + Math.min(end - at, 4));
    add(mixHash(mixHash(letters[end - 1], letters[end - 2]), Math.min(end - at, 6)));
    add(Number(letters[at] === letters[at - 1]) + 2 * Number(letters[at] === letters[at + 1]));
    for (const letter of far) hashes[first + used++] = mixHash(~seed, letter);
  }
  return { hashes, used };
}
