import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { indexPaths } from "../../../indexer/build/index-paths.js";
import { NormaliserPool } from "../../../indexer/build/normaliser-pool.js";
import { removeDocuments } from "../../../indexer/build/remove.js";
import { PACKAGE_ROOT } from "../../../indexer/paths.js";
import { countedForm } from "../../../indexer/spelling/damage/word-model.js";
import { loadNormaliser } from "../../../indexer/spelling/load.js";
import { BLOCK } from "../../../indexer/store/codec.js";
import { closeIndex, openIndex } from "../../../indexer/store/database.js";
import { indexed, tinyPack } from "../../support/corpus.js";
import { damaged, prose, USUAL } from "../../support/damage.js";
import { connected } from "../../support/engines/indexes.js";
import { scratch } from "../../support/files.js";

/** Confusions are learned from rare words, which the sentences above lack. */
const VARIED = ["1588-sermon", "1665-newsletter", "1719-essay"]
  .map((name) => readFileSync(join(PACKAGE_ROOT, `data/sample/en/${name}.txt`), "utf8"))
  .join("\n");
const ENGLISH = { lang: "en" };
const ODD = { o: "x", n: "q", e: "z" };

const rows = ({ corpus }, select) => corpus.read(({ db }) => db.prepare(select).raw().all());
const qualities = async (index) => Object.fromEntries(await rows(index, "SELECT name, quality FROM documents"));

const contents = (index) =>
  Promise.all(
    [
      "SELECT form, width, damage, count, in_lower_case, as_name FROM forms ORDER BY 1, 2, 3",
      "SELECT forms.form, damage, modern, p, origin FROM forms LEFT JOIN readings ON readings.form = id ORDER BY 1, 2, rank",
      "SELECT sum(count) FROM postings",
      "SELECT name, quality FROM documents ORDER BY 1",
    ].map((select) => rows(index, select)),
  );

