import { cpSync, readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { chooseIndex } from "../../cli/choose-index.js";
import { indexPaths } from "../../indexer/build/index-paths.js";
import { listSources } from "../../indexer/read/list.js";
import { tinyPack } from "../support/corpus.js";
import { scratch, writeFiles } from "../support/files.js";
import { startServer } from "../support/server.js";

const FILES = { "letters/a.txt": "we loue the kyng", "letters/b.txt": "they see the queene" };

test("a folder that has moved keeps its index, and a copy is told of it", async () => {
  const cwd = scratch(FILES);
  async function start(path) {
    const server = await startServer(["start", path, "--lang", tinyPack(cwd)], { cwd });
    onTestFinished(server.stop);
    return server;
  }
  const first = await start("letters");
  await first.get("/stars", {
    method: "POST",
    body: new URLSearchParams({ document: "a.txt", at: "1", note: "mine" }),
  });
  await first.stop();

  renameSync(join(cwd, "letters"), join(cwd, "moved"));
  const second = await start("moved");
  expect((await second.json("/api/search?q=love")).hits).toMatchObject([{ note: "mine" }]);
  expect(second.errors()).toMatch(/These texts have moved. Their index, with your work, is still .*letters-/);

  cpSync(join(cwd, "moved"), join(cwd, "copy"), { recursive: true });
  expect((await start("copy")).errors()).toMatch(/Making a new index. .*letters-\w+.db has some of the same texts/);
});

test("an index goes with its texts, there and back, and other texts in their old place get another", async () => {
  const folder = scratch(FILES);
  const [store, lang] = [join(folder, ".olim"), tinyPack(folder)];
  async function start(name) {
    const paths = [join(folder, name)];
    const db = await chooseIndex(store, paths, async () => (await listSources(paths)).sources);
    await indexPaths(paths, { db, lang }, { notify() {}, progress() {} });
    return db;
  }
  const move = (from, to) => renameSync(join(folder, from), join(folder, to));
  const own = await start("letters");
  move("letters", "moved");
  expect([await start("moved"), await start("moved")]).toEqual([own, own]);
  move("moved", "letters");
  expect(await start("letters")).toBe(own);
  move("letters", "moved");
  expect(await start("moved")).toBe(own);

  writeFiles(folder, { "letters/a.txt": "a voyage to sea" });
  const other = await start("letters");
  expect(other).not.toBe(own);
  expect([await start("letters"), await start("moved")]).toEqual([other, own]);
  expect(readdirSync(store).filter((name) => name.endsWith(".db"))).toHaveLength(2);
});
