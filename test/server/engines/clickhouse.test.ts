import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { removeDocuments } from "../../../indexer/build/remove.js";
import { allRows } from "../../../indexer/clickhouse/client.js";
import { parseAddress, table } from "../../../indexer/clickhouse/cluster.js";
import { settleShards } from "../../../indexer/clickhouse/load.js";
import { clusterOf } from "../../../indexer/clickhouse/ship.js";
import { boxRunsIn, scanAt } from "../../../indexer/store/scans.js";
import { clickHouseEngine } from "../../../server/engines/clickhouse/engine.js";
import { searchFor } from "../../../server/query/request.js";
import { linesOf } from "../../../server/results/lines.js";
import { hitsWithin, neighboursOf } from "../../../server/results/navigation.js";
import { vrtOf } from "../../../server/results/vrt.js";
import { runSearch } from "../../../server/search/pipeline.js";
import { tei } from "../../support/corpus.js";
import { expectSameHits, randomSearches } from "../../support/engines/compare.js";
import { filesPlace } from "../../support/engines/indexes.js";
import { READER, skipClickHouse, startShards } from "../../support/engines/shards.js";
import { standIn } from "../../support/engines/stand-in.js";
import { alto, cells, naming } from "../../support/scans.js";

const PIECES = [
  "loue",
  "Loue",
  "love",
  "my selfe",
  "myself",
  "my",
  "'tis",
  "it is",
  "the",
  "The",
  "kyng,",
  "king.",
  "sea-coast",
  "sea",
  "to morrow",
  "bee",
  "ſame",
  "king-\ndome",
  "<note>the loue it</note>",
  '<pb n="7"/>',
];

const FILES = Object.fromEntries(
  fc
    .sample(fc.array(fc.constantFrom(...PIECES), { minLength: 20, maxLength: 250, size: "max" }), {
      numRuns: 6,
      seed: 3,
    })
    .map((pieces, at) => [`${1680 - 25 * at}-${at}.xml`, tei(`<p>${pieces.join(" ")}</p>`)]),
);

function place() {
  const made = filesPlace();
  onTestFinished(made.close);
  return made;
}

