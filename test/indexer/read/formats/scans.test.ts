import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { hasSharedData, SHARED_DATA } from "../../../support/files.js";
import { readFiles, readOne, readPaths } from "../support.js";

const altoLine = (text) =>
  `<TextLine>${text
    .split(" ")
    .map((word) => `<String CONTENT="${word}"/>`)
    .join("")}</TextLine>`;
const block = (text, attributes = "") =>
  `<TextBlock ${attributes}>${text.split("|").map(altoLine).join("")}</TextBlock>`;
const at = (left, top, width, height) => `HPOS="${left}" VPOS="${top}" WIDTH="${width}" HEIGHT="${height}"`;
const alto = (blocks, before = "") =>
  `<alto>${before}<Layout><Page PHYSICAL_IMG_NR="7"><PrintSpace>${blocks}</PrintSpace></Page></Layout></alto>`;

const equiv = (text, attributes = "") => `<TextEquiv ${attributes}><Unicode>${text}</Unicode></TextEquiv>`;
const region = (id, type, text) =>
  `<TextRegion id="${id}" type="${type}"><TextLine>${equiv(text)}</TextLine>${equiv(text)}</TextRegion>`;
const page = (content) =>
  `<PcGts><Metadata><Creator>Tool</Creator></Metadata><Page imageFilename="1.tif">${content}</Page></PcGts>`;

describe("ALTO", () => {
  test("words, declared breaks and the image", async () => {
    const lines = `<TextLine><String CONTENT="L"/><String CONTENT="a"/><SP/><String CONTENT="nais" SUBS_TYPE="HypPart1"/></TextLine>
      <TextLine><String CONTENT="sance"/><SP/><String CONTENT="vé"/><HYP CONTENT="-"/></TextLine>${altoLine("ritable &amp; pure")}`;
    const image =
      "<Description><sourceImageInformation><fileName>7.jpg</fileName></sourceImageInformation></Description>";
    expect((await readOne("p", alto(`<TextBlock>${lines}</TextBlock>`, image))).text).toBe(
      "{p 7 7.jpg}La nais~sance vé-\nritable & pure",
    );
  });

  test("columns keep their order, and a block drawn first comes in its place", async () => {
    const blocks =
      block("foot", at(0, 900, 200, 20)) +
      block("left", at(0, 50, 90, 800)) +
      block("right", at(100, 50, 90, 800)) +
      block("top", at(0, 0, 200, 20));
    expect((await readOne("p.xml", alto(blocks))).text).toBe("{p 7}top\n\nleft\n\nright\n\nfoot");
  });

  test("a declared order wins", async () => {
    const order =
      '<ReadingOrder><OrderedGroup><ElementRef REF="b"/><ElementRef REF="a"/></OrderedGroup></ReadingOrder>';
    expect((await readOne("p.xml", alto(block("two", 'ID="a"') + block("one", 'ID="b"'), order))).text).toBe(
      "{p 7}one\n\ntwo",
    );
    expect((await readOne("p.xml", alto(block("two", 'ID="a"') + block("one", 'ID="b" IDNEXT="a"')))).text).toBe(
      "{p 7}one\n\ntwo",
    );
  });

  test("zones", async () => {
    const labels = ["NumberingZone", "RunningTitleZone", "MarginTextZone", "DropCapitalZone"];
    const tags = `<Tags>${labels.map((label, id) => `<OtherTag ID="t${id}" LABEL="${label}"/>`).join("")}</Tags>`;
    const blocks =
      block("(12)", 'TAGREFS="t0"') +
      block("Livre I", 'TAGREFS="t1"') +
      block("VR la", at(0, 100, 500, 500)) +
      block("Nota", 'TAGREFS="t2"') +
      block("S", `TAGREFS="t3" ${at(0, 100, 80, 80)}`);
    expect((await readOne("p.xml", alto(blocks, tags))).text).toBe("{p 12}SVR la{note Nota}");
  });
});

