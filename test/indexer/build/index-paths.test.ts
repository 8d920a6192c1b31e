import { existsSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { indexPaths } from "../../../indexer/build/index-paths.js";
import { removeDocuments } from "../../../indexer/build/remove.js";
import { BLOCK } from "../../../indexer/store/codec.js";
import { textOf } from "../../../indexer/store/text.js";
import { indexed, tei } from "../../support/corpus.js";
import { scratch, writeFiles } from "../../support/files.js";

const contents = ({ corpus }) =>
  corpus.read(({ db, catalogue }, text = textOf(db)) => ({
    texts: catalogue.inTextOrder.map(({ name, start, end }) => [
      name,
      text.gapBefore(start) + text.between(start, end),
    ]),
    forms: db.prepare("SELECT form, pieces, width, count, in_lower_case, as_name FROM forms ORDER BY 1, 2").raw().all(),
    postings: db.prepare("SELECT sum(count) FROM postings").pluck().get(),
    inverse: db
      .prepare("SELECT key, forms.form FROM inverse LEFT JOIN forms ON id = inverse.form ORDER BY 1, 2")
      .raw()
      .all(),
  }));

describe("keeping an index", () => {
  test("a second run adds new files, replaces changed ones and passes over the rest", async () => {
    const index = await indexed({ "a.txt": "loue", "b.txt": "the kyng" });
    const report = await index.index({ "b.txt": "the queene", "c.txt": "loueth" });
    expect(report).toMatchObject({ added: 1, updated: 1, unchanged: 1, summary: { documents: 3, words: 4, forms: 4 } });
    expect(await index.hits("love|king|queen")).toEqual(["loue", "queene", "loueth"]);
  });

  test("the summary counts a spelling once, however its occurrences are broken or edited", async () => {
    const edited = tei("<p><choice><orig>zork</orig><reg>king</reg></choice> xy-\nzzy xyz-\nzy</p>");
    const { report } = await indexed({ "a.txt": "kingdom king-\ndom zork zork my selfe", "b.xml": edited });
    expect(report.summary).toMatchObject({ words: 9, forms: 5, unreadForms: 2, unreadWords: 4 });
  });

  test("however it came about, it holds what a fresh index of the same files holds", async () => {
    const word = fc.constantFrom(
      "my",
      "selfe",
      "Kyng",
      "KYNG",
      "loue",
      "sea-coast",
      "king-\ndome",
      "ſee",
      ", ",
      ".\n\n",
    );
    const text = fc
      .tuple(fc.array(word, { minLength: 1, maxLength: 12 }), fc.constantFrom(1, 1, 150))
      .map(([words, times]) => `a ${words.join(" ")} `.repeat(times));
    const change = fc.tuple(fc.constantFrom("a.txt", "b.txt", "c.txt"), fc.option(text));
    await fc.assert(
      fc.asyncProperty(fc.array(change, { minLength: 2, maxLength: 6 }), async (changes) => {
        const files = { "kept.txt": "my selfe" };
        const index = await indexed(files);
        for (const [name, content] of changes) {
          if (content === null) {
            delete files[name];
            rmSync(join(index.texts, name), { force: true });
          } else files[name] = content;
          await index.index(files, { prune: true, segmentPositions: BLOCK });
        }
        const found = await contents(index);
        expect(found).toEqual(await contents(await indexed(files)));
        expect(Object.fromEntries(found.texts)).toEqual(files);
      }),
      { numRuns: 15 },
    );
  });

  test("a file that breaks halfway leaves no trace, stops no other, and keeps its older text", async () => {
    const index = await indexed({ "a.xml": tei("<p>the kyng</p>") });
    const before = await contents(index);
    const broken = tei(`<p>${"queene <pb n='9'/>".repeat(20_000)}</p></nothing>`);
    const report = await index.index({ "a.xml": broken, "z.txt": "loue" }, { segmentPositions: BLOCK });
    expect(report.failed).toEqual([{ name: "a.xml", message: expect.stringMatching(/XML/) }]);
    expect(await index.hits("king|queen|love")).toEqual(["kyng", "loue"]);
    await removeDocuments(index.db, ["z.txt"], index.reporter);
    expect(await contents(index)).toEqual(before);
  });

  test("a file that has gone is reported, and removed only on request", async () => {
    const index = await indexed({ "a.txt": "loue", "b.txt": "loue" });
    rmSync(join(index.texts, "b.txt"));
    expect(await index.index()).toMatchObject({ vanished: ["b.txt"], summary: { documents: 2 } });
    expect(await index.index({}, { prune: true })).toMatchObject({ summary: { documents: 1 } });
  });

  test("a folder that has moved is not counted twice, and a namesake from elsewhere does not replace a text", async () => {
    const { folder, texts, db, lang, reporter, search } = await indexed({ "a.txt": "loue" });
    renameSync(texts, join(folder, "moved"));
    await indexPaths([join(folder, "moved")], { db, lang }, reporter);
    rmSync(join(folder, "moved"), { recursive: true });
    await indexPaths([writeFiles(join(folder, "other"), { "a.txt": "loueth" })], { db, lang }, reporter);
    expect((await search("love")).hits.map(({ document }) => document)).toEqual(["a.txt", "other/a.txt"]);
  });

  test("a changed pack changes the readings of texts that are not read again", async () => {
    const index = await indexed({ "a.txt": "the kinge, the sonne, a man kind" });
    writeFiles(index.lang, { "zz.rules": "word sonne = son\nmodern mankind\njoin man + kind" });
    expect(await index.index()).toMatchObject({ unchanged: 1 });
    expect(await index.hits("son|mankind")).toEqual(["sonne", "man kind"]);
  });

  test("when nothing can be read, no index is left behind", async () => {
    const folder = scratch({ "in/a.xml": "<TEI><text>" });
    const db = join(folder, "new.db");
    await expect(indexPaths([join(folder, "in")], { db, lang: "en" }, { notify() {}, progress() {} })).rejects.toThrow(
      /Nothing was indexed. a.xml/,
    );
    expect(existsSync(db)).toBe(false);
  });
});

describe("metadata", () => {
  const header =
    "<titleStmt><title>Own</title><author>Hand A</author></titleStmt><sourceDesc><bibl><date>1642</date></bibl></sourceDesc>";

  test("the sheet comes before the header, and the header before the file's name", async () => {
    const files = { "1700.xml": tei("loue", header), "b.xml": tei("loue", header), "letter-1588.txt": "loue" };
    const index = await indexed(files, { sheet: "file,date,genre\nb,[ca. 1600?],sermon\nmissing,1,x" });
    expect((await index.search("love")).hits.map(({ title, date, fields }) => [title, date, fields.genre])).toEqual([
      ["Own", "1642", undefined],
      ["Own", "[ca. 1600?]", "sermon"],
      ["letter-1588", "1588", undefined],
    ]);
    expect(index.report).toMatchObject({
      notInSheet: ["1700.xml", "letter-1588.txt"],
      unmatchedRows: [expect.stringContaining("missing")],
    });
  });

  test("a new sheet reaches unchanged files, and a run without one forgets nothing", async () => {
    const index = await indexed({ "a.txt": "loue" }, { sheet: "file,date\na,1600" });
    await index.index({}, { sheet: "file,date\na,1650" });
    await index.index({ "a.txt": "loueth" });
    expect((await index.search("love")).hits).toMatchObject([{ hit: "loueth", date: "1650" }]);
  });
});

describe("what the corpus adds", () => {
  test("a word that recurs counts as a word, and a lone form may be a slip for a frequent one", async () => {
    const { hits } = await indexed({ "a.txt": `${"to Bantam, the kingdom. ".repeat(6)} to Bantame, the kingdmo` });
    expect(await hits("bantam")).toContain("Bantame");
    expect(await hits("kingdom")).toContain("kingdmo");
    expect(await hits("kingdmo", { match: "exact" })).toEqual(["kingdmo"]);
  });

  test("a vocabulary so large that it is read on threads, its rare forms in one pass, is read as a small one is", async () => {
    const text = `${"Bantam heaven ".repeat(5)} Bantame heavon my selfe loueth the sea-coast`;
    const readingsIn = ({ corpus }) =>
      corpus.read(({ db }) =>
        db
          .prepare(
            "SELECT forms.form, modern, p, origin FROM forms JOIN readings ON readings.form = id WHERE forms.form NOT LIKE 'q%' ORDER BY 1, rank",
          )
          .raw()
          .all(),
      );
    const others = Array.from({ length: 101_000 }, (_, at) => `q${at}`).join(" ");
    const [small, large] = [await indexed({ "a.txt": text }), await indexed({ "a.txt": text, "b.txt": others })];
    expect(await readingsIn(small)).toContainEqual(["bantame", "bantam", 0.45, "corpus"]);
    expect(await readingsIn(large)).toEqual(await readingsIn(small));
    expect(large.report.timings.newForms).toBe(small.report.timings.newForms + 101_000);
  });
});
