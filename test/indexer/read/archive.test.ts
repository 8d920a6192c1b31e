import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import tarStream from "tar-stream";
import { expect, test } from "vitest";
import { LIMITS } from "../../../indexer/read/limits.js";
import { readFiles, readOne, tei, zip } from "./support.js";

function tar(files) {
  const archive = tarStream.pack();
  for (const [name, content] of Object.entries(files)) archive.entry({ name }, content);
  archive.entry({ name: "link.txt", type: "symlink", linkname: "a.txt" });
  archive.finalize();
  return buffer(archive);
}

test("a gzipped file is read as what it holds", async () => {
  expect(await readOne("a.md.gz", gzipSync("# Head"))).toMatchObject({ name: "a.md.gz", text: "Head" });
});

test("a tar is read as a folder, gzipped or not, with long names", async () => {
  const long = `${"long ".repeat(40)}é.xml`;
  const file = await tar({
    "./a.txt": "one ".repeat(200),
    [long]: tei("two"),
    "z.zip": await zip({ "c.txt": "three" }),
  });
  const { documents, failed } = await readFiles({ "a.tar": file, "b.tgz": gzipSync(file) });
  const inside = [
    ["a.txt", "one one"],
    [long, "two"],
    ["z.zip/c.txt", "three"],
  ];
  expect([failed, documents.map(({ name, text }) => [name, text.slice(0, 7)])]).toEqual([
    [],
    ["a.tar", "b.tgz"].flatMap((archive) => inside.map(([name, text]) => [`${archive}/${name}`, text])),
  ]);
});

test("damage and the limits are told", async () => {
  const repeated =
    '<table-row number-rows-repeated="999999"><table-cell number-columns-repeated="999"><p>a</p></table-cell></table-row>';
  let nested = Buffer.from("text");
  for (let depth = 0; depth < LIMITS.zipDepth + 2; depth++) nested = gzipSync(nested);
  const { failed } = await readFiles({
    "a.gz": gzipSync(Buffer.alloc(LIMITS.zipRatioFrom + 1, "a")),
    "b.gz": gzipSync("some text").subarray(0, 15),
    "c.gz": nested,
    "d.tar": (await tar({ "a.txt": "word ".repeat(999) })).subarray(0, 1000),
    "e.ods": await zip({
      mimetype: "application/vnd.oasis.opendocument.spreadsheet",
      "content.xml": `<table>${repeated}</table>`,
    }),
  });
  expect(failed.map(({ message }) => message)).toEqual(
    [/200 times/, /damaged/, /nest/, /damaged/, /200 times/].map((cause) => expect.stringMatching(cause)),
  );
});
