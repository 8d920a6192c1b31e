import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { connect } from "../../indexer/store/sqlite.js";
import { correct } from "../../server/annotations/corrections.js";
import { indexed } from "../support/corpus.js";
import { writeFiles } from "../support/files.js";
import { MAIN, olim } from "../support/olim.js";
import { startServer } from "../support/server.js";

const LOVES = 30_000;
/** Enough distinct forms that spelling takes a while, and runs on threads. */
const LONG_TEXT = Array.from({ length: LOVES }, (_, at) => `they loue x${(at % 9000).toString(26)}`).join(" ");

async function withLongTextWaiting() {
  const index = await indexed({ "a.txt": "we luf" });
  await correct(index.corpus, { form: "luf", verdict: "add", modern: "love" });
  index.corpus.close();
  writeFiles(index.texts, { "long.txt": LONG_TEXT });
  const args = ["index", index.texts, "--db", index.db, "--lang", index.lang];
  const count = () => Number(olim(["search", "love", "--db", index.db, "--count"]).stdout);

  /** Starts the indexer, and waits until its progress shows this stage. */
  async function indexerAt(stage) {
    const child = spawn(process.execPath, [MAIN, ...args]);
    onTestFinished(() => child.kill("SIGKILL"));
    const exited = once(child, "exit");
    await new Promise((resolve, reject) => {
      child.stderr.on("data", (chunk) => stage.test(chunk) && resolve());
      exited.then(() => reject(new Error(`The indexer ended before ${stage}`)));
    });
    return { child, exited };
  }
  return { ...index, args, count, indexerAt };
}

function expectSound(file) {
  const db = connect(file);
  expect(db.pragma("integrity_check", { simple: true })).toBe("ok");
  db.close();
}

test("an indexer that is killed at any stage leaves all of the old index or all of the new", async () => {
  const { db, args, count, indexerAt } = await withLongTextWaiting();
  for (const [stage, outcomes] of [
    [/Reading/, [1]],
    [/Finding readings/, [1]],
    [/saving/, [1, 1 + LOVES]],
  ]) {
    const { child, exited } = await indexerAt(stage);
    child.kill("SIGKILL");
    await exited;
    expect(outcomes).toContain(count());
    expectSound(db);
  }
  expect(olim(args).status).toBe(0);
  expect(count()).toBe(1 + LOVES);
});

test.skipIf(process.platform === "win32")("a disk that takes no more leaves the index as it was", async () => {
  const { db, args, count } = await withLongTextWaiting();
  const { status, stderr } = spawnSync(
    "sh",
    ["-c", 'ulimit -f 600; exec "$@"', "sh", process.execPath, MAIN, ...args],
    { encoding: "utf8" },
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/olim: Cannot write .* disk is full/)]);
  expect(count()).toBe(1);
  expectSound(db);
});

test.skipIf(process.platform === "win32")(
  "while one indexer works, a second is refused and a server goes on answering",
  async () => {
    const { db, folder, lang, indexerAt } = await withLongTextWaiting();
    const server = await startServer(["serve", "--db", db]);
    onTestFinished(server.stop);
    const { child, exited } = await indexerAt(/Finding readings/);
    child.kill("SIGSTOP");

    const second = olim(["index", writeFiles(join(folder, "more"), { "b.txt": "loue" }), "--db", db, "--lang", lang]);
    expect([second.status, second.stderr]).toEqual([1, expect.stringMatching(/in use by another run/)]);
    expect((await server.json("/api/search?q=love")).total).toBe(1);
    expect(
      (await server.get("/stars", { method: "POST", body: new URLSearchParams({ document: "a.txt" }) })).status,
    ).toBe(409);

    child.kill("SIGCONT");
    expect(await exited).toEqual([0, null]);
    expect((await server.json("/api/search?q=love")).total).toBe(1 + LOVES);
  },
);
