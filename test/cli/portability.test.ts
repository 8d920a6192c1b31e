import { homedir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { expandPaths } from "../../cli/paths.js";
import { isUnder } from "../../indexer/build/sources.js";
import { replaceFile } from "../../indexer/replace-file.js";
import { safePath } from "../../server/ingest/receive.js";
import { indexed } from "../support/corpus.js";
import { scratch } from "../support/files.js";
import { startServer } from "../support/server.js";

test.each([
  ["CON.txt", "CON_.txt"],
  ["aux/nul", "aux_/nul_"],
  ["Lpt1 .tar.gz", "Lpt1 _.tar.gz"],
  ["console.txt", "console.txt"],
  ["C:\\old. \\a?.txt.", "C_/old/a_.txt"],
  ["../../a.txt", "a.txt"],
  ["café.txt".normalize("NFD"), "café.txt"],
  [`${"ż".repeat(200)}.txt`, `${"ż".repeat(118)}.txt`],
])("an upload called %s is stored as %s", (name, stored) => expect(safePath(name)).toBe(stored));

test("any name becomes one that Windows can store", () => {
  const piece = fc.constantFrom("con", "COM1", ".", "..", " ", "/", "\\", ":", "a", "ż".repeat(119), ".txt", "\n");
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      for (const step of safePath(pieces.join("")).split("/")) {
        expect(step).not.toMatch(/^$|^(con|com1) *(\.|$)|[. ]$|[\\:\n]/i);
        expect(Buffer.byteLength(step)).toBeLessThan(250);
      }
    }),
    { numRuns: 1000 },
  );
});

test("on Windows, a path is in a folder whatever its case and slashes", () => {
  expect(isUnder("C:\\Texts\\all.zip/a.txt", "c:\\texts\\ALL.zip", "win32")).toBe(true);
  expect(isUnder("C:\\a.txt", "C:\\", "win32")).toBe(true);
  expect(isUnder("C:\\texts2\\a.txt", "C:\\texts", "win32")).toBe(false);
  expect(isUnder("/Texts/a.txt", "/texts", "linux")).toBe(false);
});

test("what a Windows shell leaves in a path is expanded", () => {
  const folder = scratch({ "a (1).txt": "", "B.TXT": "", "c.xml": "", ".hidden.txt": "" });
  expect(expandPaths([join(folder, "*.txt"), `${folder}"`, "~", "no*such"])).toEqual([
    join(folder, "B.TXT"),
    join(folder, "a (1).txt"),
    folder,
    homedir(),
    "no*such",
  ]);
});

test("a file that another program holds is waited for, and then named", () => {
  // libuv reports Windows' ERROR_ACCESS_DENIED as EPERM, and ERROR_SHARING_VIOLATION as EBUSY.
  const refusing = (codes) => () => {
    if (codes.length > 0) throw Object.assign(new Error("held"), { code: codes.pop() });
  };
  const briefly = ["EPERM", "EBUSY"];
  replaceFile("a", "hits.xlsx", refusing(briefly));
  expect(briefly).toEqual([]);
  expect(() => replaceFile("a", "hits.xlsx", refusing(Array(9).fill("EPERM")))).toThrow(/hits.xlsx. If it is open in/);
});

test("a second letter1.txt can be uploaded beside the first", async () => {
  const { db, lang } = await indexed({ "letter1.txt": "we loue the kyng" });
  const { get, json, stop } = await startServer(["serve", "--db", db]);
  onTestFinished(stop);
  const body = new FormData();
  for (const name of ["letter1.txt", "CON.txt"]) body.append("files", new Blob([`she loueth ${name}`]), name);
  const confirm = await get("/texts/upload", { method: "POST", body });
  expect(await confirm.text()).toMatch(/same name already: letter1.txt.*value="compare" checked/s);
  await get(new URL(confirm.url).pathname, {
    method: "POST",
    body: new URLSearchParams({ lang, namesakes: "compare" }),
  });
  await expect.poll(async () => (await get("/texts/progress")).text(), { timeout: 100_000 }).toMatch(/2 added/);
  const { hits } = await json("/api/search?q=love");
  expect(hits.map(({ document }) => document).sort()).toEqual(["CON_.txt", "letter1 (2).txt", "letter1.txt"]);
});
