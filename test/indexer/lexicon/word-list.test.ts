import { expect, test } from "vitest";
import { acceptsWord } from "../../../indexer/lexicon/lexicon.js";
import { lexiconOfWords } from "../../../indexer/lexicon/word-list.js";

test("words keep their lemmas, counts and capitals, and the commoner lemma comes first", () => {
  const lexicon = lexiconOfWords([
    { word: "saw", count: 1 },
    { word: "saw", lemma: "see" },
    { word: "see", count: 3 },
    { word: "Rome" },
    { word: "O’er" },
  ]);
  expect(lexicon.entries("saw").map(({ lemma }) => lemma)).toEqual(["see", "saw"]);
  expect(lexicon.entries("rome")).toEqual([{ lemma: "rome", name: true, boundaries: 0 }]);
  expect([lexicon.frequency("see"), lexicon.frequency("rome")]).toEqual([750_000, 0]);
  expect(["o'er", "sa", "saws", ""].map((word) => acceptsWord(lexicon, word))).toEqual([true, false, false, false]);
});

test("the fingerprint follows the contents", () => {
  const of = (count) => lexiconOfWords([{ word: "a", count }]).fingerprint;
  expect(of(1)).toBe(of(1));
  expect(of(1)).not.toBe(of(2));
});

test("no words, and an endless one, make an empty lexicon", () => {
  for (const words of [[], [{ word: "a".repeat(100_000), count: 1 }]]) {
    const lexicon = lexiconOfWords(words);
    expect([acceptsWord(lexicon, "a"), lexicon.entries("a"), lexicon.guessLemmas("a")]).toEqual([false, [], []]);
  }
});
