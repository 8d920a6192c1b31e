import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { closeIndex, openIndex } from "../../../indexer/store/database.js";
import { isOnNetworkMount, isUncPath, locationWarning } from "../../../indexer/store/location.js";
import { FORMAT_VERSION } from "../../../indexer/store/schema.js";
import { connect, driverError } from "../../../indexer/store/sqlite.js";
import { star } from "../../../server/annotations/stars.js";
import { ENDPOINTS } from "../../../server/http/endpoints.js";
import { openCorpus } from "../../../server/search/corpus.js";
import { indexed } from "../../support/corpus.js";
import { scratch } from "../../support/files.js";
import { olim } from "../../support/olim.js";
import { startServer } from "../../support/server.js";

const FORMAT_1 = gunzipSync(readFileSync(join(import.meta.dirname, "fixtures/format-1.db.gz")));
const isWindows = process.platform === "win32";

function query(file, select) {
  const db = connect(file);
  const values = db.prepare(select).pluck().all();
  db.close();
  return values;
}

/** Asks a copy of the file alone, made by another process: closing a handle on it here would drop this one's locks. */
function inCopy(file, select) {
  const copy = join(scratch(), "copy.db");
  execFileSync(process.execPath, ["-e", "fs.copyFileSync(process.argv[1], process.argv[2])", file, copy]);
  return query(copy, select);
}

describe("a saved change is in the file itself", () => {
  async function served() {
    const index = await indexed({ "a.txt": "we loue the kyng" });
    index.corpus.close();
    const server = await startServer(["serve", "--db", index.db]);
    onTestFinished(server.stop);
    const body = new URLSearchParams({ document: "a.txt", at: "1", note: "mine" });
    expect((await server.get("/stars", { method: "POST", body })).status).toBe(200);
    return { ...index, server };
  }

  test("while the server runs, whichever process made it", async () => {
    const { db, index } = await served();
    expect(inCopy(db, "SELECT note FROM stars")).toEqual(["mine"]);
    olim(["corrections", "add", "kyng", "queen", "--db", db]);
    expect(inCopy(db, "SELECT modern FROM corrections")).toEqual(["queen"]);
    await index({ "b.txt": "loue" });
    expect(inCopy(db, "SELECT name FROM documents")).toEqual(["a.txt", "b.txt"]);
  });

  test.skipIf(isWindows).each(["SIGHUP", "SIGKILL"])("after %s", async (signal) => {
    const { db, server } = await served();
    await server.kill(signal);
    expect(existsSync(`${db}-wal`)).toBe(signal === "SIGKILL");
    expect(inCopy(db, "SELECT note FROM stars")).toEqual(["mine"]);
  });

  test("as soon as a search that began before it has ended", async () => {
    const { db, corpus } = await indexed({ "a.txt": "we loue" });
    const writer = openCorpus(db, "serve");
    onTestFinished(writer.close);
    await corpus.read(() => star(writer, { document: "a.txt", at: 1, width: 1 }, "mine"));
    expect(inCopy(db, "SELECT note FROM stars")).toEqual(["mine"]);
  });
});

