import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { readTrainingData } from "../../../indexer/learn/material.js";
import { evaluate } from "../../../indexer/learn/score/evaluate.js";
import { train } from "../../../indexer/learn/train.js";
import { moderniser, modernText } from "../../../indexer/modernise/stretches.js";
import { loadNormaliser } from "../../../indexer/spelling/load.js";
import { decodeContainer } from "../../../indexer/spelling/model/container.js";
import { encodeModel } from "../../../indexer/spelling/model/file.js";
import type { Normaliser } from "../../../indexer/spelling/normaliser.js";
import { sentenceReader } from "../../../indexer/spelling/sentence.js";
import { scratch, writeFiles } from "../../support/files.js";
import { writePack } from "../../support/pack.js";
import { LIST, NEW, oldSpelling, sentencePairs, TAUGHT, tsv, WORDS, wordPairs } from "./invented.js";

const quiet = () => {};

async function trained(folder, files, { lang, weightsOnly, out = join(folder, "model") } = {}) {
  writeFiles(folder, files);
  const path = (name) => (name in files ? [join(folder, name)] : []);
  const sources = { pairs: path("pairs.tsv"), text: path("old.txt"), lexicon: path("list.txt")[0], lang };
  writeFileSync(out, encodeModel(train(await readTrainingData(sources, quiet), { weightsOnly })));
  return out;
}

const best = (normaliser, form) => normaliser.read(form, "lower")[0];
const accuracy = (normaliser, words) =>
  words.filter((word) => best(normaliser, oldSpelling(word)).modern === word).length / words.length;
const CHANGED = NEW.filter((word) => oldSpelling(word) !== word);

describe("a model of parallel sentences", () => {
  const folder = mkdtempSync(join(tmpdir(), "olim-test-"));
  const files = { "pairs.tsv": tsv(sentencePairs(200)), "list.txt": LIST };
  let normaliser: Normaliser;
  beforeAll(async () => {
    normaliser = await loadNormaliser({ model: await trained(folder, files) });
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test("reads forms that it never saw", () => {
    expect(accuracy(normaliser, CHANGED)).toBeGreaterThan(0.98);
  });

  test("says where a reading came from, and whether anything vouches for it", () => {
    const word = CHANGED.find((candidate) => /^v[^vk]*[^i]$/.test(candidate));
    expect(best(normaliser, oldSpelling(word))).toMatchObject({ modern: word, origin: "model", why: "w → v" });
    expect(
      best(
        normaliser,
        NEW.find((other) => oldSpelling(other) === other),
      ).origin,
    ).toBe("modern");
    expect(best(normaliser, "wawawawa")).toMatchObject({ modern: "vavavava", origin: "guess" });
    expect(best(normaliser, "1642")).toMatchObject({ modern: "1642", origin: "numeral" });
  });

  test("keeps both readings of an ambiguous form for search, and lets context choose", () => {
    expect(
      normaliser
        .read("ho", "lower")
        .map(({ modern }) => modern)
        .sort(),
    ).toEqual(["ho", "hó"]);
    const read = sentenceReader(normaliser);
    expect(read(["dada", "na", "ho", "dada"])[2][0].modern).toBe("hó");
    expect(read(["dada", "le", "ho", "dada"])[2][0].modern).toBe("ho");
  });

  test("joins and splits words", () => {
    expect(modernText(moderniser(normaliser).segments("Tis tho day, & na ho."))).toBe("It is today, and na hó.");
  });

  test.each(["x", "ꝑꝑ", "𐌰𐌱", "a".repeat(64), "w".repeat(65), "-", "e\u0304\u0304"])("gives %s a reading", (form) => {
    const readings = normaliser.read(form, "lower");
    expect(readings[0].modern).not.toBe("");
    expect(readings[0].p).toBeGreaterThan(0);
    expect(readings.reduce((sum, { p }) => sum + p, 0)).toBeLessThan(1.0001);
  });

  test("is scored beside doing nothing", async () => {
    const gold = [...wordPairs(CHANGED.slice(0, 3)), ["le", "le"], ["tis", "tis"]];
    const { words: result } = await evaluate(normaliser, join(scratch({ gold: tsv(gold) }), "gold"), quiet);
    expect(result).toMatchObject({ words: 5, unseenWords: 3, errors: [{ form: "tis", given: "it is", count: 1 }] });
    expect(result.scores).toMatchObject({ accuracy: 0.8, unseenAccuracy: 1, precision: 0.75, overModified: 0.2 });
    expect(result.baseline).toMatchObject({ accuracy: 0.4, unseenAccuracy: 0, underModified: 0.6, searchRecall: 0 });
  });

  test("comes out the same every time", async () => {
    expect(readFileSync(await trained(scratch(), files)).equals(readFileSync(join(folder, "model")))).toBe(true);
  });
});

test("old text and a word list are enough", async () => {
  const text = WORDS.slice(0, 300).map(oldSpelling).join(" ");
  const normaliser = await loadNormaliser({ model: await trained(scratch(), { "old.txt": text, "list.txt": LIST }) });
  expect(accuracy(normaliser, CHANGED.slice(-100))).toBeGreaterThan(0.95);
  expect(best(normaliser, "wackawacky").modern).toBe("vakavaki");
});

test("one pair is enough", async () => {
  const normaliser = await loadNormaliser({ model: await trained(scratch(), { "pairs.tsv": "vnto\tunto\n" }) });
  expect(best(normaliser, "vnto").modern).toBe("unto");
});

describe("a model on a pack", () => {
  const rules = "q -> b\nword sayd = said [say]\nword hath = has\n";
  const words = `${WORDS.join(" ")} said has zebra:equid zeta`;
  const pairs = tsv([...wordPairs(TAUGHT), ["sayd", "sad"], ...Array(12).fill(["hath", "hath"])]);

  test("adds to the rules, and overrules an exception only on good evidence", async () => {
    const folder = scratch();
    const lang = writePack(folder, "base", rules, words);
    const normaliser = await loadNormaliser({ model: await trained(folder, { "pairs.tsv": pairs }, { lang }) });
    expect(accuracy(normaliser, CHANGED.slice(0, 50))).toBeGreaterThan(0.95);
    expect(normaliser.read("zeqra", "lower")).toContainEqual(
      expect.objectContaining({ modern: "zebra", lemmas: [["equid"]] }),
    );
    expect(best(normaliser, "sayd")).toMatchObject({ modern: "said", origin: "exception" });
    expect(best(normaliser, "hath").modern).toBe("hath");
  });

  test("may lie in the pack without its examples, and yields to a pack that extends it", async () => {
    const folder = scratch();
    const lang = writePack(folder, "base", rules, words);
    const out = join(lang, "model.olim");
    await trained(folder, { "pairs.tsv": pairs }, { lang, out, weightsOnly: true });
    const [word, other] = TAUGHT.filter((candidate) => oldSpelling(candidate) !== candidate);
    expect(JSON.stringify(decodeContainer(readFileSync(out), "").content.pairs)).toBe("[]");
    expect(best(await loadNormaliser({ lang }), oldSpelling(word)).modern).toBe(word);

    const own = `word hath = has\n${oldSpelling(word)} -> zeta\n`;
    writeFiles(folder, { "own/pack.json": '{"extends": "../base"}', "own/own.rules": own });
    const extended = await loadNormaliser({ lang: join(folder, "own") });
    expect(best(extended, oldSpelling(word)).modern).toBe("zeta");
    expect(best(extended, "hath").modern).toBe("has");
    expect(best(extended, oldSpelling(other)).modern).toBe(other);
  });
});
