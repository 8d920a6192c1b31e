import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { removeDocuments } from "../../../indexer/build/remove.js";
import { boxRunsIn, decodeBoxes, encodeBoxes, scanById } from "../../../indexer/store/scans.js";
import { textOf } from "../../../indexer/store/text.js";
import { indexed } from "../../support/corpus.js";
import { hasSharedData, SHARED_DATA } from "../../support/files.js";
import { alto, cells, hocr, naming, pageXml } from "../../support/scans.js";

/** Every box of a document, with its word and its page's label. */
const boxesOf = ({ corpus }, name) =>
  corpus.read(({ db, catalogue }) => {
    const [document, text] = [catalogue.named(name), textOf(db)];
    return boxRunsIn(db, document).flatMap(({ scan, boxes }) =>
      boxes.map((box) => ({ ...box, word: text.wordAt(box.position), page: scanById(db, document, scan).label })),
    );
  });

test("boxes come back as they were written", () => {
  const size = fc.nat(2 ** 23);
  const box = fc.tuple(fc.nat(3), size, size, size, size, fc.boolean(), fc.boolean());
  fc.assert(
    fc.property(fc.array(box, { minLength: 1 }), fc.nat(2 ** 31 - 1), (rows, start) => {
      let position = start * 1000;
      const boxes = rows.map(([step, left, top, width, height, startsLine, isEstimate]) => {
        position += step;
        return { left, top, right: left + width, bottom: top + height, position, startsLine, isEstimate };
      });
      expect(decodeBoxes(encodeBoxes(boxes), boxes[0].position)).toEqual(boxes);
    }),
  );
});

test("ALTO, hOCR and PAGE give the same boxes, two of them for a broken word", async () => {
  const text = "We , the king-\ndome, go";
  const index = await indexed({ "a.xml": alto(text), "h.hocr": hocr(text), "p.xml": pageXml(text) });
  for (const name of ["a.xml", "h.hocr", "p.xml"]) {
    expect(await boxesOf(index, name)).toMatchObject([
      { word: "We", ...cells(0, 0, 2), startsLine: true, isEstimate: false },
      { word: "the", ...cells(0, 5, 3), startsLine: false },
      { word: "king-\ndome", ...cells(0, 9, 5) },
      { word: "king-\ndome", ...cells(1, 0, 5), startsLine: true },
      { word: "go", ...cells(1, 6, 2) },
    ]);
  }
});

test("a word that is broken over two pages is on both, and a note is on its own page", async () => {
  const index = await indexed({ "a.xml": alto(["the king-", "dome of the sea"], { margin: "the voyage" }) });
  expect(await boxesOf(index, "a.xml")).toMatchObject([
    { word: "the", page: "1", ...cells(0, 0, 3) },
    { word: "king-\ndome", page: "1", ...cells(0, 4, 5) },
    { word: "king-\ndome", page: "2", ...cells(0, 0, 4) },
    { word: "of", page: "2" },
    { word: "the", page: "2", ...cells(0, 8, 3) },
    { word: "sea", page: "2" },
    ...["1", "2"].flatMap((page) => [
      { word: "the", page, ...cells(15, 0, 3) },
      { word: "voyage", page, ...cells(15, 4, 6) },
    ]),
  ]);
  expect((await index.search("voyage")).hits.map(({ page }) => page)).toEqual(["1", "2"]);
});

test("the halves of a word are both found when a number parts them, or a blank page", async () => {
  const marked = (file) =>
    file
      .replace('"king-"', '"king-" SUBS_TYPE="HypPart1" SUBS_CONTENT="kingdome"')
      .replace('"dome"', '"dome" SUBS_TYPE="HypPart2"');
  const index = await indexed({
    "a.xml": marked(alto(["we go\nto the king-\n1642 and so on", "dome of the sea"])),
    "b.xml": alto(["the king-", "", "dome of the sea"]),
  });
  const pieces = async (name) => (await boxesOf(index, name)).filter(({ word }) => /king|sea|1642/.test(word));
  expect(await pieces("a.xml")).toMatchObject([
    { page: "1", ...cells(1, 7, 5) },
    { page: "1", word: "1642" },
    { page: "2", word: "king-\ndome", ...cells(0, 0, 4) },
    { page: "2", word: "sea" },
  ]);
  expect((await pieces("b.xml")).map(({ page }) => page)).toEqual(["1", "3", "3"]);
});

