import { OlimError } from "../errors.js";
import { type Db, sql } from "../store/database.js";
import { LOCAL_POSITIONS } from "../store/engine.js";
import { allRows } from "./client.js";
import type { Cluster } from "./cluster.js";

/** The rows that a shard has in each load. */
export async function rowsByLoad(
  cluster: Cluster,
  shard: string,
  name: string,
  signal?: AbortSignal,
): Promise<Map<number, number>> {
  const select = `SELECT toUInt32(partition) AS load, sum(rows) FROM system.parts
    WHERE active AND database = '${cluster.database}' AND table = '${cluster.prefix}_${name}' GROUP BY load`;
  return new Map((await allRows(shard, { sql: select, signal })) as [number, number][]);
}

/** Gives a check that throws unless every shard answers, and has the rows that it was sent in each load. */
export function shardCheck(db: Db, cluster: Cluster): (signal?: AbortSignal) => Promise<void> {
  const select = `SELECT shard, start / ${LOCAL_POSITIONS} AS load, sum(rows) AS rows FROM shipped GROUP BY shard, load`;
  const sent = sql<{ shard: number; load: number; rows: number }>(db, select).all();
  return async (signal) => {
    const held = await Promise.all(cluster.shards.map((shard) => rowsByLoad(cluster, shard, "words", signal)));
    const short = sent.find(({ shard, load, rows }) => (held[shard].get(load) ?? 0) < rows);
    if (!short) return;
    const cause = `The ClickHouse shard ${cluster.shards[short.shard]} lacks some of this index's words`;
    throw new OlimError("engine_failed", `${cause}. Check the order of the shards, or restore its data.`);
  };
}
