import { readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkIndex } from "../../../indexer/build/check-index.js";
import { connect } from "../../../indexer/store/sqlite.js";
import { backupOf } from "../../../server/annotations/backup.js";
import { star } from "../../../server/annotations/stars.js";
import { indexed, tei } from "../../support/corpus.js";
import { writeFiles } from "../../support/files.js";
import { olim } from "../../support/olim.js";

const FILES = {
  "a.txt": `I my selfe loue the king-\ndome ${"and the sea-coast ".repeat(500)}`,
  "b.xml": tei("<p>the <choice><orig>zork</orig><reg>king</reg></choice><note>a note</note> fea</p>"),
};

async function closed(files = FILES) {
  const index = await indexed(files);
  await star(index.corpus, { document: "a.txt", at: 3, width: 1 }, "mine");
  index.corpus.close();
  return index;
}

function spoil(file, statement) {
  const db = connect(file);
  db.exec(`PRAGMA foreign_keys = OFF; ${statement}`);
  db.close();
}

test("a sound index has no faults, and is told of what may surprise", async () => {
  const { db, texts, folder, index } = await closed();
  expect(checkIndex(db, backupOf)).toEqual({ faults: [], repair: [], remarks: [] });
  await index({ "a.txt": "kyng", "twin.txt": "kyng" });
  rmSync(join(texts, "b.xml"));
  writeFiles(folder, { "index (Ann's conflicted copy).db": "" });
  expect(checkIndex(db, backupOf)).toMatchObject({
    faults: [],
    remarks: [/Not on disk.*b\.xml/, /a\.txt = twin\.txt/, /1 star or correction/, /conflicting copy/].map((pattern) =>
      expect.stringMatching(pattern),
    ),
  });
});

const LOUE = "(SELECT id FROM forms WHERE form = 'loue')";

test.each([
  ["DELETE FROM blocks WHERE id = 1", /Texts do not have the words.*a\.txt/],
  ["DELETE FROM documents WHERE name = 'b.xml'", /words that belong to none/],
  [`UPDATE postings SET positions = x'05' WHERE form = ${LOUE}`, /not listed where they stand: loue/],
  ["UPDATE forms SET count = 7 WHERE form = 'loue'", /wrong count: loue/],
  [`DELETE FROM readings WHERE form = ${LOUE}`, /lost their readings: loue/],
  [`DELETE FROM inverse WHERE form = ${LOUE}`, /cannot be looked up: loue/],
  ["UPDATE places SET at = 9", /not on their words: "loue" in a\.txt/],
  ["DELETE FROM languages", /rows that are gone: documents/],
  ["DROP TABLE lemmas; DROP TABLE readings", /cannot be read/],
])("%s", async (statement, fault) => {
  const { db } = await closed();
  spoil(db, statement);
  expect(checkIndex(db, backupOf).faults.join("\n")).toMatch(fault);
});

test("the repair that it advises for a damaged page brings the work back", async () => {
  const { db, texts, lang, folder } = await closed();
  const reader = connect(db);
  const page = reader.prepare("SELECT rootpage FROM sqlite_schema WHERE name = 'blocks'").pluck().get();
  const size = reader.pragma("page_size", { simple: true });
  reader.close();
  writeFileSync(db, readFileSync(db).fill(0xff, (page - 1) * size, page * size));

  const run = (...args) => olim(args, { cwd: folder });
  expect(run("search", "love", "--db", db).stderr).toMatch(/is damaged. "olim check/);
  expect(run("check", "--db", db)).toMatchObject({ status: 1, stdout: expect.stringMatching(/1\. Save your work/) });
  run("backup", "--db", db, "--out", "work.json");
  run("index", texts, "--db", "new.db", "--lang", lang);
  run("restore", "work.json", "--db", "new.db");
  expect(run("search", "love", "--starred", "--count", "--db", "new.db").stdout).toBe("1\n");
});

test("for a file that is cut short, it points to an earlier copy", async () => {
  const { db } = await closed();
  truncateSync(db, 40_000);
  writeFileSync(`${db}.format-1.bak`, "");
  expect(checkIndex(db, backupOf).repair.join("\n")).toMatch(/cannot be read from it.*index\.db\.format-1\.bak/);
});