describe("reading through damage", () => {
  test("finds wrong letters, digits, signs, splits and joins, with old spelling and inside phrases", async () => {
    const line = "tbe k1ngdorne of the que$en. our fri end and the hea. uen. they havecome ofthe voy-agc.";
    const { hits } = await indexed({ "a.txt": `${prose(120, USUAL)}\n${line}` });
    expect(await hits("the kingdom of the queen")).toEqual(["tbe k1ngdorne of the que$en"]);
    expect(await hits("our friend and the heaven")).toEqual(["our fri end and the hea. uen"]);
    expect(await hits("they have come of the voyage")).toEqual(["they havecome ofthe voy-agc"]);
    expect(await hits("kingdom")).toHaveLength(21);
  });

  test("stores the old spelling that a form stands for, and the reason", async () => {
    const index = await indexed({ "a.txt": `${prose(120, USUAL)} the kiugdome` });
    const select =
      "SELECT modern, origin, restored, why FROM readings JOIN forms ON id = readings.form WHERE plain = 'kiugdome' AND rank = 0";
    expect(await rows(index, select)).toEqual([["kingdom", "damage", "kingdome", "“u” for “n”; then e → ∅"]]);
  });

  test("learns confusions that no shape predicts", async () => {
    const last = "\nthe dzmxqstratixq";
    const untaught = await indexed({ "a.txt": damaged(VARIED, USUAL) + last }, ENGLISH);
    const taught = await indexed({ "a.txt": damaged(damaged(VARIED, ODD), USUAL, 0.2) + last }, ENGLISH);
    expect(await untaught.hits("demonstration")).toEqual([]);
    expect(await taught.hits("demonstration")).toEqual(["dzmxqstratixq"]);
  });

  test("a Latin passage is read through damage as Latin, if its document is noisy", async () => {
    const latin = "hec sunt bona ecclcsie, que michi pro gracia dorninus dedit vt in pace viuam";
    const text = (confusions) => `${damaged(VARIED, confusions)}\nThe king said, ${latin}, and they went their way.`;
    const index = await indexed({ "clean.txt": text({}), "ocr.txt": text(USUAL) }, ENGLISH);
    const found = async () =>
      (await index.search("dominus dedit")).hits
        .filter(({ damage }) => damage)
        .map(({ document, hit }) => [document, hit]);
    expect(await found()).toEqual([["ocr.txt", "dorninus dedit"]]);
    await index.index({ "more.txt": `He wrote, ${latin.replace("rn", "m")}, and no more.` }, ENGLISH);
    expect(await found()).toEqual([["ocr.txt", "dorninus dedit"]]);
  });

  test("context tells a real word from the same letters as an error", async () => {
    const phrases = "They did the same thing. He got great fame abroad. ".repeat(8);
    const text = `${damaged(VARIED.replaceAll("ſ", "s"), { s: "f", i: "1" }, 0.4)} ${phrases} They did the fame thing.`;
    const { search } = await indexed({ "a.txt": text }, ENGLISH);
    const sure = async (query) =>
      (await search(query, { match: "form", context: 1 })).hits.filter(
        ({ hit, doubtful, right }) => hit === "fame" && !doubtful && /thing|abroad/.test(right),
      );
    expect((await sure("same")).map(({ left }) => left.trim())).toEqual(["the"]);
    expect((await sure("fame")).map(({ left }) => left.trim())).toEqual(Array(8).fill("great"));
  });

  test("a clean edition in the same index gains no hit, and has the higher quality", async () => {
    const clean = `${prose(120)} the fame good friend. a king dom`;
    const [alone, mixed] = [
      await indexed({ "clean.txt": clean }),
      await indexed({ "clean.txt": clean, "ocr.txt": prose(300, USUAL) }),
    ];
    for (const query of ["same", "fame", "kingdom", "the"]) {
      const own = (await mixed.search(query)).hits.filter(({ document }) => document === "clean.txt");
      const shown = (hits) => hits.map(({ at, hit, doubtful }) => [at, hit, doubtful]);
      expect(shown(own)).toEqual(shown((await alone.search(query)).hits));
    }
    expect((await qualities(mixed))["clean.txt"]).toBeGreaterThan(0.99);
  });

  test("a document's quality is near its true share of undamaged words", async () => {
    const files = { "good.txt": prose(200, USUAL, 0.05), "bad.txt": prose(200, USUAL, 0.2) };
    const estimates = await qualities(await indexed(files));
    const truth = prose(200).split(/\s/);
    for (const [name, text] of Object.entries(files)) {
      const intact = text.split(/\s/).filter((word, at) => word === truth[at]).length / truth.length;
      expect(Math.abs(estimates[name] - intact)).toBeLessThan(0.06);
    }
  });
});

test("threads restore passages as one thread does, whatever it has decoded before", async () => {
  const lang = tinyPack(scratch());
  const normaliser = await loadNormaliser({ lang });
  const passages = prose(600, USUAL)
    .split("\n")
    .map((line, start) => {
      const tokens = line.slice(0, -1).split(" ");
      return { start, tokens, gaps: [...tokens.map(() => " "), "."] };
    });
  const words = passages.flatMap(({ tokens }) => tokens);
  const forms = [...new Set(words)]
    .map((word) => [word, words.filter((own) => own === word).length])
    .filter(([, count]) => count > 2)
    .map(([word, count]) => countedForm({ word, count, inLowerCase: count, ...normaliser.read(word, "lower")[0] }));
  const training = { forms, words: words.length, noisyWords: words.length, sample: passages.slice(0, 150) };
  const batches = Array.from({ length: 12 }, (_, at) => ({ at, passages: passages.slice(50 * at, 50 * at + 50) }));
  const restored = async (vocabulary, order) => {
    const pool = new NormaliserPool(normaliser, { lang }, vocabulary);
    onTestFinished(() => pool.close());
    const results = [];
    await pool.restore(training, order, words.length, ({ at }, own) => {
      results[at] = own;
    });
    return results;
  };
  const threaded = await restored(1e6, batches);
  expect(threaded[11].flatMap(({ findings }) => findings).map(({ damage }) => damage)).toContain("the:0.95");
  expect(await restored(1, batches.toReversed())).toEqual(threaded);
});

