import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { wordsIn } from "../../../indexer/text/tokenise.js";
import { ROOT, scratch } from "../../support/files.js";
import { generate, shelvesIn } from "./generate.js";
import { cutUp, readFolder } from "./source.js";
import { formsExpected } from "./writer.js";

const TOKENISER = { elision: false };
const real = await readFolder(join(ROOT, "data/sample/en"), {});

function corpus(words, seed) {
  const folder = scratch();
  const { books } = generate(cutUp(real, TOKENISER), folder, { words, seed });
  const texts = books.map(({ path }) => readFileSync(path, "utf8"));
  return { books, texts, sheet: readFileSync(shelvesIn(folder).whole.sheet, "utf8") };
}

const wordsOf = (texts) => texts.flatMap((text) => wordsIn(text.toLowerCase(), TOKENISER));
const pairsOf = (words) => words.slice(1).map((word, at) => `${words[at]} ${word}`);

describe("the benchmark's corpus", () => {
  test("is decided by its seed", () => {
    const [first, again, other] = [1, 1, 2].map((seed) => corpus(10_000, seed));
    expect(again.texts).toEqual(first.texts);
    expect(again.sheet).toBe(first.sheet);
    expect(other.texts).not.toEqual(first.texts);
  });

  test("has the words asked for, in dated books", () => {
    const { books, texts, sheet } = corpus(12_345, 1);
    expect(wordsOf(texts)).toHaveLength(12_345);
    expect(sheet.match(/^book-\d+\.txt,.*,1[5-7]\d\d$/gm)).toHaveLength(books.length);
  });

  test("has a vocabulary that grows by Heaps' law, long after the source's is used up", () => {
    const words = wordsOf(corpus(100_000, 1).texts);
    const formsIn = (length) => new Set(words.slice(0, length)).size;
    expect(formsIn(100_000)).toBeGreaterThan(3 * new Set(wordsOf([real])).size);
    for (const length of [25_000, 50_000, 100_000]) expect(formsIn(length) / formsExpected(length)).toBeCloseTo(1, 1);
  });

  test("mostly keeps the source's word order", () => {
    const known = new Set(pairsOf(wordsOf([real])));
    const pairs = pairsOf(wordsOf(corpus(50_000, 1).texts));
    expect(pairs.filter((pair) => known.has(pair)).length / pairs.length).toBeGreaterThan(0.6);
  });
});
