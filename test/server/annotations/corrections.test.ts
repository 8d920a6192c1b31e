import { rmSync } from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { correct, undo } from "../../../server/annotations/corrections.js";
import { correctionsTable, importCorrections, trainingPairs } from "../../../server/annotations/corrections-file.js";
import { star } from "../../../server/annotations/stars.js";
import { writeTable } from "../../../server/results/write-table.js";
import { indexed } from "../../support/corpus.js";

const TEXT = "we will bee true - and the bee was in the king-\ndome of my selfe, luf";
const theInsect = { form: "bee", verdict: "confirm", modern: "bee", anchor: { document: "a.txt", at: 6, width: 1 } };
const places = async (index, q, parameters) =>
  (await index.search(q, { match: "form", ...parameters })).hits.map(({ at }) => at);

test("a reading can be added, confirmed and rejected, at once, and each step undone", async () => {
  const index = await indexed({ "a.txt": TEXT });
  const added = await correct(index.corpus, { form: "Luf", verdict: "add", modern: "loves" });
  expect(await index.hits("love|lov*")).toEqual(["luf"]);
  undo(index.corpus, added);
  expect(await index.hits("love")).toEqual([]);

  await correct(index.corpus, { form: "bee", verdict: "confirm", modern: "bee" });
  expect((await index.search("be", { match: "form" })).hits.map(({ doubtful }) => doubtful)).toEqual([true, true]);
  const rejected = await correct(index.corpus, { form: "bee", verdict: "reject", modern: "be" });
  expect(await places(index, "be")).toEqual([]);
  undo(index.corpus, rejected);
  expect(await places(index, "be")).toEqual([2, 6]);

  await correct(index.corpus, { form: "my selfe", verdict: "reject", modern: "myself" });
  expect([await index.hits("myself"), await index.hits("self")]).toEqual([[], ["selfe"]]);
});

test("one occurrence can be corrected apart from the others", async () => {
  const index = await indexed({ "a.txt": TEXT });
  await correct(index.corpus, theInsect);
  expect([await places(index, "be"), await places(index, "the be")]).toEqual([[2], []]);
  expect([await places(index, "bee"), await places(index, "bee", { "hide-doubtful": 1 })]).toEqual([[2, 6], [6]]);
  await expect(correct(index.corpus, { ...theInsect, anchor: { ...theInsect.anchor, at: 0 } })).rejects.toThrow(
    /has "we", not "bee"/,
  );
});

test("corrections and stars follow their words through edits, removal and return", async () => {
  const index = await indexed({ "a.txt": TEXT, "b.txt": "other" });
  await correct(index.corpus, theInsect);
  await star(index.corpus, theInsect.anchor, "an insect");
  await index.index({ "a.txt": `the bee came. ${TEXT}` });
  expect(await places(index, "be")).toEqual([1, 5]);

  rmSync(join(index.texts, "a.txt"));
  await index.index({}, { prune: true });
  expect(index.remarks.at(-1)).toMatch(/stars and corrections.*kept/);
  await index.index({ "a.txt": TEXT });
  expect(await places(index, "be")).toEqual([2]);
  expect((await index.search("bee", { starred: 1 })).hits).toMatchObject([{ at: 6, note: "an insect" }]);
});

test("corrections pass through a TSV file to another index, and to training", async () => {
  const [from, to] = [await indexed({ "a.txt": TEXT }), await indexed({ "a.txt": `so ${TEXT}` })];
  await correct(from.corpus, theInsect);
  await correct(from.corpus, { form: "luf", verdict: "add", modern: "love" });
  const output = new PassThrough();
  await from.corpus.read((snapshot) => writeTable(correctionsTable(snapshot), "tsv", output));
  const file = await text(output.end());

  for (const _ of [1, 2]) expect(await importCorrections(to.corpus, file)).toEqual({ imported: 2, lost: 0 });
  expect((await to.ask("corrections", {})).corrections).toHaveLength(2);
  expect([await places(to, "be"), await to.hits("love")]).toEqual([[3], ["luf"]]);
  expect(await to.corpus.read(trainingPairs)).toBe("bee\tbee\n\nluf\tlove\n\n");
});

test("a file with a wrong row imports nothing, and names the row", async () => {
  const index = await indexed({ "a.txt": TEXT });
  await expect(importCorrections(index.corpus, "Form;Modern;Verdict\nluf;love;\nbee;be;maybe")).rejects.toThrow(
    /^Line 3: .*"maybe"/,
  );
  await expect(importCorrections(index.corpus, "luf\tlove")).rejects.toThrow(/header row/);
  expect(await index.hits("love")).toEqual([]);
});

test("the review list has frequent, doubtful forms first, and loses those that are corrected", async () => {
  const index = await indexed({ "a.txt": `${"bee ".repeat(30)} luf luf xyzzy loue` });
  const listed = async () => (await index.ask("review", {})).forms.map(({ form }) => form);
  expect(await listed()).toEqual(["bee", "luf", "xyzzy"]);
  await correct(index.corpus, { form: "luf", verdict: "add", modern: "love" });
  expect(await listed()).toEqual(["bee", "xyzzy"]);
});
