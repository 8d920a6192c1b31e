import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { parseHTML } from "linkedom";
import { describe, expect, test } from "vitest";
import { answerRead } from "../../../server/http/read-routes.js";
import { findImage } from "../../../server/pages/scan/find-image.js";
import { stripsOf } from "../../../server/pages/scan/geometry.js";
import { remoteImage } from "../../../server/pages/scan/remote.js";
import { zip } from "../../indexer/read/support.js";
import { indexed, tei } from "../../support/corpus.js";
import { scratch } from "../../support/files.js";
import { alto, cells, hocr, inked, inkIn, naming, pageXml } from "../../support/scans.js";

const TEXT = "we come to the sea\nand the kyng of it\nis our good friend";
const KING = cells(1, 8, 4);
const png = (options) => inked(KING, options).png().toBuffer();

async function library(files, options) {
  const { corpus } = await indexed(files, options);
  const get = (address) =>
    corpus.read((snapshot) => {
      const [path, query] = address.replace(/#.*/, "").split("?");
      return answerRead(snapshot, { path, query, address: "", locals: {} }, new AbortController().signal);
    });
  async function page(address) {
    const { body, headers } = await get(address);
    return { document: parseHTML(Buffer.from(body).toString()).document, policy: headers["Content-Security-Policy"] };
  }
  const opened = async (name, q = "king") =>
    (await page(`/?${new URLSearchParams({ q, where: `document=${name}`, open: 1 })}`)).document;
  const reading = async (name, q) =>
    (await page((await opened(name, q)).querySelector("a.hit").getAttribute("href"))).document;

  /** Fetches the image, laid over `frame`, and finds its ink inside the mark and nearly filling it. */
  async function expectMarkOnInk(src, frame, mark) {
    const ink = await inkIn((await get(src)).body);
    const insets = [
      frame.x + ink.left * frame.width - mark.x,
      frame.y + ink.top * frame.height - mark.y,
      mark.x + mark.width - (frame.x + ink.right * frame.width),
      mark.y + mark.height - (frame.y + ink.bottom * frame.height),
    ];
    for (const inset of insets) expect(Math.abs(inset / mark.height - 0.1), src).toBeLessThan(0.1);
  }
  async function expectStripOnInk(strip) {
    const image = strip.querySelector("image");
    await expectMarkOnInk(
      image.getAttribute("href"),
      rectangleOf(image),
      rectangleOf(strip.querySelector(".scan-mark")),
    );
  }
  async function expectMarked(name) {
    const strip = (await opened(name)).querySelector(".wider .strip");
    expect(strip, name).not.toBeNull();
    await expectStripOnInk(strip);
    const scan = (await reading(name)).querySelector(".scan-page");
    const [x, y, width, height] = scan.querySelector("svg").getAttribute("viewBox").split(" ").map(Number);
    const src = scan.querySelector("img").getAttribute("src");
    await expectMarkOnInk(src, { x, y, width, height }, rectangleOf(scan.querySelector(".current")));
  }
  return { get, page, opened, reading, expectMarked, expectStripOnInk };
}

const rectangleOf = (element) =>
  Object.fromEntries(["x", "y", "width", "height"].map((name) => [name, Number(element.getAttribute(name))]));

describe("the mark lies on the word, in the strip and on the page", { timeout: 120_000 }, () => {
  async function expectAllMarked(cases) {
    const files = {};
    for (const [name, [text, extension, image]] of Object.entries(cases))
      Object.assign(files, { [`${name}.xml`]: text, [`${name}.${extension}`]: await image });
    const { expectMarked } = await library(files);
    for (const name of Object.keys(cases)) await expectMarked(`${name}.xml`);
  }

  test("in every format and unit, whatever the size of the image", async () => {
    const unit = (name) => `<MeasurementUnit>${name}</MeasurementUnit>`;
    await expectAllMarked({
      page: [pageXml(TEXT), "png", png()],
      hocr: [hocr(TEXT), "webp", inked(KING, { scale: 2 }).webp().toBuffer()],
      smaller: [alto(TEXT), "png", png({ scale: 0.5 })],
      inches: [alto(TEXT, { description: unit("inch1200"), scale: 4 }), "png", png()],
      unsized: [alto(TEXT, { sized: false }), "gif", inked(KING).gif().toBuffer()],
      millimetres: [
        alto(TEXT, { description: unit("mm10"), scale: 254 / 300, sized: false }),
        "jpg",
        inked(KING).withDensity(300).jpeg().toBuffer(),
      ],
      credited: [alto(TEXT), "png", png({ footer: 90 })],
      turned: [alto(TEXT), "jpg", inked(KING).rotate(270).withMetadata({ orientation: 6 }).jpeg().toBuffer()],
      unturned: [alto(TEXT), "jpg", inked(KING).withMetadata({ orientation: 6 }).jpeg().toBuffer()],
    });
  });

  test("on every kind of TIFF", async () => {
    const tiff = (options, space = "srgb") => [
      alto(TEXT),
      "tif",
      inked(KING).toColourspace(space).tiff(options).toBuffer(),
    ];
    await expectAllMarked({
      group4: tiff({ compression: "ccittfax4", bitdepth: 1, miniswhite: true }, "b-w"),
      lzw: tiff({ compression: "lzw" }),
      jpeg: tiff({ compression: "jpeg" }),
      deep: tiff({ compression: "deflate" }, "grey16"),
      pyramid: tiff({ tile: true, pyramid: true }),
    });
  });

  test("in a zip, and in a folder of pages with an address each", async () => {
    const description = naming("1.png", "https://library.invalid/1/full/full/0/default.jpg");
    const files = {
      "export.zip": await zip({
        "book/page/1.xml": pageXml(TEXT, "1.jpg"),
        "book/1.jpg": await inked(KING).jpeg().toBuffer(),
      }),
      "folder/0.xml": alto("the day"),
      "folder/1.xml": alto(TEXT, { description }),
      "folder/1.png": await png(),
    };
    const { expectMarked, reading } = await library(files, { folderAsDocument: true });
    for (const name of ["export.zip/book", "folder"]) await expectMarked(name);
    expect((await reading("folder")).toString()).not.toContain("library.invalid");
  });

  test("on both pages of a broken word, in a TIFF that holds a whole book", async () => {
    const image = await inked([cells(0, 4, 5), cells(0, 0, 4)])
      .tiff({ compression: "lzw" })
      .toBuffer();
    const files = { "a.xml": alto(["the kyng-", "dome of the sea", "our voyage"]), "a.tif": image };
    const { opened, page, expectStripOnInk } = await library(files);
    const strips = (await opened("a.xml", "kingdom")).querySelectorAll(".strip");
    expect(strips).toHaveLength(2);
    for (const strip of strips) await expectStripOnInk(strip);
    const marksOn = async (label) =>
      (await page(`/read?document=a.xml&page=${label}&q=kingdom`)).document.querySelectorAll(".scan-mark").length;
    expect([await marksOn(1), await marksOn(2)]).toEqual([1, 1]);
    expect((await opened("a.xml", "voyage")).querySelector(".strip")).toBeNull();
  });
});

test("what cannot be shown or marked is explained, and the text is still there", async () => {
  const huge = await inked(KING).jpeg().toBuffer();
  huge.writeUInt32BE(0x7fff7fff, huge.indexOf(Buffer.from([0xff, 0xc0])) + 5);
  const cases = {
    "shape.png": [await inked(KING).resize(500, 300, { fit: "fill" }).png().toBuffer(), /does not fit the page/],
    "broken.tif": ["II*\0 and no more", /broken\.tif is damaged/],
    "drawing.png": ['<svg xmlns="http://www.w3.org/2000/svg" width="800" height="1000"/>', /cannot read/],
    "huge.jpg": [huge, /over the limit of 250 million pixels/],
    "master.jp2": ["\0\0\0\x0cjP  ", /JPEG 2000/],
    "absent.tif": [undefined, /put absent\.tif in the text’s folder/],
  };
  const files = Object.entries(cases).flatMap(([name, [content]]) => [
    [`${name}.xml`, alto(TEXT, { description: naming(name) })],
    ...(content ? [[name, content]] : []),
  ]);
  const { reading } = await library(Object.fromEntries(files));
  for (const [name, [, reason]] of Object.entries(cases)) {
    const page = await reading(`${name}.xml`);
    expect(page.querySelector(".scan-remark").textContent).toMatch(reason);
    expect([page.querySelector("#here").textContent, page.querySelector(".scan-mark")]).toEqual(["kyng", null]);
  }
});

test("a METS file names the image of a page that names none", async () => {
  const mets = (hrefs) => {
    const files = hrefs.map((href, id) => `<file ID="f${id}"><FLocat href="${href}"/></file>`);
    const pointers = hrefs.map((_, id) => `<fptr FILEID="f${id}"/>`);
    return `<mets><fileSec>${files.join("")}</fileSec><structMap><div TYPE="page">${pointers.join("")}</div></structMap></mets>`;
  };
  const { expectMarked, page } = await library({
    "a/mets.xml": mets(["text/1.xml", "thumbs/x.png", "large/x.png"]),
    "a/text/1.xml": alto(TEXT),
    "a/large/x.png": await png(),
    "b/mets.xml": mets(["2.xml", ...["min", "default", "max"].map((size) => `https://a.invalid/${size}/y.jpg`)]),
    "b/2.xml": alto(TEXT),
  });
  await expectMarked("a/text/1.xml");
  const { document } = await page("/read?document=b/2.xml&images-from=a.invalid");
  expect(document.querySelector("img").getAttribute("src")).toBe("https://a.invalid/max/y.jpg");
});

test("other hits are marked more lightly, and a mark within a line's box is called approximate", async () => {
  const { reading } = await library({ "a.xml": alto(TEXT, { linesOnly: true }), "a.png": await png() });
  const page = await reading("a.xml", "the");
  expect([...page.querySelectorAll(".scan-page .scan-mark")].map((mark) => mark.getAttribute("class"))).toEqual([
    "scan-mark estimated",
    "scan-mark current estimated",
  ]);
  expect(page.querySelector(".scan-remark").textContent).toMatch(/approximate/);
});

test("/image gives a browser's own kinds as they are, a TIFF as JPEG, and nothing outside the image", async () => {
  const [image, tiff] = [await png(), await inked(KING).tiff().toBuffer()];
  const { get } = await library({
    "a.xml": tei('<pb facs="1.png"/>we <pb facs="2.tif"/>go'),
    "1.png": image,
    "2.tif": tiff,
  });
  expect(readFileSync((await get("/image?document=a.xml&at=0")).file)).toEqual(image);
  const converted = await get("/image?document=a.xml&at=1");
  expect([converted.type, (await inkIn(converted.body)).left]).toEqual(["jpeg", expect.closeTo(KING.left / 800, 2)]);
  for (const wrong of ["region=0,0,801,9", "region=5,5,5,9", "region=1,2", "size=0", "size=99999"])
    await expect(get(`/image?document=a.xml&${wrong}`)).rejects.toMatchObject({ code: "bad_option" });
  await expect(get("/image?document=a.xml&scan=3")).rejects.toMatchObject({ code: "not_found" });
});

describe("an image on another site", () => {
  const address = "https://library.invalid/iiif/p;1/full/!900,900/0/default.jpg?key=1";

  test("is in no page and no policy until the reader asks for its host", async () => {
    const { page } = await library({ "a.xml": alto(TEXT, { description: naming("", address) }) });
    for (const start of ["/?q=king&open=1", "/read?document=a.xml&at=7&word=kyng&q=king"]) {
      for (const unasked of [start, `${start}&images-from=other.invalid`]) {
        const { document, policy } = await page(unasked);
        expect([document.querySelector("img, image"), /img-src (.*?);/.exec(policy)[1]]).toEqual([null, "'self'"]);
      }
      const links = [...(await page(start)).document.querySelectorAll("a")];
      const ask = links.find((link) => link.textContent === "Load the scan from library.invalid");
      const { document, policy } = await page(ask.getAttribute("href"));
      expect(document.querySelector(".strip image").getAttribute("href")).toBe(address);
      expect(/img-src (.*?);/.exec(policy)[1]).toBe(
        "'self' https://library.invalid/iiif/p%3b1/full/%21900%2c900/0/default.jpg",
      );
    }
  });

  test.each([
    ["https://a.invalid/p/info.json", "https://a.invalid/p/full/max/0/default.jpg"],
    ["https://a.invalid/p.tif/full/max/0/gray.tif", "https://a.invalid/p.tif/full/max/0/gray.jpg"],
    ["https://a.invalid/master.tif", undefined],
    ["https://name:word@a.invalid/1.jpg", undefined],
    ["https://*.invalid/1.jpg", undefined],
    ["javascript:alert(1)", undefined],
  ])("%s is loaded as %s", (given, src) => expect(remoteImage(given)?.loadable?.src).toBe(src));

  test("can add nothing to the policy but itself", () => {
    const piece = fc.constantFrom(..."a.;,'* /\\%:@?#é\n\"".split(""), "img-src");
    fc.assert(
      fc.property(fc.array(piece), fc.array(piece), (host, path) => {
        const source = remoteImage(`https://a${host.join("")}/${path.join("")}`)?.loadable?.policySource;
        expect(source ?? "https://a/").toMatch(/^https:\/\/[a-z\d.-]+(:\d+)?\/[^\s;,'"*]*$/);
      }),
      { numRuns: 500 },
    );
  });
});

test.each([
  ["by its name", { name: "x.png" }, ["book/text/x.png", "book/text/x.jpg", "book/text/7.jpg"], 0],
  ["from another computer", { name: "C:\\scans\\X.TIF" }, ["book/text/x.jpg"], 0],
  ["by a file address", { name: "file:///scans/p%201.tif" }, ["book/images/p 1.tif"], 0],
  ["by a path from the folder above", { name: "GT/x.tif" }, ["book/GT/x.tif"], 0],
  ["by the end of its address", { address: "https://a.invalid/x.jpg" }, ["book/x.jpg"], 0],
  ["by its page's name", { source: "7_alto.xml" }, ["book/text/7.jp2", "book/text/img/7.tif"], 1],
  ["after renumbering", { name: "/ocr/6.tif" }, ["book/text/6.xml", "book/text/6.tif", "book/text/7.tif"], 2],
  ["not in another book", {}, ["book/other/7.jpg"], -1],
  ["not further away", { name: "../../x.png" }, ["x.png"], -1],
  ["not as another kind of file", { name: "x.svg" }, ["book/text/x.svg"], -1],
])("an image is found %s", async (_how, page, names, expected) => {
  const folder = scratch(Object.fromEntries(["book/text/7.xml", ...names].map((name) => [name, name])));
  const found = await findImage(join(folder, "book/text/7.xml"), { name: "", address: "", source: "7.xml", ...page });
  expect(found && readFileSync(found.path, "utf8")).toBe(names[expected]);
});

test("a link does not lead out of the text's folders", async () => {
  const folder = scratch({ "a/b/c/7.xml": "", "private/x.png": "" });
  symlinkSync(join(folder, "private/x.png"), join(folder, "a/b/c/7.png"));
  expect(await findImage(join(folder, "a/b/c/7.xml"), { name: "7.png", address: "", source: "7.xml" })).toBeUndefined();
});

test("a strip is on the page and holds its marks, and a hit that changes column has two", () => {
  const page = { width: 3000, height: 2000 };
  const mark = ([left, top, before, width, after]) => ({
    left: left + before,
    right: left + before + width,
    top,
    bottom: top + 30,
    line: { left, right: left + before + width + after, top, bottom: top + 30 },
  });
  const marks = fc.array(fc.tuple(fc.nat(900), fc.nat(1970), fc.nat(900), fc.nat(300), fc.nat(900)).map(mark));
  fc.assert(
    fc.property(marks, (all) => {
      const strips = stripsOf(all, 30, page);
      expect(strips.flatMap((strip) => strip.marks)).toEqual(all);
      const holds = (a, b) => a.left <= b.left && a.top <= b.top && a.right >= b.right && a.bottom >= b.bottom;
      for (const strip of strips) {
        expect(holds({ left: 0, top: 0, right: page.width, bottom: page.height }, strip)).toBe(true);
        expect(strip.marks.every((own) => holds(strip, own))).toBe(true);
      }
    }),
  );
  const last = mark([0, 900, 500, 100, 0]);
  expect(stripsOf([last, mark([0, 940, 0, 100, 500])], 30, page)).toHaveLength(1);
  expect(stripsOf([last, mark([650, 100, 0, 100, 500])], 30, page)).toHaveLength(2);
});
