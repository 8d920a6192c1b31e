import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { correct } from "../../../server/annotations/corrections.js";
import { logLikelihood } from "../../../server/results/keywords.js";
import { indexed, tei } from "../../support/corpus.js";
import { olim } from "../../support/olim.js";

const FILES = {
  "a.txt": "The kyng loueth the sea, and the kings loue the sea. We see the sea.",
  "b.txt": "The sea and the voyage.",
  "c.txt": "The queen and her friend love the king, and the queen is true.",
  "d.txt": "The man and his friend.",
};
const SHEET = "file,date,author\na,1600,A\nb,1610,A\nc,1650,B\nd,1700,C";
const listed = ({ words }) => words.map(({ word, count }) => `${word} ${count}`);

describe("a word list", () => {
  test("merges spellings by lemma and by modern form, and pages", async () => {
    const { ask } = await indexed(FILES, { sheet: SHEET });
    const list = async (by) => listed(await ask("words", { by, where: "document=a.txt" }));
    expect(await list("lemma")).toEqual(["the 5", "sea 3", "king 2", "love 2", "and 1", "see 1", "we 1"]);
    expect(await list("modern")).toEqual(expect.arrayContaining(["king 1", "kings 1", "love 1", "loves 1"]));
    expect(await list("form")).toEqual(expect.arrayContaining(["kyng 1", "loue 1"]));
    const page = await ask("words", { offset: 1, limit: 2 });
    expect([page.runningWords, listed(page)]).toEqual([38, ["and 5", "sea 4"]]);
    expect(await ask("words", { offset: 999 })).toMatchObject({ total: page.total, words: [] });
  });

  test("follows a correction", async () => {
    const index = await indexed({ "a.txt": "loue luf luf" });
    await correct(index.corpus, { form: "luf", modern: "love", verdict: "confirm" });
    expect(listed(await index.ask("words", {}))).toEqual(["love 3"]);
    expect(await index.hits("love", { listed: "lemma" })).toEqual(["loue", "luf", "luf"]);
  });

  test("counts every word once, and each count opens exactly its lines", async () => {
    const word = fc.constantFrom(
      "loue",
      "Love",
      "loueth",
      "my",
      "selfe",
      "tis",
      "bee",
      "&",
      "ſea-coast",
      "kyn-\ng",
      "OR",
    );
    const text = (seed) => fc.sample(word, { seed, numRuns: 700 }).join(" ");
    const files = { "a.txt": text(1), "b.txt": text(2), "c.xml": tei("<p>We loue<note>the bee</note> him</p>") };
    const index = await indexed(files);
    for (const by of ["lemma", "modern", "form"]) {
      for (const where of [[], ["document=b.txt"], ["document=a.txt", "document=c.xml"]]) {
        const { words, runningWords } = await index.ask("words", { by, where });
        expect(runningWords).toBe((await index.search("*", { where, limit: 0 })).total);
        for (const { word, count } of words)
          expect([word, (await index.search(word, { where, listed: by, limit: 1 })).total]).toEqual([word, count]);
      }
    }
  });
});

describe("keywords", () => {
  test("are the words that the chosen texts use more, with effect size and spread", async () => {
    const { ask } = await indexed(FILES, { sheet: SHEET });
    const { words, ...sets } = await ask("keywords", { where: "author=A" });
    expect(sets).toMatchObject({ texts: 2, runningWords: 20, otherTexts: 2, otherWords: 18 });
    expect(words[0]).toMatchObject({ word: "sea", count: 4, texts: 2, otherCount: 0, logRatio: 2.85 });
    expect(words.map(({ word }) => word)).not.toContain("queen");
    expect(listed(await ask("keywords", { where: "author=A", "min-texts": 2 }))).toEqual(["sea 4", "the 7"]);
  });

  test("can be against another set, which never holds a chosen text", async () => {
    const { ask } = await indexed(FILES, { sheet: SHEET });
    const keywords = await ask("keywords", { where: "author=B", "against-from": 1640 });
    expect([keywords.otherTexts, keywords.otherWords, keywords.words[0].word]).toEqual([1, 5, "queen"]);
    const alone = await ask("keywords", { where: "author=B", against: "author=B" });
    expect(alone).toMatchObject({ words: [], notices: ["No other text is left to compare with."] });
    await expect(ask("keywords", {})).rejects.toThrow(/Choose some/);
  });

  test("are scored by the log-likelihood of the whole table", () => {
    // 2 × (30 ln(30/20) + 70 ln(70/80) + 10 ln(10/20) + 90 ln(90/80))
    expect(logLikelihood(30, 100, 10, 100)).toBeCloseTo(12.9715, 3);
    expect(logLikelihood(5, 50, 10, 100)).toBeCloseTo(0, 9);
  });
});

test("both are commands", async () => {
  const { db } = await indexed(FILES, { sheet: SHEET });
  const run = (...args) => olim([...args, "--db", db, "--limit", "1", "--format", "tsv"]).stdout;
  expect(run("words", "--by", "form", "--to", "1600")).toMatch(/word\tcount\tper_million\r?\nthe\t5\t333333.3/);
  expect(run("keywords", "--where", "author=B", "--against", "author=A")).toMatch(/\nqueen\t2\t/);
});