describe("an index of an older format", () => {
  test("is copied before it is migrated, once, and no earlier copy is overwritten", () => {
    const cwd = scratch({ "old.db": FORMAT_1, "old.db.format-1.bak": "an earlier copy" });
    expect(olim(["info", "--db", "old.db"], { cwd }).stderr).toMatch(/copy of it as it was is old.db.format-1-2.bak/);
    expect(olim(["info", "--db", "old.db"], { cwd }).stderr).toBe("");
    expect(readdirSync(cwd)).toEqual(["old.db", "old.db.format-1-2.bak", "old.db.format-1.bak"]);
    expect(query(join(cwd, "old.db"), "PRAGMA user_version")).toEqual([FORMAT_VERSION]);

    const copy = join(cwd, "old.db.format-1-2.bak");
    expect(query(copy, "PRAGMA user_version")).toEqual([1]);
    expect(olim(["search", "voyage", "--starred", "--count", "--db", copy]).stdout).toBe("1\n");
  });

  test("is left as it is by an inspection", () => {
    const file = join(scratch({ "old.db": FORMAT_1 }), "old.db");
    openIndex(file, "inspect").close();
    expect(readFileSync(file).equals(FORMAT_1)).toBe(true);
  });

  /** Root may write anywhere, so it becomes nobody for a while. */
  async function onReadOnlyDisk(folder, work) {
    const isRoot = process.geteuid() === 0;
    for (const name of readdirSync(folder)) chmodSync(join(folder, name), 0o444);
    chmodSync(folder, 0o555);
    if (isRoot) process.seteuid(65534);
    try {
      await work();
    } finally {
      if (isRoot) process.seteuid(0);
      chmodSync(folder, 0o755);
    }
  }

  test.skipIf(isWindows).each(["DELETE", "WAL"])(
    "is searched on a read-only disk, in journal mode %s",
    async (mode) => {
      const folder = scratch({ "old #1?.db": FORMAT_1 });
      const file = join(folder, "old #1?.db");
      // Without its pack, whose lexicon another user would have to compile.
      query(file, "UPDATE languages SET pack = 'gone' RETURNING id");
      query(file, `PRAGMA journal_mode = ${mode}`);
      const values = (key) => ({ q: ["voiage"], match: ["exact"], starred: ["1"] })[key] ?? [];
      const search = async (snapshot) => (await ENDPOINTS.search.answer(snapshot, values, "")).json.hits;
      await onReadOnlyDisk(folder, async () => {
        for (const access of ["read", "serve"]) {
          const corpus = openCorpus(file, access);
          expect(await corpus.read(search)).toMatchObject([{ hit: "voiage", note: "The first voyage" }]);
          expect(() => corpus.write(({ db }) => db.exec("DELETE FROM stars"))).toThrow(/may write in its folder/);
          corpus.close();
        }
        expect(() => closeIndex(openIndex(file, "write"))).toThrow(/may write in its folder/);
      });
      expect(readdirSync(folder)).toEqual(["old #1?.db"]);
    },
  );
});

describe("a folder that other computers can see", () => {
  test.each([
    ["Dropbox/letters/x", true],
    ["OneDrive - University of Tartu/x", true],
    ["Library/Mobile Documents/com~apple~CloudDocs/x", true],
    ["Library/CloudStorage/Box-Box/x", true],
    ["shared/.stfolder", true],
    ["dropboxes of Paris/x", false],
  ])("%s: %s", (path, isSynced) => {
    const file = join(scratch({ [path]: "" }), path, "../a.db");
    expect(/synced folder/.test(locationWarning(file) ?? "")).toBe(isSynced);
  });

  test("is warned of by whatever writes there", async () => {
    const { db, corpus, texts, lang } = await indexed({ "a.txt": "loue" });
    corpus.close();
    const synced = join(scratch({ "Dropbox/x": "" }), "Dropbox/a.db");
    copyFileSync(db, synced);
    expect(olim(["index", texts, "--db", synced, "--lang", lang]).stderr.match(/synced folder/g)).toHaveLength(1);
    expect(olim(["search", "love", "--db", synced]).stderr).not.toMatch(/synced/);
  });

  test("on Windows and macOS", () => {
    const paths = ["\\\\server\\share", "\\\\?\\UNC\\server\\share", "\\\\?\\C:\\texts", "C:\\texts"];
    expect(paths.map(isUncPath)).toEqual([true, true, false, false]);
    const mounts = "/dev/disk3s1 on / (apfs, local)\n//ann@nas/texts on /Volumes/old texts (smbfs, nodev, nosuid)\n";
    const folders = ["/Volumes/old texts", "/Volumes/old texts/a", "/Volumes/old texts 2", "/Users/ann"];
    expect(folders.map((folder) => isOnNetworkMount(folder, mounts))).toEqual([true, true, false, false]);
  });
});

test("SQLite built for another Node is explained", () => {
  const fault = new Error("was compiled against a different Node.js version using\nNODE_MODULE_VERSION 115.");
  expect(driverError(fault).message).toMatch(/^Olim was installed for another version of Node.*Run "npm start" in/);
  expect(driverError(fault).message).not.toMatch(/NODE_MODULE/);
});
