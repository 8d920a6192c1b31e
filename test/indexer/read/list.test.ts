import { readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { listSources } from "../../../indexer/read/list.js";
import { hasSharedData, SHARED_DATA, scratch } from "../../support/files.js";
import { readFiles, readPaths, tei, zip } from "./support.js";

const names = (items) => items.map(({ name }) => name);

test("lists in natural order, without hidden and excluded files", async () => {
  const files = [
    "p10.txt",
    "p9.txt",
    "B/a",
    "a b.txt",
    "a/z.txt",
    ".git/x",
    "__MACOSX/y",
    "._p9.txt",
    "meta.csv",
    "meta.csv-wal",
  ];
  const folder = scratch(Object.fromEntries(files.map((name) => [name, "text"])));
  const list = await listSources([folder], { exclude: [join(folder, "meta.csv")] });
  expect(names(list.sources)).toEqual(["a/z.txt", "a b.txt", "B/a", "p9.txt", "p10.txt"]);
  expect(list.sources[0]).toMatchObject({ path: join(folder, "a/z.txt"), bytes: 4 });
  expect([list.failed, list.skipped]).toEqual([[], []]);
});

test("a missing path is an error", async () => {
  await expect(listSources([join(scratch(), "none")])).rejects.toMatchObject({ code: "not_found" });
});

test("links are followed, and nothing is read twice", async () => {
  const folder = scratch({ "a/one.txt": "one" });
  symlinkSync(folder, join(folder, "a/loop"));
  symlinkSync(scratch({ "two.txt": "two" }), join(folder, "b"));
  symlinkSync("nowhere", join(folder, "c.txt"));
  const list = await listSources([folder, join(folder, "a/one.txt")]);
  expect([names(list.sources), names(list.skipped), names(list.failed)]).toEqual([
    ["a/one.txt", "b/two.txt"],
    ["a/loop", "one.txt"],
    ["c.txt"],
  ]);
});

test.runIf(process.platform === "linux")("a file's name need not be UTF-8", async () => {
  const folder = scratch();
  writeFileSync(Buffer.concat([Buffer.from(folder), Buffer.from("/été.txt", "latin1")]), "text");
  expect((await readPaths([folder])).documents).toMatchObject([{ name: "été.txt", text: "text" }]);
});

test("every file that is not read gets a reason, and has failed if it may hold text", async () => {
  const hex = (bytes) => Buffer.from(bytes, "hex");
  const { documents, failed, skipped } = await readFiles({
    "a.doc": hex("d0cf11e0a1b11ae1"),
    "b.txt": "AT&TFORM",
    "c.odt": await zip({ "META-INF/manifest.xml": "<m/>", "content.xml": "<c>text</c>" }),
    "d.gz": hex("1f8b0800"),
    "e.bin": hex("0102030405ff8899aabbccdd000111"),
    "f.json": "{}",
    ".g.txt.icloud": "x",
    "h.zip": "PK\u0003\u0004 cut short",
    "s.txt": hex("89504e470d0a"),
    "t.txt": "",
    "u.db": "SQLite format 3\0",
    "v.css": "p {}",
    "~$w.docx": "lock",
  });
  expect(documents).toEqual([]);
  expect(names(failed).sort()).toEqual(["a.doc", "b.txt", "c.odt", "d.gz", "e.bin", "f.json", "g.txt", "h.zip"]);
  expect(names(skipped).sort()).toEqual(["s.txt", "t.txt", "u.db", "v.css", "~$w.docx"]);
});

test("a fingerprint follows the content alone", async () => {
  const folder = scratch({ "a.txt": "one", "b.txt": "one", "c.txt": "two" });
  const [a, b, c] = await Promise.all((await listSources([folder])).sources.map((source) => source.fingerprint()));
  expect([a === b, a === c]).toEqual([true, false]);
});

describe("zips", () => {
  test("are read as folders, to any format and inside one another", async () => {
    const inner = await zip({ "é.txt": "inner" }, { compress: false });
    const folder = scratch({
      "c.zip": await zip({
        "x/10.xml": tei("<p>ten</p>"),
        "x/9.txt": "nine",
        "__MACOSX/x/._9.txt": "x",
        "in.zip": inner,
      }),
    });
    const { documents } = await readPaths([folder]);
    expect(documents.map(({ name, text }) => [name, text])).toEqual([
      ["c.zip/in.zip/é.txt", "inner"],
      ["c.zip/x/9.txt", "nine"],
      ["c.zip/x/10.xml", "ten"],
    ]);
    expect((await listSources([join(folder, "c.zip")])).sources[1]).toMatchObject({
      name: "x/9.txt",
      path: join(folder, "c.zip/x/9.txt"),
    });
  });

  test("a damaged member does not stop the others", async () => {
    const file = await zip({ "a.txt": "first text", "b.txt": "second" }, { compress: false });
    file.write("worst", file.indexOf("first"));
    const { documents, failed } = await readFiles({ "c.zip": file });
    expect(names(documents)).toEqual(["c.zip/b.txt"]);
    expect(failed).toEqual([{ name: "c.zip/a.txt", message: expect.stringContaining("checksum") }]);
  });

  test("a locked member is told so", async () => {
    const file = await zip({ "a.txt": "text" });
    file[file.indexOf("PK\u0001\u0002") + 8] |= 1;
    expect((await readFiles({ "c.zip": file })).failed).toMatchObject([
      { message: expect.stringContaining("password") },
    ]);
  });
});

test.runIf(process.platform === "linux")("no file stays open, even when reading stops early", async () => {
  const long = "word ".repeat(100_000);
  const folder = scratch({
    "a.txt": long,
    "b.csv": `text\n${"word\n".repeat(100_000)}`,
    "c.zip": await zip({ "a.txt": long }, { compress: false }),
  });
  const openFiles = () => readdirSync("/proc/self/fd").length;
  const before = openFiles();
  for (const source of (await listSources([folder])).sources) {
    for await (const { parts } of source.documents({ warn() {} })) {
      await parts[Symbol.asyncIterator]().next();
      break;
    }
  }
  await expect.poll(openFiles).toBeLessThanOrEqual(before);
});

test.skipIf(!hasSharedData)("every real sample gives text with no markup in it", async () => {
  const { documents, failed, skipped } = await readPaths([join(SHARED_DATA, "formats")]);
  expect([documents.length > 10, failed, skipped]).toEqual([true, [], []]);
  for (const { name, text } of documents) {
    expect(text.length, name).toBeGreaterThan(100);
    expect(text, name).not.toMatch(/<\/|&\w+;|\t|\ufffd/);
  }
});
