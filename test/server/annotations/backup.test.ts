import { readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { backupOf, restoreBackup } from "../../../server/annotations/backup.js";
import { correct, undo } from "../../../server/annotations/corrections.js";
import { star } from "../../../server/annotations/stars.js";
import { saveSearch } from "../../../server/store/saved-searches.js";
import { WORK_KINDS } from "../../../server/store/work-kinds.js";
import { indexed } from "../../support/corpus.js";
import { ROOT, scratch } from "../../support/files.js";
import { olim } from "../../support/olim.js";
import { startServer } from "../../support/server.js";

const TEXT = "we loue the kyng and the bee, and we luf the good queene of our kingdome";
const FILES = { "a.txt": TEXT, "b.txt": "they loueth the sea" };
const AT_LOUE = { document: "a.txt", at: 1, width: 1 };

const backup = ({ corpus }) => corpus.read(({ db }) => backupOf(db));
const work = async (index) => ({ ...JSON.parse(await backup(index)), madeAt: "" });

async function worked() {
  const index = await indexed(FILES, { sheet: "file,date,genre\na,1600,letter" });
  const { corpus } = index;
  await star(corpus, AT_LOUE, 'my "note"\nżółć');
  await correct(corpus, { form: "luf", verdict: "add", modern: "love" });
  await correct(corpus, { form: "bee", verdict: "reject", modern: "be", anchor: { ...AT_LOUE, at: 6 } });
  corpus.write((snapshot) => {
    saveSearch(snapshot, "Loves", new URLSearchParams("q=love"));
    snapshot.db.exec("INSERT INTO older_names VALUES (1, 'Tallinn', 'Reval', '2020-01-01')");
  });
  return index;
}

const EXPECTED = [{ hit: "loue", note: 'my "note"\nżółć', date: "1600", fields: { genre: "letter" } }, { hit: "luf" }];
const ALL = "Restored 1 star, 2 corrections, 1 saved search, 1 older name, 1 text's fields.";

test("another index takes in all the work, and a second time changes nothing", async () => {
  const [from, to] = [await worked(), await indexed(FILES)];
  expect(await restoreBackup(to.corpus, await backup(from))).toEqual({ summary: ALL, remarks: [] });
  expect((await restoreBackup(to.corpus, await backup(from))).summary).toMatch(/nothing/);
  expect(await work(to)).toEqual(await work(from));
  expect(await to.hits("be")).toEqual([]);
});

test("every table of dated work is in a backup", async () => {
  const { corpus } = await indexed(FILES);
  const select = "SELECT name FROM sqlite_schema WHERE type = 'table' AND sql LIKE '%made_at%'";
  const tables = await corpus.read(({ db }) => db.prepare(select).pluck().all());
  expect(tables).toContain("stars");
  expect(Object.values(WORK_KINDS).flatMap((kind) => kind.tables)).toEqual(expect.arrayContaining(tables));
});

test.each([
  ["renamed", { "in/z.txt": TEXT, "a.txt": "kyng" }],
  ["edited", { "a.txt": `Sir, good day. ${TEXT}` }],
])("it finds a text that is %s there", async (_, files) => {
  const to = await indexed(files);
  await restoreBackup(to.corpus, await backup(await worked()));
  expect((await to.search("love")).hits).toMatchObject(EXPECTED);
});

test("a namesake gets nothing, and the work waits for its own text, through further backups", async () => {
  const [between, to] = [await indexed({ "a.txt": "a voyage to sea" }), await indexed({ "a.txt": "a voyage to sea" })];
  const { remarks } = await restoreBackup(between.corpus, await backup(await worked()));
  expect(remarks).toEqual([expect.stringMatching(/not in the index.*a\.txt/), expect.stringMatching(/2 places/)]);
  await restoreBackup(to.corpus, await backup(between));
  expect((await to.search("voyage")).hits).toMatchObject([{ date: "" }]);
  await to.index({ "later.txt": TEXT });
  expect((await to.search("love")).hits).toMatchObject(EXPECTED);
});

test("work done since the backup stands: both notes, the later field and the later verdict", async () => {
  const index = await worked();
  const saved = await backup(index);
  undo(index.corpus, 1);
  await correct(index.corpus, { form: "luf", verdict: "add", modern: "love", lemma: "love|lief" });
  await correct(index.corpus, { form: "luf", verdict: "reject", modern: "love" });
  await star(index.corpus, AT_LOUE, "second thoughts");
  renameSync(join(index.texts, "a.txt"), join(index.texts, "c.txt"));
  await index.index({ "c.txt": `${TEXT} adieu` }, { sheet: "file,date\nc,1601" });
  expect((await restoreBackup(index.corpus, saved)).remarks).toEqual([
    expect.stringContaining('date of c.txt ("1600")'),
  ]);
  expect((await index.search("love", { where: "document=c.txt" })).hits).toMatchObject([
    { note: 'second thoughts\n\nmy "note"\nżółć', date: "1601" },
  ]);
});

test.each([
  [() => "form\tmodern", /not a backup/],
  [(text) => text.slice(0, -20), /damaged or cut short/],
  [(text) => text.replace('"olimBackup": 1', '"olimBackup": 2'), /newer Olim/],
  [(text) => text.replace('"reject"', '"maybe"'), /"corrections", item 2, "verdict"/],
])("a wrong file is refused whole: %#", async (spoil, message) => {
  const [text, to] = [spoil(await backup(await worked())), await indexed(FILES)];
  expect(() => restoreBackup(to.corpus, text)).toThrow(message);
  expect((await work(to)).stars).toEqual([]);
});

test("a backup of version 1 stays readable, and a kind from a later Olim is named", async () => {
  const to = await indexed(FILES);
  const place = { document: "a.txt", at: 1, width: 1, left: "we ", text: "loue", right: " the kyng" };
  const file = {
    olimBackup: 1,
    stars: [{ note: "mine", madeAt: "2026", place }],
    corrections: [{ form: "luf", verdict: "add", modern: "love", lemmas: [["love"]], language: "en", madeAt: "2026" }],
    searches: [{ name: "Loves", parameters: "q=love", madeAt: "2026" }],
    olderNames: [{ modern: "Tallinn", older: "Reval", madeAt: "2026" }],
    texts: [{ name: "a.txt", member: "", fingerprint: "x", opening: TEXT, sheet: { date: "1600" } }],
    maps: [],
  };
  expect(await restoreBackup(to.corpus, JSON.stringify(file))).toEqual({
    summary: ALL.replace("2 corrections", "1 correction"),
    remarks: ["Update Olim to restore these too: maps."],
  });
});

test("from the command line to the page, and back", async () => {
  const [from, to, last] = [await worked(), await indexed(FILES), await indexed(FILES)];
  const server = await startServer(["serve", "--db", to.db]);
  onTestFinished(server.stop);
  const body = new FormData();
  body.set("file", new Blob([olim(["backup", "--db", from.db]).stdout]), "work.json");
  expect(await (await server.get("/restore", { method: "POST", body })).text()).toContain("Restored 1 star, 2 corr");

  const download = await server.get("/backup");
  expect(download.headers.get("content-disposition")).toMatch(/olim-backup-[\d-]+\.json/);
  // As Windows PowerShell's > saves it.
  const folder = scratch({ "work.json": Buffer.from(`\ufeff${await download.text()}`, "utf16le") });
  expect(olim(["restore", join(folder, "work.json"), "--db", last.db]).stdout).toBe(`${ALL}\n`);
  expect(await work(last)).toEqual(await work(from));
});

test("an index of an older format is backed up as it is", () => {
  const saved = gunzipSync(readFileSync(join(ROOT, "test/indexer/store/fixtures/format-1.db.gz")));
  const file = join(scratch({ "old.db": saved }), "old.db");
  expect(JSON.parse(olim(["backup", "--db", file]).stdout).stars).toMatchObject([{ note: "The first voyage" }]);
  expect(olim(["check", "--db", file])).toMatchObject({ status: 0, stdout: expect.stringMatching(/is sound/) });
  expect(readFileSync(file).equals(saved)).toBe(true);
});
