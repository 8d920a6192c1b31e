import { join } from "node:path";
import { expect, test } from "vitest";
import { indexPaths } from "../../../indexer/build/index-paths.js";
import { closeIndex, openIndex } from "../../../indexer/store/database.js";
import { documentsOf } from "../../../indexer/store/documents.js";
import { placeId } from "../../../indexer/store/places.js";
import { indexed, tei } from "../../support/corpus.js";
import { scratch } from "../../support/files.js";

function inIndex(file, use) {
  const db = openIndex(file, "write");
  try {
    return use(db);
  } finally {
    closeIndex(db);
  }
}

const alto = (text) =>
  `<alto><Page><TextBlock><TextLine><String CONTENT="${text}"/></TextLine></TextBlock></Page></alto>`;
const EXPORT = { "L/alto/1.xml": alto("the queen came"), "L/txt/1.txt": "the queen came" };

test("what is left out is reported, is kept on request until further notice, and still breaks no phrase", async () => {
  const { remarks, hits, index } = await indexed({ "a.txt": "my good <del>king</del> friend", ...EXPORT });
  const counts = async () => [
    (await hits("king")).length,
    (await hits("good friend")).length,
    (await hits("queen")).length,
  ];
  expect(remarks).toEqual([
    "Left out struck-out words: 1 word in a.txt.",
    "Left out pages that are read in another format: L/txt/1.txt (the same as L/alto/1.xml).",
    expect.stringContaining("--keep-all"),
  ]);
  expect(await counts()).toEqual([0, 1, 1]);
  await index({}, { keepAll: true });
  expect(await counts()).toEqual([1, 1, 2]);
  expect(await index()).toMatchObject({ updated: 0 });
  expect(await counts()).toEqual([1, 1, 2]);
  await index({}, { keepAll: false });
  expect(await counts()).toEqual([0, 1, 1]);
});

test("a changed METS file dates its unchanged pages anew", async () => {
  const mets = (date) =>
    `<mets><mods><originInfo><dateIssued>${date}</dateIssued></originInfo></mods><file><FLocat href="1.xml"/></file></mets>`;
  const { db, index } = await indexed({ "1.xml": alto("the king"), "mets.xml": mets(1688) });
  await index({ "mets.xml": mets(1689) });
  expect(inIndex(db, documentsOf)).toMatchObject([{ date: "1689", dateSource: "the METS file" }]);
});

test("files that an earlier release read are read again, and places follow words that are now cut differently", async () => {
  const { db, index } = await indexed(
    {
      "a.html": "<p>my good friend the duke<sup>2</sup> of our sea coast came",
      "b.txt": "I sent y^e horse to him [Sidenote: Of the voyage] and to the whole king-\n[f. 3v]\ndome of men",
      ...EXPORT,
    },
    { keepAll: true },
  );
  // As the first release quoted them.
  const quoted = [
    ["a.html", 4, 1, "my good friend the ", "duke2", " of our sea coast came"],
    ["b.txt", 2, 3, "I sent ", "y^e horse", " to him [Sidenote: Of the voyage] and to"],
    ["b.txt", 10, 1, "y^e horse to him [Sidenote: Of the ", "voyage", "] and to the whole king-\n[f. 3v]\ndome"],
    ["b.txt", 18, 1, "voyage] and to the whole king-\n[f. 3v]\n", "dome", " of men"],
    ["b.txt", 3, 1, "they say that ", "men", " are never true"],
    ["L/txt/1.txt", 1, 1, "the ", "queen", " came"],
  ];
  inIndex(db, (open) => {
    for (const [document, at, width, left, text, right] of quoted) {
      const place = placeId(open, { document, at, width, left, text, right });
      open.prepare("INSERT INTO stars VALUES (?, '', '')").run(place);
    }
    open.exec(`UPDATE sources SET reader = '', keeps_all = 0;
      INSERT INTO corrections (language, form, place, verdict, modern, lemmas, made_at) VALUES ('xx', 'duke2', 1, 'add', 'duke', '[]', '')`);
  });
  expect(await index()).toMatchObject({ updated: 3, unchanged: 0, summary: { documents: 3 } });
  expect(inIndex(db, (open) => open.prepare("SELECT document, text, width, lost FROM places").raw().all())).toEqual([
    ["a.html", "duke", 1, 0],
    ["b.txt", "y^e horse", 2, 0],
    ["b.txt", "voyage", 1, 0],
    ["b.txt", "king-\n[f. 3v]\ndome", 1, 0],
    ["b.txt", "men", 1, 1],
    ["L/alto/1.xml", "queen", 1, 0],
  ]);
  expect(inIndex(db, (open) => open.prepare("SELECT form FROM corrections").pluck().all())).toEqual(["duke"]);
  expect(await index()).toMatchObject({ updated: 0, unchanged: 3 });
});

test("each date says where it came from, one far from the rest is pointed out, and years BC can be searched", async () => {
  const { db, remarks, hits, ask } = await indexed(
    {
      "1642.txt": "the king",
      "b.xml": tei("the king", '<sourceDesc><bibl type="firstEdition"><date>1650</date></bibl></sourceDesc>'),
      "c.txt": "the king",
      "d.txt": "the king",
      "e.txt": "the queen",
    },
    { sheet: "file,date,Date written\nc,1660,\nd,,1645\ne,44 BC," },
  );
  expect(inIndex(db, documentsOf).map(({ dateSource }) => dateSource)).toEqual([
    "the file's name",
    "the first edition in the TEI header",
    "the sheet",
    'the column "Date written" of the sheet',
    "the sheet",
  ]);
  expect(remarks).toEqual(["Check these dates, as half of the texts are of 1642–1650: e.txt (44 BC, from the sheet)."]);
  expect(await hits("queen|king", { from: -50, to: -1 })).toEqual(["queen"]);
  expect(await hits("queen|king", { years: "-50--41" })).toEqual(["queen"]);
  expect((await ask("timeline", { q: "queen", step: 100 })).periods[0]).toMatchObject({ from: -100, hits: 1 });
});

test("a date that the spelling belies is pointed out", async () => {
  const text = `Wee haue receiued your louing letter, and giue you vnfained thankes for the newes of the voiage. I pray you
    deliuer vnto my brother Iohn the siluer, and euery thing that hee doth owe vs, vntill our iourney bee ouer. The iudge
    hath neuer giuen vs iustice, vnlesse wee serue him; our businesse is in great weakenesse and sicknesse.`;
  const folder = scratch({ "texts/1620.txt": text, "texts/1890.txt": `${text} Finis.` });
  const remarks = [];
  const reporter = { notify: (remark) => remarks.push(remark), progress() {} };
  await indexPaths([join(folder, "texts")], { db: join(folder, "a.db"), lang: "en" }, reporter);
  expect(remarks.filter((remark) => remark.startsWith("Check"))).toEqual([
    expect.stringMatching(/spelling is of another age.*: 1890\.txt \(1890, from the file's name; spelt as [^;]*\)\.$/),
  ]);
});