describe("PAGE", () => {
  test("follows the reading order, and loses no region that it leaves out", async () => {
    const refs = ["b", "i", "a"]
      .map((id, place) => `<RegionRefIndexed regionRef="${id}" index="${[2, 1, 0][place]}"/>`)
      .join("");
    const regions =
      region("x", "other", "Finis") +
      region("b", "paragraph", "He king") +
      region("i", "drop-capital", "T") +
      region("a", "heading", "Title") +
      region("c", "catch-word", "came");
    const file = page(`<ReadingOrder><OrderedGroup>${refs}</OrderedGroup></ReadingOrder>${regions}`);
    expect((await readOne("p.xml", file)).text).toBe("{p 1 1.tif}Title\n\nTHe king\n\nFinis");
  });

  test("takes text from the line, the words or the region, once", async () => {
    const corrected = `<TextLine custom="readingOrder {index:1;}"><Word>${equiv("tvvo")}</Word>${equiv("too", 'index="2"')}${equiv("two", 'index="1"')}</TextLine>`;
    const words = `<TextLine custom="readingOrder {index:0;}"><Word>${equiv("line")}</Word><Word>${equiv("one")}</Word></TextLine>`;
    const cell = `<TableRegion><TableCell><TextLine>${equiv("cell")}</TextLine></TableCell></TableRegion>`;
    const file = page(
      `<TextRegion>${corrected}${words}</TextRegion><TextRegion>${equiv("three\nfour")}</TextRegion>${cell}`,
    );
    expect((await readOne("p.xml", file)).text).toBe("{p 1 1.tif}line one\ntwo\n\nthree\nfour\n\ncell");
  });

  test("Transkribus's expansions are readings", async () => {
    const line = `<TextLine custom="abbrev {offset:3; length:3; expansion:that\\u0020which;}">${equiv("is wch he")}</TextLine>`;
    expect((await readOne("p.xml", page(`<TextRegion>${line}</TextRegion>`))).text).toBe(
      "{p 1 1.tif}is {wch>that which} he",
    );
  });
});

test("hOCR", async () => {
  const word = (text) => `<span class='ocrx_word'>${text}</span>`;
  const file = `<!DOCTYPE html><html><head><title>OCR</title></head><body>
    <div class='ocr_page' title='image "a b.png"; bbox 0 0 9 9'><p class='ocr_par'>
      <span class='ocr_header'>${word("<b>T</b>he")}${word("king-")}</span></p></div>
    <div class='ocr_page' title='image ; lpageno iv'><span class='ocr_line'>dome of</span>
      <span class='ocr_line'>${word("\n <span>G</span>\n <span>od</span>\n")}</span></div></body></html>`;
  expect((await readOne("scan.html", file)).text).toBe("{p 1 a b.png}The king-{p iv}\ndome of\nGod");
});

describe("a folder of pages", () => {
  const files = {
    "Book/alto/10.xml": alto(block("dome came")),
    "Book/alto/9.xml": alto(block("The king¬")),
    "Book/mets.xml": "<mets:mets xmlns:mets='m'/>",
    "Other/1.xml": page(region("a", "paragraph", "Alone")),
    "Other/notes.txt": "Notes",
  };

  test("is a document for each page unless asked", async () => {
    expect((await readFiles(files)).documents).toHaveLength(4);
  });

  test("is one document, named after its book", async () => {
    const { documents } = await readFiles(files, { folderAsDocument: true });
    expect(documents.map(({ name, text }) => [name, text])).toEqual([
      ["Book", "{p 1}The king¬{p 2}\ndome came"],
      ["Other", "{p 1 1.tif}Alone"],
      ["Other/notes.txt", "Notes"],
    ]);
  });

  test("loses only the page that is malformed", async () => {
    const { documents, warnings } = await readFiles(
      { ...files, "Book/alto/1.xml": "<alto><Layout>" },
      { folderAsDocument: true },
    );
    expect(documents[0].text).toBe("{p 2}The king¬{p 3}\ndome came");
    expect(warnings).toEqual([expect.stringMatching(/1\.xml is left out\. Malformed/)]);
  });
});

test.skipIf(!hasSharedData)("the same real pages read alike from ALTO and from hOCR", async () => {
  const read = async (format) => (await readPaths([join(SHARED_DATA, "formats", format)])).documents;
  const words = ({ parts }) =>
    parts
      .map(({ text = "" }) => text)
      .join("")
      .replace(/\u00ad|-\s*/g, "")
      .split(/\s+/);
  const [altos, hocrs] = [await read("alto"), await read("hocr")];
  expect(hocrs).toHaveLength(2);
  for (const hocr of hocrs)
    expect(words(hocr)).toEqual(words(altos.find(({ name }) => name === hocr.name.replace("hocr", "alto"))));
});

describe("ALTO's whole words", () => {
  const half = (part, content, whole = "kingdome") =>
    `<String CONTENT="${content}" SUBS_TYPE="HypPart${part}" SUBS_CONTENT="${whole}"/>`;
  const first = `<TextLine>${half(1, "king")}<HYP CONTENT="-"/></TextLine>`;
  const second = (content) => `<TextLine>${half(2, content)}<String CONTENT="was"/></TextLine>`;
  const file = (lines) => alto(`<TextBlock>${lines}</TextBlock>`);

  test.each([
    ["something stands between the halves", first + altoLine("1111") + second("dome,"), "king-\ndome,\n1111\nwas"],
    ["the halves do not spell it", first + second("dorne"), "{king-\ndorne>kingdome}\nwas"],
    ["the second half is in another file", first, "king-\ndome"],
  ])("hold when %s", async (_, lines, text) => expect((await readOne("p.xml", file(lines))).text).toBe(`{p 7}${text}`));

  test("count once across pages", async () => {
    const { documents } = await readFiles(
      { "b/1.xml": file(first), "b/2.xml": file(altoLine("Head") + second("dome")) },
      { folderAsDocument: true },
    );
    expect(documents[0].text).toBe("{p 1}king-\ndome{p 2}\n\nHead\nwas");
  });
});

