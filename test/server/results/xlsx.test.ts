import { buffer } from "node:stream/consumers";
import fc from "fast-check";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import yauzl from "yauzl";
import { workbookOf } from "../../../server/results/xlsx.js";

/** Each sheet's rows of strings, by a strict XML parser. */
async function sheetsIn(stream) {
  const bytes = await buffer(stream);
  const zip = await yauzl.fromBufferPromise(bytes);
  const sheets = [];
  for await (const entry of zip.eachEntry()) {
    const [parser, rows] = [new SaxesParser(), []];
    parser.on("opentag", ({ name }) => name === "row" && rows.push([]));
    parser.on("text", (text) =>
      rows.at(-1)?.push(text.replace(/_x([\dA-F]{4})_/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))),
    );
    parser.write((await buffer(await zip.openReadStreamPromise(entry))).toString()).close();
    if (entry.fileName.includes("worksheets/")) sheets.push(rows);
  }
  return sheets;
}

async function* inBatches(...batches) {
  yield* batches;
}

test("any text comes back from a well-formed workbook", async () => {
  const unit = fc.constantFrom(
    "a",
    " ",
    "<",
    "&",
    "]]>",
    "\r",
    "\n",
    "\0",
    "\uFFFE",
    "\uD800",
    "😀",
    "_x000d_",
    "_x005F_",
    "=",
  );
  const texts = fc.sample(fc.string({ unit, minLength: 1 }), 200);
  const [[, ...rows]] = await sheetsIn(workbookOf(["text"], inBatches(texts.map((text) => [text]))));
  expect(rows.flat()).toEqual(texts);
});

test("a table goes on in further sheets, with no empty one", async () => {
  const sheets = await sheetsIn(workbookOf(["n"], inBatches([[1]], [[2], [3]], [[4]]), [["hits", 4]], 2));
  expect(sheets.map((rows) => rows.join(" "))).toEqual(["n 1 2", "n 3 4", "hits,4"]);
});

test("a failure among the rows breaks the file off", async () => {
  async function* failing() {
    yield [["a"]];
    throw new Error("The shard is down.");
  }
  await expect(buffer(workbookOf(["n"], failing()))).rejects.toThrow("shard is down");
});
