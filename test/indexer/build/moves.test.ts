import { cpSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { applySheet } from "../../../indexer/build/apply-sheet.js";
import { indexPaths } from "../../../indexer/build/index-paths.js";
import { removeDocuments } from "../../../indexer/build/remove.js";
import { reportRemarks } from "../../../indexer/build/report.js";
import { overlapOf, sketchOf } from "../../../indexer/text/sketch.js";
import { star } from "../../../server/annotations/stars.js";
import { starsOf } from "../../../server/store/stars.js";
import { indexed, tei } from "../../support/corpus.js";
import { writeFiles } from "../../support/files.js";

const prose = (stem, length = 40) => Array.from({ length }, (_, at) => `${stem}${at}`).join(" ");
const PARIS = `we loue ${prose("paris")}`;
const LONDON = `we loue ${prose("london")}`;

/** An index whose first file has a date from a sheet, and a star on its second word. */
async function worked(files) {
  const [first] = Object.keys(files);
  const index = await indexed(files, { sheet: `file,date\n${first},1600` });
  await star(index.corpus, { document: first, at: 1, width: 1 }, "mine");
  const { db, lang, reporter, folder } = index;
  return {
    ...index,
    move(from, to) {
      mkdirSync(join(folder, to, ".."), { recursive: true });
      renameSync(join(folder, from), join(folder, to));
    },
    indexAt: (path, options) => indexPaths([join(folder, path)], { db, lang, ...options }, reporter),
    loves: async () => (await index.search("love")).hits.map(({ document, date, note }) => [document, date, note]),
  };
}

describe("a file is known by its contents", () => {
  test("when it is renamed, and links and searches with its former name still work", async () => {
    const { move, index, loves, search, corpus } = await worked({ "a.txt": PARIS });
    move("texts/a.txt", "texts/b.txt");
    expect(reportRemarks(await index(), false)).toEqual(["Moved or renamed: a.txt is now b.txt."]);
    move("texts/b.txt", "texts/in/c.txt");
    await index();
    expect(await loves()).toEqual([["in/c.txt", "1600", "mine"]]);
    expect((await search("love", { where: "document=a.txt" })).hits).toMatchObject([{ title: "c" }]);
    expect(await corpus.read(({ catalogue }) => catalogue.named("b.txt").name)).toBe("in/c.txt");
  });

  test.each([
    ["a long text", PARIS, `Sir, ${PARIS.replace("paris20", "rouen")}`],
    ["a short text", "we loue the kyng and the queene", "we loue the kyng and the good queene"],
    ["a text that has grown fourfold", PARIS, `${PARIS} ${prose("more", 120)}`],
  ])("when its folder is renamed and it is edited: %s", async (_, before, after) => {
    const { folder, move, indexAt, loves } = await worked({ "a.txt": before });
    move("texts", "letters");
    writeFiles(folder, { "letters/a.txt": after });
    expect(await indexAt("letters")).toMatchObject({ updated: 1, moves: [{ isEdited: true }] });
    expect(await loves()).toEqual([["a.txt", "1600", "mine"]]);
  });

  test("when it is moved far, renamed, edited and saved in another format", async () => {
    const { folder, texts, indexAt, loves } = await worked({ "a.txt": PARIS });
    rmSync(texts, { recursive: true });
    writeFiles(folder, { "x/y/z/b.xml": tei(`<p>${PARIS} adieu</p>`) });
    await indexAt("x/y/z");
    expect(await loves()).toEqual([["b.xml", "1600", "mine"]]);
  });

  test("when its name is decomposed, even if it is rewritten too", async () => {
    const { move, index, loves } = await worked({ "café.txt": "we loue the kyng" });
    move("texts/café.txt", "texts/café.txt".normalize("NFD"));
    await index({ ["café.txt".normalize("NFD")]: `we loue the kyng ${prose("x")}` });
    expect(await loves()).toEqual([["café.txt", "1600", "mine"]]);
  });

  test.skipIf(process.platform === "win32")("when it is reached by another spelling of its path", async () => {
    const { folder, texts, indexAt, loves } = await worked({ "a.txt": PARIS });
    symlinkSync(texts, join(folder, "link"));
    writeFiles(texts, { "a.txt": `${PARIS} adieu` });
    await indexAt("link");
    expect(await loves()).toEqual([["a.txt", "1600", "mine"]]);
  });

  test("when files are renumbered", async () => {
    const { index, loves } = await worked({ "1.txt": PARIS, "2.txt": LONDON });
    await index({ "1.txt": "loueth", "2.txt": `${PARIS} adieu`, "3.txt": LONDON });
    expect(await loves()).toEqual([
      ["1.txt", "", undefined],
      ["2.txt", "1600", "mine"],
      ["3.txt", "", undefined],
    ]);
  });

  test("when a later draft is moved onto it", async () => {
    const { move, index, loves } = await worked({ "a.txt": PARIS, "draft.txt": `${PARIS} adieu` });
    move("texts/draft.txt", "texts/a.txt");
    expect(await index()).toMatchObject({ overwritten: ["a.txt"] });
    expect(await loves()).toEqual([["a.txt", "1600", "mine"]]);
  });

  test("when it is removed and comes back under another name", async () => {
    const { move, index, loves } = await worked({ "a.txt": PARIS });
    move("texts/a.txt", "away.txt");
    await index({ "a.txt": LONDON });
    await index({ "z.txt": "kyng" });
    move("texts/a.txt", "gone.txt");
    await index({}, { prune: true });
    move("away.txt", "texts/b.txt");
    await index();
    expect(await loves()).toEqual([["b.txt", "1600", "mine"]]);
  });

  test("when its folder is copied, and the copy is indexed", async () => {
    const { folder, texts, indexAt, loves } = await worked({ "a.txt": PARIS });
    cpSync(texts, join(folder, "copy"), { recursive: true });
    await indexAt("copy");
    expect(await loves()).toEqual([["a.txt", "1600", "mine"]]);
  });
});

describe("an equal name is no proof", () => {
  test.each([
    [PARIS, LONDON],
    ["we loue the kyng of Paris", "we loue the kyng of London"],
  ])("the text on an unplugged drive stays", async (paris, london) => {
    const { folder, move, indexAt, loves } = await worked({ "001.txt": paris });
    move("texts", "usb/paris/letters");
    await indexAt("usb/paris/letters");
    move("usb", "unplugged");
    writeFiles(folder, { "home/london/letters/001.txt": london });
    expect(await indexAt("home/london/letters")).toMatchObject({ added: 1, moves: [] });
    expect(await loves()).toEqual([
      ["001.txt", "1600", "mine"],
      ["letters/001.txt", "", undefined],
    ]);
  });

  test("a second file with the same bytes is reported, and inherits the work if the first is removed", async () => {
    const { index, loves, db, reporter } = await worked({ "a.txt": PARIS });
    expect(await index({ "b.txt": PARIS })).toMatchObject({ duplicates: [["a.txt", "b.txt"]] });
    await index({ "a.txt": `${PARIS} adieu` });
    expect((await loves())[1]).toEqual(["b.txt", "", undefined]);
    await index({ "a.txt": PARIS });
    await removeDocuments(db, ["a.txt"], reporter);
    expect(await loves()).toEqual([["b.txt", "1600", "mine"]]);
  });

  test.each([
    ["compare", LONDON, ["letter1 (2).txt", "letter1.txt"]],
    ["compare", `${PARIS} adieu`, ["letter1.txt"]],
    ["keep", `${PARIS} adieu`, ["letter1 (2).txt", "letter1.txt"]],
    ["keep", PARIS, ["letter1.txt"]],
    ["replace", LONDON, ["letter1.txt"]],
  ])("an upload with namesakes=%s", async (namesakes, second, names) => {
    const { folder, indexAt, loves } = await worked({ "letter1.txt": PARIS });
    writeFiles(folder, { "upload/letter1.txt": second });
    await indexAt("upload", { namesakes });
    expect((await loves()).map(([name]) => name).sort()).toEqual(names);
  });
});

test("a star follows its passage when a file is split, or its rows shift", async () => {
  const { index, corpus } = await worked({ "a.txt": `${PARIS} ${prose("x", 200)}`, "r.csv": `text\n${LONDON}\nkyng` });
  const rows = await corpus.read(({ catalogue }) => catalogue.documents.map(({ name }) => name).slice(1));
  await star(corpus, { document: rows[0], at: 1, width: 1 }, "row");
  await index({ "a.txt": prose("x", 200), "b.txt": PARIS, "r.csv": `text\nqueene\n${LONDON}\nkyng` });
  expect(await corpus.read(starsOf)).toMatchObject([
    { document: "b.txt", note: "mine", lost: 0 },
    { document: rows[1], note: "row", lost: 0 },
  ]);
});

describe("a sheet changes only the fields that it has", () => {
  const described = async ({ search }) =>
    (await search("love")).hits.map(({ author, date, fields }) => ({ author, date, ...fields }));

  test.each(["with the texts", "alone"])("given %s", async (how) => {
    const files = { "a-1588.txt": "loue", "b.txt": "loueth" };
    const index = await indexed(files, { sheet: "file,date,Genre\na-1588,1600,letter\nb,1610,sermon" });
    async function give(sheet) {
      if (how !== "alone") return (await index.index({}, { sheet })).sheetChanges;
      writeFileSync(join(index.folder, "alone.csv"), sheet);
      return (await applySheet(index.db, join(index.folder, "alone.csv"), index.reporter)).changes;
    }
    expect(await give("file,author,date\na-1588,Lee,\nb,Hand,1611")).toEqual([
      "The sheet set: author of 2 texts.",
      'The sheet changed: date of 1 text (b.txt: "1610" to "1611").',
      "Kept from earlier sheets: date of 1 text, Genre of 2 texts. To empty a field, write [clear] in its cell.",
    ]);
    expect(await described(index)).toEqual([
      { author: "Lee", date: "1600", Genre: "letter" },
      { author: "Hand", date: "1611", Genre: "sermon" },
    ]);
    expect((await give("file,date,genre\na-1588,[clear],[Clear]"))[0]).toMatch(/^The sheet cleared: date of 1 text/);
    await index.index({ "a-1588.txt": "we loue" });
    expect((await described(index))[0]).toEqual({ author: "Lee", date: "" });
    expect((await give("file,author\na-1588,Lee"))[0]).toBe("The sheet changed nothing.");
  });
});

test("a sketch estimates the share of runs that two texts have in common", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 0, max: 1500 }),
      fc.integer({ min: 1, max: 1500 }),
      fc.nat(99),
      (common, own, stem) => {
        const texts = ["a", "b"].map((side) => `${prose(`c${stem}x`, common)} ${prose(side, own)}`);
        const [estimate, exact] = [undefined, Infinity].map((size) => {
          const { first, shared } = overlapOf(sketchOf(texts[0], size), sketchOf(texts[1].toUpperCase(), size), size);
          return shared / first;
        });
        expect(exact).toBeCloseTo(common / (common + own + 2), 2);
        expect(Math.abs(estimate - exact)).toBeLessThan(0.12);
      },
    ),
  );
});
