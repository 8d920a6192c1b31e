import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { type IndexOptions, type IndexReport, indexPaths } from "../build/index-paths.js";
import type { Reporter } from "../build/progress.js";
import { OlimError } from "../errors.js";
import { closeIndex, type Db, openIndex, sql, storeError } from "../store/database.js";
import { engineOf, refuseIfConnected, saveEngine } from "../store/engine.js";
import { summaryOf } from "../store/summary.js";
import { rowsByLoad, shardCheck } from "./check.js";
import { execute } from "./client.js";
import { type Cluster, definitions, parseAddress } from "./cluster.js";
import { clusterOf, ship } from "./ship.js";
import { sweep } from "./sweep.js";

export interface LoadOptions extends IndexOptions {
  /** A clickhouse:// address. The index remembers it. */
  engine?: string;
  /** For tests, which cannot wait for a load to fill. */
  loadPositions?: number;
}

/** The file holds about this much text at a time, and an interruption costs no more. */
const LOAD_POSITIONS = 50_000_000;

async function withWritableIndex<Result>(file: string, work: (db: Db) => Promise<Result>): Promise<Result> {
  const db = openIndex(file, "create");
  try {
    return await work(db);
  } catch (error) {
    throw storeError(error, file);
  } finally {
    closeIndex(db);
  }
}

function storedCluster(file: string): { cluster?: Cluster; hasTexts: boolean } {
  if (!existsSync(file)) return { hasTexts: false };
  const db = openIndex(file, "create");
  try {
    refuseIfConnected(db);
    return {
      cluster: engineOf<Cluster>(db)?.settings,
      hasTexts: sql(db, "SELECT 1 FROM documents").get() !== undefined,
    };
  } finally {
    closeIndex(db);
  }
}

/** The address may change, as servers move and more are added at its end. */
function clusterAt(address: string, file: string, stored: ReturnType<typeof storedCluster>): Cluster {
  const asked = parseAddress(address);
  if (!stored.cluster && stored.hasTexts) {
    throw new OlimError(
      "bad_option",
      `${file} holds its own texts. Give --db a new file to index them into ClickHouse.`,
    );
  }
  const cluster = stored.cluster ?? { ...asked, prefix: `olim_${randomBytes(6).toString("hex")}`, loads: 0 };
  if (stored.hasTexts && (asked.shards.length < cluster.shards.length || asked.database !== cluster.database)) {
    const cause = `The texts of ${file} are on ${cluster.shards.length} shards, in the database ${cluster.database}`;
    throw new OlimError("bad_option", `${cause}. Name them all in the same order, or give --db a new file.`);
  }
  return { ...cluster, ...asked };
}

/** Makes the tables. Load numbers go on from the shards' last, in case the file is a restored copy. */
async function prepare(cluster: Cluster): Promise<Cluster> {
  let { loads } = cluster;
  for (const shard of cluster.shards) {
    for (const definition of definitions(cluster)) await execute(shard, definition);
    for (const name of ["words", "text"]) loads = Math.max(loads, ...(await rowsByLoad(cluster, shard, name)).keys());
  }
  return { ...cluster, loads };
}

async function settle(db: Db): Promise<void> {
  await shardCheck(db, clusterOf(db))();
  await ship(db);
  await sweep(db);
}

/** Brings the shards into step with the file, if the index has any. */
export async function settleShards(file: string): Promise<void> {
  if (storedCluster(file).cluster) await withWritableIndex(file, settle);
}

/** Indexes into ClickHouse if that is asked for or the index is there already, and otherwise into the file itself. */
export async function indexInto(paths: string[], options: LoadOptions, reporter: Reporter): Promise<IndexReport> {
  const stored = storedCluster(options.db);
  const wanted = options.engine === undefined ? stored.cluster : clusterAt(options.engine, options.db, stored);
  if (!wanted) return indexPaths(paths, options, reporter);
  const cluster = await prepare(wanted);
  await withWritableIndex(options.db, async (db) => {
    // A new address is saved only if its shards hold the rows that the file has recorded for them.
    await shardCheck(db, cluster)();
    const loads = Math.max(cluster.loads, engineOf<Cluster>(db)?.settings.loads ?? 0);
    saveEngine(db, { kind: "clickhouse", settings: { ...cluster, loads } });
    await settle(db);
  });
  const batches = { positions: options.loadPositions ?? LOAD_POSITIONS, take: settle };
  const report = await indexPaths(paths, { ...options, batches }, reporter);
  return withWritableIndex(options.db, async (db) => {
    await settle(db);
    return { ...report, summary: summaryOf(db) };
  });
}