test("a note that is typed in the text keeps its boxes", async () => {
  const index = await indexed({ "a.xml": alto("we go [note: the voyage] to the sea") });
  expect((await boxesOf(index, "a.xml")).map(({ word, left }) => [word, left])).toEqual(
    [
      ["we", 0],
      ["go", 3],
      ["to", 25],
      ["the", 28],
      ["sea", 32],
      ["the", 13],
      ["voyage", 17],
    ].map(([word, column]) => [word, cells(0, column, 1).left]),
  );
});

test("a word of FineReader's has the box around its characters", async () => {
  const characters = [..."to sea"].map((character, column) => {
    const { left, top, right, bottom } = cells(0, column, 1);
    return `<charParams l="${left}" t="${top}" r="${right}" b="${bottom}">${character}</charParams>`;
  });
  const line = `<line><formatting>${characters.join("")}</formatting></line>`;
  const index = await indexed({
    "a.xml": `<document><page width="800" height="1000"><par>${line}</par></page></document>`,
  });
  expect(await boxesOf(index, "a.xml")).toMatchObject([cells(0, 0, 2), cells(0, 3, 3)]);
});

test("a corrected line keeps its words' boxes while they pair off, and else is placed as a line", async () => {
  const index = await indexed({ "p.xml": pageXml("tbe kiug\nhe cameto ns", "", "the king\nhe came to us") });
  expect(await boxesOf(index, "p.xml")).toMatchObject([
    { word: "the", ...cells(0, 0, 3), isEstimate: false },
    { word: "king", ...cells(0, 4, 4), isEstimate: false },
    ...["he", "came", "to", "us"].map((word) => ({ word, top: cells(1, 0, 1).top, isEstimate: true })),
  ]);
});

test("a drop capital is a piece of its word, and coordinates that make no sense cost only their own box", async () => {
  const string = (text, place) => `<TextLine><String CONTENT="${text}" ${place}/></TextLine>`;
  const at = (left, width) => `HPOS="${left}" VPOS="10" WIDTH="${width}" HEIGHT="20"`;
  const lines = [at(40, 30), at("x", 5), at(5, "1e999"), "", at(-8.4, 30)].map((place, row) =>
    string(row ? "go" : "he", place),
  );
  const file = `<alto><Tags><OtherTag ID="d" LABEL="DropCapital"/></Tags><Layout><Page WIDTH="-1" HEIGHT="1e99">
    <TextBlock TAGREFS="d" ${at(10, 30)}>${string("T", at(10, 30))}</TextBlock><TextBlock>${lines.join("")}</TextBlock>
    </Page></Layout></alto>`;
  expect(await boxesOf(await indexed({ "a.xml": file }), "a.xml")).toMatchObject([
    { word: "The", left: 10, right: 40 },
    { word: "The", left: 40, right: 70 },
    { word: "go", position: 4, left: 0, right: 22 },
  ]);
});

test("scans and boxes go with a text that is changed or removed", async () => {
  const index = await indexed({
    "a.xml": alto("the king", { description: naming("a.png") }),
    "b.xml": alto("the sea"),
  });
  const rows = () =>
    index.corpus.read(({ db }) => ["scans", "boxes"].map((table) => db.prepare(`SELECT * FROM ${table}`).all().length));
  await index.index({ "a.xml": alto("our good queen") });
  expect((await boxesOf(index, "a.xml")).map(({ word }) => word)).toEqual(["our", "good", "queen"]);
  expect(await rows()).toEqual([2, 2]);
  await removeDocuments(index.db, ["a.xml"], index.reporter);
  expect(await rows()).toEqual([1, 1]);
  expect((await boxesOf(index, "b.xml")).map(({ word }) => word)).toEqual(["the", "sea"]);
});

test.skipIf(!hasSharedData)("every word of real pages has a box", async () => {
  const paths = ["alto", "hocr", "page"].flatMap((format) =>
    readdirSync(join(SHARED_DATA, "formats", format)).map((name) => join(SHARED_DATA, "formats", format, name)),
  );
  const index = await indexed(Object.fromEntries(paths.map((path, at) => [`${at}.xml`, readFileSync(path)])));
  const documents = await index.corpus.read(({ catalogue }) => catalogue.documents);
  expect(documents).toHaveLength(paths.length);
  for (const { name, words } of documents)
    expect(new Set((await boxesOf(index, name)).map(({ position }) => position)).size, name).toBe(words);
});
