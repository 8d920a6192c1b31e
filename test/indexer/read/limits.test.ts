import { randomBytes } from "node:crypto";
import { truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { decodeFile } from "../../../indexer/read/decode.js";
import { readHtml } from "../../../indexer/read/formats/html.js";
import { readPlain } from "../../../indexer/read/formats/plain.js";
import { readTei } from "../../../indexer/read/formats/tei.js";
import { readVrt } from "../../../indexer/read/formats/vrt.js";
import { LIMITS } from "../../../indexer/read/limits.js";
import { scratch } from "../../support/files.js";
import { readFiles, readOne, readPaths, tei, zip } from "./support.js";

const OVER_LIMIT = { code: "over_limit", message: expect.stringContaining("limit of") };
const withDoctype = (declarations, body) => `<!DOCTYPE TEI [${declarations}]>${tei(`<p>${body}</p>`)}`;

/** A file that begins with `start` and goes on with `count` chunks of `words`. */
function generated(start, words, count) {
  const chunk = Buffer.from(words.repeat(Math.ceil(65_536 / words.length)));
  const input = {
    given: 0,
    async *chunks() {
      yield Buffer.from(start);
      for (input.given = 0; input.given < count; input.given++) yield chunk;
    },
  };
  return input;
}

describe("XML", () => {
  test.each(["hi", "choice", "w", "expan", "note"])("<%s> may nest to the limit and no further", async (name) => {
    const nested = (depth) => tei(`${`<${name}>`.repeat(depth)}word${`</${name}>`.repeat(depth)}`);
    expect((await readOne("a.xml", nested(LIMITS.xmlDepth - 3))).text).toContain("word");
    await expect(readOne("a.xml", nested(LIMITS.xmlDepth))).rejects.toMatchObject(OVER_LIMIT);
  });

  test.each([
    [
      "multiply",
      Array.from({ length: 12 }, (_, at) => `<!ENTITY e${at} "${at < 11 ? `&e${at + 1};`.repeat(10) : "ha"}">`).join(
        "",
      ),
      "&e0;",
    ],
    ["refer to themselves", '<!ENTITY a "&b;"><!ENTITY b "&a;">', "&a;"],
    ["refer to themselves through markup", '<!ENTITY a "<hi>&a;</hi>">', "&a;"],
    ["are large and repeated", `<!ENTITY a "${"x ".repeat(25_000)}">`, "&a;".repeat(50_000)],
  ])("entities that %s are refused", async (_, declarations, body) => {
    await expect(readOne("a.xml", withDoctype(declarations, body))).rejects.toMatchObject(OVER_LIMIT);
  });

  test("an entity on every word is ordinary use", async () => {
    const { text } = await readOne("a.xml", withDoctype('<!ENTITY s "&#x17F;">', "&s;o ".repeat(100_000)));
    expect(text).toBe("ſo ".repeat(100_000).trim());
  });

  test("no other file is read", async () => {
    const folder = scratch({ "other.txt": "private", "other.dtd": '<!ENTITY y "private">' });
    const declarations = `<!ENTITY x SYSTEM "${join(folder, "other.txt")}"><!ENTITY % d SYSTEM "${join(folder, "other.dtd")}">%d;`;
    const { text, warnings } = await readOne(
      "a.xml",
      withDoctype(declarations, `a &x; &y; <xi:include href="${join(folder, "other.txt")}"/>`),
    );
    expect(text).toBe("a •");
    expect(warnings).toEqual([
      expect.stringContaining("&x; stands for another file"),
      expect.stringContaining("&y;"),
      expect.stringContaining("other.txt"),
    ]);
  });
});

describe("zips", () => {
  test("one that unpacks too far is refused before it is unpacked", async () => {
    const { failed } = await readFiles({ "a.zip": await zip({ "a.txt": Buffer.alloc(LIMITS.zipRatioFrom + 1, "a") }) });
    expect(failed).toEqual([{ name: "a.zip", message: expect.stringContaining(`${LIMITS.zipRatio} times`) }]);
  });

  test("a member that understates its size is stopped", async () => {
    const file = await zip({ "a.txt": "word ".repeat(100_000) });
    file.writeUInt32LE(10, file.indexOf("PK\u0001\u0002") + 24);
    expect((await readFiles({ "a.zip": file })).failed).toMatchObject([
      { message: expect.stringContaining("larger than it says") },
    ]);
  });

  test("they nest only to the limit", async () => {
    let file = await zip({ "a.txt": "text" });
    for (let depth = 1; depth < LIMITS.zipDepth; depth++) file = await zip({ "a.zip": file });
    expect((await readOne("a.zip", file)).text).toBe("text");
    expect((await readFiles({ "a.zip": await zip({ "a.zip": file }) })).failed).toMatchObject([
      { message: expect.stringContaining("nest") },
    ]);
  });
});

test.skipIf(process.platform === "win32")("a file that is too large is refused unread", async () => {
  const folder = scratch({ "a.txt": randomBytes(40_000).toString("hex"), "b.pdf": "%PDF-1.4\n" });
  truncateSync(join(folder, "a.txt"), LIMITS.fileBytes + 1);
  truncateSync(join(folder, "b.pdf"), LIMITS.wholeFileBytes + 1);
  expect((await readPaths([folder])).failed.map(({ message }) => /limit of (\d+ .B)/.exec(message)[1])).toEqual([
    "16 GB",
    "512 MB",
  ]);
  await expect(decodeFile(join(folder, "b.pdf"), { warn() {} })).rejects.toMatchObject(OVER_LIMIT);
});

describe("a file of one line", () => {
  test.each([
    ["plain text", readPlain, "", "word "],
    ["TEI", readTei, "<TEI><p>", "word &amp; "],
    ["TEI with no spaces", readTei, "<TEI><p>", "word"],
    ["a TEI note", readTei, "<TEI><p><note>", "word "],
    ["HTML", readHtml, "<html><p>", "word "],
  ])("streams as %s", async (_, read, start, words) => {
    const input = generated(start, words, 200);
    let length = 0;
    for await (const events of read(input, { warn() {} })) {
      length += JSON.stringify(events).length;
      if (length > 100_000) break;
    }
    expect([length > 100_000, input.given < 50]).toEqual([true, true]);
  });

  test.each([
    ["an XML comment", readTei, "<TEI><!--"],
    ["an attribute", readTei, '<TEI><p n="'],
    ["a header", readTei, "<TEI><teiHeader>"],
    ["an HTML comment", readHtml, "<html><!--"],
    ["a line of VRT", readVrt, ""],
  ])("is refused if it is all %s", async (_, read, start) => {
    const { pieceLength } = LIMITS;
    LIMITS.pieceLength = 2 ** 20;
    onTestFinished(() => void Object.assign(LIMITS, { pieceLength }));
    const drain = async () => {
      for await (const _ of read(generated(start, "wordwordword", 20), { warn() {} }));
    };
    await expect(drain()).rejects.toMatchObject(OVER_LIMIT);
  });
});