test.each(["korp", "blacklab"])("the word list of %s is read through damage", async (kind) => {
  // With no context, a lost space is believed only in a list that shows several.
  const joins = "andthe tothe inthe theking thequeen havecome willcome forour themen thesame";
  const tokens = `${prose(200, USUAL)} ${joins} kiugdome ofthe`.split(/[\s.]+/);
  const index = await connected(kind, [{ id: "a", tokens }]);
  onTestFinished(index.close);
  expect(await index.hits("kingdom of the")).toEqual(["kiugdome ofthe"]);
  expect((await index.hits("queen")).length).toBe(35);
});

describe("keeping an index of recognised text", () => {
  test("adding and removing noisy texts leaves what a fresh index holds", async () => {
    const files = { "a.txt": prose(150, USUAL), "b.txt": `${prose(150, { n: "u", e: "c", i: "1" })} the kingd ome` };
    const index = await indexed({ "a.txt": files["a.txt"] }, { segmentPositions: BLOCK });
    const before = await contents(index);
    await index.index(files, { segmentPositions: BLOCK });
    expect(await contents(index)).toEqual(await contents(await indexed(files)));
    await removeDocuments(index.db, ["b.txt"], index.reporter);
    expect(await contents(index)).toEqual(before);
  });

  test("a small addition is read with what the collection has taught", async () => {
    const index = await indexed({ "a.txt": damaged(damaged(VARIED, ODD), USUAL, 0.2) }, ENGLISH);
    await index.index({ "b.txt": "the k1ng saw the dzmxqstratixq of his fr1end" }, ENGLISH);
    expect(await index.hits("king saw the demonstration")).toEqual(["k1ng saw the dzmxqstratixq"]);
  });

  test("whatever the damage, the text is kept exactly and every word is still found as it is spelt", async () => {
    const piece = fc.constantFrom(
      "tbe",
      "k1ng",
      "Que",
      "en",
      "ofthe",
      "fr1end",
      "KING",
      "king-\ndorne",
      "ſca",
      "5",
      "é",
      "𝔞",
    );
    const gap = fc.constantFrom(" ", " ", ". ", "-", "- ", "$", "~ ", " ®", "\n\n", "", "'");
    const text = fc
      .array(fc.tuple(piece, gap), { maxLength: 25 })
      .map((pairs) => `k1ng, fr1end, ${pairs.flat().join("")} end`);
    await fc.assert(
      fc.asyncProperty(text, async (content) => {
        const index = await indexed({ "a.txt": content });
        const [{ hits }, spellings] = [
          await index.search("k1ng", { match: "exact", context: 100, limit: 1 }),
          await rows(index, "SELECT plain, sum(count) FROM forms WHERE width = 1 AND pieces = '' GROUP BY 1"),
        ];
        expect(hits[0].hit + hits[0].right).toBe(content);
        for (const [spelling, count] of spellings.filter(([own]) => /^\w+$/.test(own)))
          expect((await index.search(spelling, { match: "exact" })).total).toBeGreaterThanOrEqual(count);
        expect(await rows(index, "SELECT form FROM forms WHERE id NOT IN (SELECT form FROM readings)")).toEqual([]);
      }),
      { numRuns: 15 },
    );
  });

  test("an index of format 1 is examined by the next run, and keeps the user's work", async () => {
    const saved = gunzipSync(readFileSync(join(PACKAGE_ROOT, "test/indexer/store/fixtures/format-1.db.gz")));
    const folder = scratch({ "old.db": saved, "new.txt": "They loue her." });
    const read = (select) => {
      const db = openIndex(join(folder, "old.db"));
      const found = db.prepare(select).raw().all();
      closeIndex(db);
      return found;
    };
    const work = () => ["stars", "corrections", "places"].map((table) => read(`SELECT * FROM ${table}`));
    const before = work();
    expect(read("SELECT count(quality) FROM documents")).toEqual([[0]]);
    await indexPaths(
      [join(folder, "new.txt")],
      { db: join(folder, "old.db"), lang: "en" },
      { notify() {}, progress() {} },
    );
    expect(read("SELECT count(quality) FROM documents")).toEqual([[4]]);
    expect(work()).toEqual(before);
  });
});
