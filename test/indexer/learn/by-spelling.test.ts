import { join } from "node:path";
import { expect, test } from "vitest";
import { scoreBySpelling } from "../../../indexer/learn/score/by-spelling.js";
import { evaluate } from "../../../indexer/learn/score/evaluate.js";
import { loadNormaliser } from "../../../indexer/spelling/load.js";
import { evaluateSearch } from "../../../server/ingest/evaluate.js";
import { tinyPack } from "../../support/corpus.js";
import { scratch } from "../../support/files.js";

const passage = (text) => ({
  text,
  labels: text.split(" ").map((pair) => ({ form: pair.split(":")[0], answers: pair.split(":").slice(1) })),
});

test("each spelling counts once, and precision is a mean over the queries", async () => {
  const gold = {
    match: "form",
    passages: ["loue:love loue:love luf:love lof:love", "loue:low king:king loue"].map(passage),
  };
  const hit = (at, printed, doubtful = false) => ({ passage: at, printed, doubtful });
  const hits = {
    love: [hit(0, "Loue"), hit(0, "loue"), hit(1, "loue", true), hit(1, "unlabelled")],
    king: [hit(1, "king")],
  };
  const scores = await scoreBySpelling(gold, {
    hits: async (query) => hits[query] ?? [],
    offers: async () => ["luf", "a", "b", "c", "d", "lof"],
  });
  expect(scores).toMatchObject({ queries: 3, spellings: 4, recall: 0.25, seen: 0.5, sure: 1 });
  expect(scores.precision).toBeCloseTo((2 / 3 + 1) / 2);
  expect(scores.missed.map(({ form, query }) => `${form} ${query}`)).toEqual(["lof love", "loue low"]);
});

async function searched(text) {
  const folder = scratch({ "gold.tsv": text });
  const choice = { lang: tinyPack(folder) };
  const { words, gold } = await evaluate(await loadNormaliser(choice), join(folder, "gold.tsv"), () => {});
  return { words, scores: await evaluateSearch(gold, choice, { notify() {}, progress() {} }) };
}

test("a file of words is indexed and searched by form", async () => {
  const { scores } = await searched("The\tthe\nkyng\tking\n\nloueth\tloves\nthe\tthe\nregina\tqueen\n");
  expect(scores).toMatchObject({ match: "form", spellings: 3, recall: 2 / 3, precision: 1 });
});

test("a file with lemmas alone is searched by lemma, and has no word scores", async () => {
  const { words, scores } = await searched("kynges\t_\tking\nloueth\t_\tlove\nthe\t_\t_\n");
  expect(words).toBeUndefined();
  expect(scores).toMatchObject({ match: "lemma", spellings: 2, seen: 1 });
});

test("a file with neither is refused", async () => {
  await expect(searched("kyng\t_\nloue\t_\n")).rejects.toThrow(/has no modern spellings/);
});
