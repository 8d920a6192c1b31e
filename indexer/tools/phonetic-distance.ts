import type { EditCost } from "../text/align-letters.js";
import { withoutAccents } from "../text/fold.js";

/**
 * The distance between letters, by how their sounds are made (after Koskenniemi and Kuutti).
 * A letter may have several sounds, and the nearest counts. Letters of other scripts are all equally far apart.
 */

/** Height from 0 (close) to 2 (open), backness, rounding. */
const VOWELS: Record<string, number[]> = {
  iyj: [0, 0, 0],
  yü: [0, 0, 1],
  uvwó: [0, 1, 1],
  eęæ: [1, 0, 0],
  öøœ: [1, 0, 1],
  õ: [1, 1, 0],
  oåą: [1, 1, 1],
  äæ: [2, 0, 0],
  a: [2, 1, 0],
};

/** Place from 0 (lips) to 3 (throat), voice, manner. */
const CONSONANTS: Record<string, [number, number, string]> = {
  p: [0, 0, "stop"],
  b: [0, 1, "stop"],
  m: [0, 1, "nasal"],
  f: [0, 0, "fricative"],
  vw: [0, 1, "fricative"],
  t: [1, 0, "stop"],
  d: [1, 1, "stop"],
  n: [1, 1, "nasal"],
  þ: [1, 0, "fricative"],
  ð: [1, 1, "fricative"],
  scxzßç: [1, 0, "sibilant"],
  z: [1, 1, "sibilant"],
  l: [1, 1, "lateral"],
  r: [1, 1, "trill"],
  kcqx: [2, 0, "stop"],
  g: [2, 1, "stop"],
  jy: [2, 1, "approximant"],
  h: [3, 0, "fricative"],
};

const GAP_COST = 3;
const DOUBLING_COST = 2;
/** Between different letters, even if they can spell one sound. */
const MIN_DISTANCE = 0.5;
const UNKNOWN_DISTANCE = 3;
/** More than dropping one and adding the other, so a vowel never pairs with a consonant. */
const VOWEL_CONSONANT_DISTANCE = 2 * GAP_COST + 1;
const APOSTROPHE_FOR_LETTER = 2.5;

function soundsOf<Sound>(letter: string, sounds: Record<string, Sound>): Sound[] {
  const spelt = (by: string): Sound[] => Object.keys(sounds).flatMap((key) => (key.includes(by) ? [sounds[key]] : []));
  return spelt(letter).length > 0 ? spelt(letter) : spelt(withoutAccents(letter) || letter);
}

function between(a: string, b: string): number {
  if (withoutAccents(a) === withoutAccents(b)) return MIN_DISTANCE;
  if (a === "'" || b === "'") return APOSTROPHE_FOR_LETTER;
  if (!/\p{L}/u.test(a) || !/\p{L}/u.test(b)) return /\p{L}/u.test(a + b) ? VOWEL_CONSONANT_DISTANCE : UNKNOWN_DISTANCE;
  const distances = [VOWELS, CONSONANTS].flatMap((sounds: Record<string, (number | string)[]>) =>
    soundsOf(a, sounds).flatMap((x) =>
      soundsOf(b, sounds).map((y) => Math.abs(+x[0] - +y[0]) + +(x[1] !== y[1]) + +(x[2] !== y[2])),
    ),
  );
  if (distances.length > 0) return Math.max(MIN_DISTANCE, Math.min(...distances));
  const isKnown = (letter: string): boolean =>
    soundsOf(letter, VOWELS).length + soundsOf(letter, CONSONANTS).length > 0;
  return isKnown(a) && isKnown(b) ? VOWEL_CONSONANT_DISTANCE : UNKNOWN_DISTANCE;
}

const cache = new Map<string, number>();

export const phoneticDistance: EditCost = (old, modern, before) => {
  if (old === modern) return 0;
  if (old === "" || modern === "") return old + modern === before ? DOUBLING_COST : GAP_COST;
  if (!cache.has(old + modern)) cache.set(old + modern, between(old, modern));
  return cache.get(old + modern) as number;
};
