import { modernKey, withoutAccents } from "./fold.js";
import { inLatinLetters } from "./transliterate.js";

const PLAIN_LETTERS = /^[a-z]*$/;
/** The letters that a key is made of. */
const KEY_LETTERS = "bdfgklmnprst";
const ALIKE: Record<string, string> = { b: "p", p: "b", d: "t", t: "d", g: "k", k: "gs", s: "k", m: "n", n: "m" };

/** A word as names are compared: in Latin letters, with no accents, apostrophes or hyphens. */
export function bareLetters(word: string): string {
  if (PLAIN_LETTERS.test(word)) return word;
  return inLatinLetters(withoutAccents(modernKey(word))).replace(/['\s]/g, "");
}

/**
 * A phonetic key like Soundex's: a word's consonants, without h and the letters that are also vowels (j, v, w, y), and
 * with none twice in a row. It only blocks the candidates for a closer comparison. The index stores it, so a change
 * here needs a migration.
 */
export function soundKey(word: string): string {
  return bareLetters(word)
    .replace(/ph/g, "f")
    .replace(/[aeiouy]gh/g, "a")
    .replace(/sch|c(?=[eiy]|ae)|z/g, "s")
    .replace(/[cq]/g, "k")
    .replace(/x/g, "ks")
    .replace(/[aehijouvwy]/g, "")
    .replace(/(.)\1+/g, "$1");
}

/** A key and those that are one edit away. Unless `wide`, a letter is only replaced by one that sounds like it. */
export function keysNear(key: string, wide: boolean): string[] {
  const keys = new Set([key]);
  const add = (near: string): unknown => keys.add(near.replace(/(.)\1+/g, "$1"));
  for (let at = 0; at <= key.length; at++) {
    const [before, after] = [key.slice(0, at), key.slice(at + 1)];
    for (const letter of wide ? KEY_LETTERS : at === key.length ? "sdtb" : at > 0 ? "dtlsp" : "")
      add(before + letter + key.slice(at));
    if (at === key.length) break;
    add(before + after);
    for (const letter of wide ? KEY_LETTERS : (ALIKE[key[at]] ?? "")) add(before + letter + after);
    if (after) add(before + after[0] + key[at] + after.slice(1));
  }
  return [...keys];
}

/** A bit for each letter from a to z. Letters that often stand for one another share one, and e and h have none. */
const LETTER_BITS = Array.from("abkd-fg-iiklmnopkrstuuukis", (letter) =>
  letter === "-" ? 0 : 1 << (letter.charCodeAt(0) - 97),
);

/** The set of a word's `bareLetters`, as bits. */
export function letterSet(bare: string): number {
  let bits = 0;
  for (let at = 0; at < bare.length; at++) bits |= LETTER_BITS[bare.charCodeAt(at) - 97] ?? 0;
  return bits;
}

/** How many letters are in one set and not the other: a quick test that spares most words the full comparison. */
export function lettersApart(a: number, b: number): number {
  let count = 0;
  for (let bits = a ^ b; bits !== 0; bits &= bits - 1) count++;
  return count;
}