test("raised and struck text in every scanned format", async () => {
  const characters = (text) => [...text].map((letter) => `<charParams>${letter}</charParams>`).join("");
  const files = [
    alto(
      '<TextBlock><TextLine><String CONTENT="duke"/><String CONTENT="2" STYLE="superscript"/><SP/><String CONTENT="x" STYLE="strikethrough"/><SP/><String CONTENT="of"/></TextLine></TextBlock>',
    ),
    page(
      `<TextRegion><TextLine custom="textStyle {offset:4; length:1; superscript:true;} textStyle {offset:6; length:1; strikethrough:true;}">${equiv("duke2 x of")}</TextLine></TextRegion>`,
    ),
    "<html><div class='ocr_page'><span class='ocrx_word'>duke<sup>2</sup></span> of</div></html>",
    `<document xmlns="http://www.abbyy.com/FineReader_xml/FineReader10-schema-v1.xml"><page><par><line><formatting>${characters("duke")}</formatting>
      <formatting superscript="1">${characters("2")}</formatting><formatting>${characters(" of")}</formatting></line></par></page></document>`,
  ];
  for (const file of files) expect((await readOne("p.xml", file)).text).toMatch(/^\{p [^}]*\}duke² of$/);
});

test("no page is cited as 0", async () => {
  const file = alto(block("text")).replace('"7"', '"0"');
  expect([(await readOne("f_0012.xml", file)).text, (await readOne("f.xml", file)).text]).toEqual([
    "{p 12}text",
    "{p 1}text",
  ]);
});

test("running heads that no zone marks are found by repetition", async () => {
  const files = { "b/1.xml": alto(block("OF TRADE 4|the king-")), "b/2.xml": alto(block("5 OF TRADE|dome came")) };
  expect((await readFiles(files, { folderAsDocument: true })).documents[0].text).toBe("{p 4}the king-{p 5}\ndome came");
});

describe("a page in several formats", () => {
  const files = {
    "L/page/1.xml": page(region("a", "paragraph", "my louing brother")),
    "L/alto/1.xml": alto(block("my louing brother")),
    "L/txt/1.txt": "my louing brother",
    "L/L.txt": "my louing brother",
    "L/page/2.xml": page(region("a", "paragraph", "the second page")),
    "L/txt/2.txt": "a translation of it",
    "M/1.txt": "my louing brother",
  };

  test("is read once, from the richest, and a namesake with other words is no copy", async () => {
    const { documents, copies } = await readFiles(files);
    expect(documents.map(({ name }) => name)).toEqual(["L/page/1.xml", "L/page/2.xml", "L/txt/2.txt", "M/1.txt"]);
    expect(copies.map(({ name }) => name)).toEqual(["L/alto/1.xml", "L/txt/1.txt", "L/L.txt"]);
  });

  test("is read in each on request", async () => {
    expect((await readFiles(files, { keepAll: true })).documents).toHaveLength(7);
  });
});

test("METS dates and labels the pages that it lists, by path or by name", async () => {
  const listed = (id, href) => `<file ID="${id}"><FLocat xlink:href="${href}"/></file>`;
  const mets = `<mets><mods><titleInfo><title>Gazette</title></titleInfo><relatedItem><originInfo><dateIssued>1600</dateIssued></originInfo></relatedItem>
    <originInfo eventType="digitization"><dateIssued>2016</dateIssued></originInfo><originInfo><dateIssued>1688-11-05</dateIssued></originInfo></mods>
    ${listed("a", "file://./alto/1.xml")}${listed("b", "https://example.org/2.xml")}
    <structMap><div><div TYPE="page" ORDERLABEL="iv"><fptr FILEID="a"/></div></div></structMap></mets>`;
  const pages = Object.fromEntries(
    ["g/alto/1", "g/alto/2", "g/alto/3", "h/1"].map((name) => [`${name}.xml`, alto(block("text"))]),
  );
  const { documents } = await readFiles({ "g/mets.xml": mets, ...pages });
  expect(documents[0]).toMatchObject({
    text: "{p iv}text",
    metadata: { title: "Gazette", dateSource: "the METS file" },
  });
  expect(documents.map(({ metadata }) => metadata.date)).toEqual(["1688-11-05", "1688-11-05", undefined, undefined]);
});
