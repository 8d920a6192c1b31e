import { expect, test } from "vitest";
import { lexiconOfWords } from "../../../indexer/lexicon/word-list.js";
import { lemmasOf, lexiconFrom } from "./support.js";

const withEndings = (words, endings) =>
  lexiconFrom(
    { words: [{ format: "list", path: "words.txt" }], lemmas: { format: "endings", path: "endings.tsv" } },
    { "words.txt": words.replaceAll(" ", "\n"), "endings.tsv": endings },
  );

test("endings are learned from the lexicon's own lemmas", () => {
  const stems = ["carr", "marr", "hurr", "worr"];
  const lexicon = lexiconOfWords(stems.flatMap((s) => [{ word: `${s}ied`, lemma: `${s}y` }, { word: `${s}y` }]));
  expect(lexicon.guessLemmas("florried")[0]).toBe("florry");
});

test("a guess that the lexicon holds beats a likelier one that it lacks", async () => {
  const lexicon = await withEndings("hope hoped", "# ending, lemma's ending, count\n-ed\t-\t30\n-ed\t-e\t10\n");
  expect(lemmasOf(lexicon, "hoped")).toEqual(["hope"]);
  expect(lexicon.guessLemmas("blorked")).toEqual(["blork", "blorke"]);
  expect(lemmasOf(lexicon, "hope")).toEqual(["hope"]);
});

test("a rewrite may go by way of another form", async () => {
  const lexicon = await withEndings("asi asjaga asjale", "-le -ga+ 9\n-st -ga+ 9\n-jaga+ -i 9\n");
  expect(lemmasOf(lexicon, "asjale")).toEqual(["asi"]);
  expect(lexicon.guessLemmas("asjast")).toEqual(["asi"]);
});

test("a rewrite that leads to itself ends, and none eats a whole word", async () => {
  const lexicon = await withEndings("ed", "- -+\n-+ -+\n-ed -ing\n");
  expect(lexicon.guessLemmas("ed")).toEqual([]);
  expect(lexicon.guessLemmas("")).toEqual([]);
});

test("a bad line is named", async () => {
  await expect(withEndings("a", "-s -\nies y\n")).rejects.toThrow(/endings\.tsv:2: write two endings/);
});
