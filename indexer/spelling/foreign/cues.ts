import { modernKey, withoutAccents } from "../../text/fold.js";
import { markersOf, packFile } from "../markers.js";

/** How strongly a word suggests a language, from 0 up; undefined if it does not look like one of its words. */
export type Cues = (word: string) => number | undefined;

/** What a marker weighs in a pack that has no cues.txt. */
const MARKER_WEIGHT = 2.5;
/** An ending counts only after so many letters. */
const MIN_STEM = 2;

const keyOf = (word: string): string => withoutAccents(modernKey(word)).replaceAll("v", "u").replaceAll("j", "i");

/** From a built-in pack's cues.txt, whose lines have a weight, a colon, and words and -endings; or from its markers. */
export function cuesOf(code: string): Cues {
  const [words, endings] = [new Map<string, number>(), new Map<string, number>()];
  for (const [, weight, items] of packFile(code, "cues.txt").matchAll(/^([\d.]+):(.*)/gm)) {
    for (const item of items.match(/\S+/g) ?? []) (item[0] === "-" ? endings : words).set(keyOf(item), Number(weight));
  }
  if (words.size + endings.size === 0) {
    const markers = markersOf(code);
    return (word) => (markers.has(word) ? MARKER_WEIGHT : 0);
  }
  const longest = Math.max(0, ...[...endings.keys()].map(({ length }) => length));
  return (word) => {
    const key = keyOf(word);
    let weight = words.get(key);
    for (let length = Math.min(longest, key.length - MIN_STEM); length > 0 && weight === undefined; length--)
      weight = endings.get(key.slice(-length));
    return weight;
  };
}