const both = (local, sharded, work) =>
  local.corpus().read((reference) => sharded.corpus().read((other) => work(reference, other)));

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(skipClickHouse)("on two shards", { timeout: 600_000 }, () => {
  let cluster: Awaited<ReturnType<typeof startShards>>;
  beforeAll(async () => {
    cluster = await startShards();
    return cluster.stop;
  });

  async function twins(files = FILES) {
    const [local, sharded] = [place(), place()];
    await local.index(files);
    await sharded.index(files, { engine: cluster.address(), loadPositions: 300 });
    return [local, sharded];
  }

  /** How many words each shard holds, and how many the file does. */
  const holdings = (index) =>
    index.corpus().read(async ({ db }) => ({
      shards: await Promise.all(
        cluster.shards.map(async (shard) =>
          Number(await shard.ask(`SELECT count() FROM ${table(clusterOf(db), "words")} WHERE width = 1`)),
        ),
      ),
      blocks: db.prepare("SELECT count(*) FROM blocks").pluck().get(),
    }));
  const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

  test("tags, sets and comparisons give what SQLite gives", async () => {
    const answers = [];
    for (const index of await twins()) {
      await index.change("sets/add", { set: "Early", to: 1610 });
      for (const [at, hit] of (await index.search("love", { offset: 30, limit: 4 })).hits.entries())
        await index.change("tags/add", { ...hit, tag: at === 0 ? "first" : "other" });
      answers.push({
        counts: await index.ask("tags/count", { q: "love" }),
        untagged: await index.hits("love", { untagged: 1, where: "set=Early" }),
        kept: await index.ask("kept", { tag: "other" }),
        compared: await index.ask("compare", { concept: ["love", "sea OR king"], by: "set" }),
      });
    }
    expect(answers[1]).toEqual(answers[0]);
    expect(answers[1]).toMatchObject({ counts: { tagged: 4 }, kept: { total: 3 } });
  });

  test("the text is shared between the shards, and random searches give what SQLite gives", async () => {
    const [local, sharded] = await twins();
    const { shards, blocks } = await holdings(sharded);
    expect([sum(shards), Math.min(...shards) > 0, blocks]).toEqual([(await local.ask("info", {})).words, true, 0]);
    for (const offset of [0, 30])
      expect(await sharded.hits("sea", { offset, limit: 9, sort: "date" })).toEqual(
        await local.hits("sea", { offset, limit: 9, sort: "date" }),
      );
    await both(local, sharded, async (reference, other) => {
      // ClickHouse takes a second to plan a long query, so the random ones are the shorter, and a few long ones are listed.
      const short = randomSearches(reference, 40, fc.readConfigureGlobal().seed).filter(
        ({ q }) => q.split(" ").length <= 3 && !q.includes("NEAR"),
      );
      const listed = [
        searchFor("myself NEAR/3 it is"),
        searchFor("sea NEAR/40 king NEAR/2 love"),
        searchFor("* love|myself *", { sort: "left" }),
      ];
      const totals = await expectSameHits(reference, other, [...listed, ...short.slice(0, 12)]);
      expect(Math.min(...totals.slice(0, listed.length))).toBeGreaterThan(0);
      // As if every word were too common to be joined in memory.
      await expectSameHits(reference, { ...other, engine: clickHouseEngine(other, 0) }, [
        listed[0],
        searchFor("love my self"),
      ]);
    });
  });

  test("scans and their boxes move with their text, and go when it is removed", async () => {
    const sharded = place();
    const page = (name, text) => ({ [`${name}.xml`]: alto(text, { description: naming(`${name}.png`) }) });
    await sharded.index(page("a", "the king"), { engine: cluster.address() });
    await sharded.index(page("b", "our good\nqueen"));
    await removeDocuments(sharded.db, ["a.xml"], { notify() {}, progress() {} });
    await sharded.corpus().read(({ db, catalogue }) => {
      const document = catalogue.named("b.xml");
      const start = document.start + 2;
      const [{ scan, boxes }] = boxRunsIn(db, { start, end: start + 1 });
      expect(boxes[2]).toMatchObject({ position: start, ...cells(1, 0, 5) });
      expect(scanAt(db, document, start)).toMatchObject({ id: scan, name: "b.png" });
      expect(db.prepare("SELECT start FROM scans UNION SELECT start FROM boxes").pluck().all()).toEqual([
        document.start,
      ]);
    });
  });

  test("reading finds the same neighbours, and the VRT is the same", async () => {
    await both(...(await twins()), async (...snapshots) => {
      const [expected, actual] = await Promise.all(
        snapshots.map(async (snapshot) => {
          const { catalogue } = snapshot;
          const anchor = (hit) =>
            hit && [
              catalogue.documentAt(hit.start).name,
              hit.start - catalogue.documentAt(hit.start).start,
              hit.end - hit.start,
            ];
          const result = await runSearch(snapshot, searchFor("myself", { sort: "right" }));
          const { start } = catalogue.inTextOrder[2];
          const inside = (await hitsWithin(result, catalogue.inTextOrder[2], [{ start, end: start + 60 }])).sort(
            (a, b) => a.start - b.start,
          );
          const seen = [inside.map(anchor)];
          for (const position of [inside[0].start, inside[0].end, start + 61]) {
            const { rank, previous, next } = await neighboursOf(result, position);
            seen.push([rank, anchor(previous), anchor(next)]);
          }
          for await (const piece of vrtOf(snapshot)) seen.push(piece);
          return seen;
        }),
      );
      expect(actual).toEqual(expected);
    });
  });

  test("a sample is the same hits each time, and a chart's cell narrows it", async () => {
    const [, sharded] = await twins();
    const drawn = async (more) => (await sharded.search("love", { sample: 20, ...more })).hits.map(({ link }) => link);
    const sample = await drawn();
    expect([new Set(sample).size, await drawn()]).toEqual([20, sample]);
    expect(await drawn({ seed: 2 })).not.toEqual(sample);
    expect([...(await drawn({ years: "1500-1619" })), ...(await drawn({ years: "1620-1700" }))].sort()).toEqual(
      sample.toSorted(),
    );
  });

  test("hits that a model doubts in their context are hidden, as on SQLite", async () => {
    await both(...(await twins({ "a.txt": "the bee will bee, and a bee" })), async (...snapshots) => {
      for (const snapshot of snapshots) {
        const inContext = (forms, at, readings) =>
          forms[at - 1] === "will" ? readings : readings.map((reading) => ({ ...reading, p: 1 - reading.p })).reverse();
        const normaliser = async (language) => ({ ...(await snapshot.normaliser(language)), inContext });
        const result = await runSearch({ ...snapshot, normaliser }, searchFor("bee", { hideDoubtful: true }));
        expect((await linesOf(result, 0, 9)).map(({ at }) => at)).toEqual([1, 6]);
      }
    });
  });

  test("changed and removed texts leave the shards and the counts", async () => {
    const indexes = await twins({ "a.txt": "loue the kyng my selfe", "b.txt": "loue heauen", "c.txt": "the queene" });
    for (const index of indexes) {
      await index.index({ "a.txt": "the kinge loueth my self" });
      rmSync(join(index.texts, "b.txt"));
      await removeDocuments(index.db, ["b.txt"], index.reporter);
      await settleShards(index.db);
    }
    await both(...indexes, async (reference, other) => {
      expect(
        await expectSameHits(
          reference,
          other,
          ["love", "king", "myself", "*"].map((q) => searchFor(q)),
        ),
      ).toEqual([1, 1, 1, 7]);
      const counts = ({ db }) => db.prepare("SELECT form, count, in_lower_case FROM forms ORDER BY form").all();
      expect(counts(other)).toEqual(counts(reference));
    });
    await vi.waitFor(async () => expect(sum((await holdings(indexes[1])).shards)).toBe(7), {
      timeout: 120_000,
      interval: 200,
    });
  });

  test("a load that breaks off is resumed, with no row twice", async () => {
    const [local, sharded] = [place(), place()];
    await local.index(FILES);
    // The second shard dies in the second load, after the first has taken its share.
    let loads = 0;
    sharded.reporter.progress = ({ stage }) => stage === "finishing" && ++loads === 2 && cluster.shards[1].stop();
    await expect(sharded.index(FILES, { engine: cluster.address(), loadPositions: 300 })).rejects.toMatchObject({
      code: "engine_failed",
    });
    await expect(sharded.hits("love")).rejects.toThrow("have not reached ClickHouse");

    await cluster.shards[1].start();
    const report = await sharded.index({}, { engine: cluster.address(), loadPositions: 300 });
    expect(report.unchanged).toBeGreaterThan(1);
    expect(sum((await holdings(sharded)).shards)).toBe((await local.ask("info", {})).words);
    await both(local, sharded, (reference, other) =>
      expectSameHits(reference, other, [searchFor("*", { context: 1 })]),
    );
  });

  test("a shard that is down or has lost its data is an error, never a smaller count", async () => {
    const [, sharded] = await twins();
    const words = await sharded.corpus().read(({ db }) => table(clusterOf(db), "words"));
    const partition = await cluster.shards[0].ask(`SELECT min(load) FROM ${words}`);
    await cluster.shards[0].ask(`ALTER TABLE ${words} DETACH PARTITION ${partition}`);
    await expect(sharded.hits("love")).rejects.toThrow("lacks some of this index's words");
    await cluster.shards[0].ask(`ALTER TABLE ${words} ATTACH PARTITION ${partition}`);

    await sharded.corpus().read(async (snapshot) => {
      const result = await runSearch(snapshot, searchFor("love"));
      const { hits } = result;
      await cluster.shards[1].stop();
      onTestFinished(() => cluster.shards[1].start());
      const down = new RegExp(`${cluster.shards[1].port} does not answer`);
      await expect(hits.countByDocument()).rejects.toThrow(down);
      await expect(linesOf(result, 0, hits.total)).rejects.toThrow(down);
      await expect(runSearch(snapshot, searchFor("love"))).rejects.toThrow(down);
    });
  });

  test("a credential comes from the environment, and is not stored", async () => {
    const index = place();
    vi.stubEnv("OLIM_CLICKHOUSE_USER", READER.user);
    await expect(index.index({ "a.txt": "loue" }, { engine: cluster.address() })).rejects.toThrow(
      "OLIM_CLICKHOUSE_PASSWORD",
    );
    vi.stubEnv("OLIM_CLICKHOUSE_PASSWORD", READER.password);
    await index.index({}, { engine: cluster.address() });
    expect(await index.hits("love")).toEqual(["loue"]);
    expect(readFileSync(index.db).includes(READER.password)).toBe(false);
  });

  test("a shard may be added, but none dropped, and a file's own texts stay its own", async () => {
    const [local, sharded] = [place(), place()];
    await sharded.index({ "a.txt": "loue the king" }, { engine: cluster.address(cluster.shards.slice(0, 1)) });
    await sharded.index({ "b.txt": "love" }, { engine: cluster.address() });
    expect([await sharded.hits("love"), (await holdings(sharded)).shards]).toEqual([
      ["loue", "love"],
      [3, 1],
    ]);
    await expect(sharded.index({}, { engine: cluster.address(cluster.shards.slice(1)) })).rejects.toThrow(
      "on 2 shards",
    );
    await expect(sharded.index({}, { engine: cluster.address(cluster.shards.toReversed()) })).rejects.toThrow(
      "lacks some",
    );
    expect(await sharded.hits("love")).toHaveLength(2);
    await local.index({ "a.txt": "loue" });
    await expect(local.index({}, { engine: cluster.address() })).rejects.toThrow("holds its own texts");
  });
});

test.each([
  [
    "a fault after the first rows",
    "1\t2\nCode: 241, e.displayText() = DB::Exception: Memory limit exceeded\n",
    "Memory limit",
  ],
  ["half a row", "1\t2\n3\t", "broke off"],
])("%s is an error, though the status is 200", async (_, body, message) => {
  const server = await standIn(() => ({}));
  onTestFinished(server.stop);
  server.mishaps.push((response) => response.end(body));
  await expect(allRows(server.url, { sql: "SELECT 1" })).rejects.toThrow(message);
});

test("an address names the shards and the database, and nothing else", () => {
  expect(parseAddress("clickhouse://one,Two:9/papers")).toEqual({
    shards: ["http://one:8123", "http://two:9"],
    database: "papers",
  });
  expect(parseAddress("clickhouses://[::1]")).toEqual({ shards: ["https://[::1]:8443"], database: "olim" });
  for (const address of [
    "http://one",
    "clickhouse://",
    "clickhouse://one,one:8123",
    "clickhouse://one/a`b",
    "clickhouse://one:99999",
    "clickhouse://me:word@one",
  ]) {
    expect(() => parseAddress(address), address).toThrow(expect.objectContaining({ code: "bad_option" }));
  }
});
