import { seededRandom } from "../../../indexer/learn/random.js";

/** An invented language whose old spelling has w for v, y for i after a consonant at the end, and ck for k. */
const random = seededRandom(7);
const pick = (items) => items[Math.floor(random() * items.length)];
const syllable = () => pick([..."bdklmnprstv"]) + pick([..."aeiou"]);

export const WORDS = [...new Set(Array.from({ length: 700 }, () => syllable() + syllable() + syllable()))];
export const [TAUGHT, NEW] = [WORDS.slice(0, 200), WORDS.slice(200)];

export const oldSpelling = (word) => word.replaceAll("v", "w").replace(/i$/, "y").replaceAll("k", "ck");

/** "ho" is "hó" after "na" and "ho" elsewhere; "tho day" is one word today, and "tis" two. */
export function sentencePairs(count) {
  const draw = seededRandom(count);
  const word = () => TAUGHT[Math.floor(draw() * TAUGHT.length)];
  const specials = [
    ["na ho", "na hó"],
    ["le ho", "le ho"],
    ["tho day", "today"],
    ["tis", "it is"],
    ["&", "and"],
  ];
  return Array.from({ length: count }, (_, at) => {
    const [before, after] = [`${word()} ${word()}`, `${word()} ${word()}`];
    const [old, modern] = specials[at % specials.length];
    return [`${oldSpelling(before)} ${old} ${oldSpelling(after)}.`, `${before} ${modern} ${after}.`];
  });
}

export const wordPairs = (words) => words.map((word) => [oldSpelling(word), word]);
export const tsv = (pairs) => pairs.map((pair) => `${pair.join("\t")}\n`).join("");
export const LIST = `${WORDS.join("\n")}\n`;
