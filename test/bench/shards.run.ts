// Indexes OLIM_CORPUS, which is in English unless OLIM_LANG says otherwise, on two shards. docs/reference/clickhouse.md has the figures.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { searchFor } from "../../server/query/request.js";
import { linesOf } from "../../server/results/lines.js";
import { withCorpus } from "../../server/search/corpus.js";
import { runSearch } from "../../server/search/pipeline.js";
import { expectSameHits, randomSearches } from "../support/engines/compare.js";
import { startShards } from "../support/engines/shards.js";
import { SHARED_DATA } from "../support/files.js";
import { olim } from "../support/olim.js";

const { OLIM_CORPUS = join(SHARED_DATA, "corpora/en-travel"), OLIM_LANG = "en" } = process.env;
const SEARCHES = [
  ["kingdom", "text"],
  ["the", "text"],
  ["king of spain", "text"],
  ["of the", "text"],
  ["gold NEAR/5 silver", "text"],
  ["kingdom", "right"],
];

const folder = mkdtempSync(join(tmpdir(), "olim-bench-"));
const [local, sharded] = ["local.db", "sharded.db"].map((name) => join(folder, name));
const reading = (file, work) => withCorpus(file, (corpus) => corpus.read(work));
let cluster: Awaited<ReturnType<typeof startShards>>;

/** Linux's count of a process's CPU time, with that of the children that it has waited for. */
function cpuSeconds(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ");
  return fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks), 0) / 100;
}
const shardSeconds = () => cluster.shards.reduce((sum, shard) => sum + cpuSeconds(shard.pid()), 0);

function index(db, ...options) {
  const { status, stderr } = olim(["index", OLIM_CORPUS, "--lang", OLIM_LANG, "--db", db, "--timings", ...options]);
  expect(status, stderr).toBe(0);
  return stderr.trim().split("\n").at(-1);
}

beforeAll(async () => {
  cluster = await startShards();
  const before = cpuSeconds("self");
  const { peakMemory } = JSON.parse(index(sharded, "--engine", cluster.address()));
  console.log(
    `Load: ${cpuSeconds("self") - before} s of CPU in Olim, ${shardSeconds()} s on the shards, ${peakMemory} bytes at most`,
  );
  return () => cluster.stop().then(() => rmSync(folder, { recursive: true }));
});

test("figures", async () => {
  const overShards = async (sql) =>
    (await Promise.all(cluster.shards.map((shard) => shard.ask(sql)))).reduce((sum, one) => sum + Number(one), 0);
  await reading(sharded, async (snapshot) => {
    const words = snapshot.catalogue.documents.reduce((sum, document) => sum + document.words, 0);
    const bytes = await overShards("SELECT sum(bytes_on_disk) FROM system.parts WHERE active");
    const rows = [];
    for (const [q, sort] of SEARCHES) {
      const runs = [];
      for (let run = 0; run < 3; run++) {
        const started = shardSeconds();
        const { hits } = await runSearch(snapshot, searchFor(q, { sort }));
        expect(await linesOf(hits, 0, 25)).toHaveLength(Math.min(25, hits.total));
        runs.push({ q, sort, hits: hits.total, ms: Math.round(1000 * (shardSeconds() - started)) });
      }
      rows.push(runs.sort((a, b) => a.ms - b.ms)[1]);
    }
    console.log(
      `${words} words; ${(bytes / words).toFixed(1)} bytes a word on the shards. Their CPU time for a count and 25 lines, in ms:`,
    );
    console.log(rows.map((row) => Object.values(row).join("\t")).join("\n"));
  });
});

test("the same hits as on SQLite, for 200 random queries", async () => {
  index(local);
  // Shards cannot hide doubtful hits in a language that has a model.
  const totals = await reading(local, (reference) =>
    reading(sharded, (other) =>
      expectSameHits(
        reference,
        other,
        randomSearches(reference, 200, 8).map((search) => ({ ...search, hideDoubtful: false })),
      ),
    ),
  );
  console.log(
    `${totals.filter(Boolean).length} queries had hits, ${totals.reduce((sum, total) => sum + total)} in all`,
  );
  expect(totals.filter(Boolean).length).toBeGreaterThan(100);
});
