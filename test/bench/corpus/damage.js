// Damage like a real recogniser's, drawn from lines that it misread.
import { readFileSync } from "node:fs";
import { alignLetters } from "../../../dist/indexer/text/align-letters.js";
import { pick, seeded } from "./random.js";

const MAX_LINE = 300;

/** For each true word of a line, with the space after it, what each of its characters became. */
function outcomesOf(seen, truth) {
  const words = [[]];
  let last = ["", ""];
  for (const [observed, letter] of alignLetters(seen, truth, (a, b) => Number(a !== b)).columns) {
    if (letter === "") {
      last[1] += observed;
      continue;
    }
    last = [letter, observed];
    words.at(-1).push(last);
    if (letter === " ") words.push([]);
  }
  return words;
}

/**
 * From a file of recognised lines, each with a tab and the true line, gives a function that damages a text. As large a
 * share of the words is struck as in the file, and their characters fare as those of its struck words do.
 */
export function damager(file, seed) {
  const outcomes = new Map();
  let [words, struck] = [0, 0];
  for (const [seen, truth] of readFileSync(file, "utf8")
    .split("\n")
    .map((line) => line.split("\t"))) {
    if (!truth || truth.length > MAX_LINE) continue;
    for (const word of outcomesOf(seen, truth)) {
      words++;
      if (word.every(([letter, observed]) => letter === observed)) continue;
      struck++;
      for (const [letter, observed] of word)
        if (!outcomes.get(letter)?.push(observed)) outcomes.set(letter, [observed]);
    }
  }
  const random = seeded(seed);
  const strike = (word) =>
    [...word].map((letter) => (outcomes.has(letter) ? pick(outcomes.get(letter), random) : letter)).join("");
  return (text) => text.replace(/\S+ ?/g, (word) => (random() < struck / words ? strike(word) : word));
}
