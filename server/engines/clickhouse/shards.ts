import { shardCheck } from "../../../indexer/clickhouse/check.js";
import { type Attachment, allRows, type Query, type Row, streamRows } from "../../../indexer/clickhouse/client.js";
import type { Cluster } from "../../../indexer/clickhouse/cluster.js";
import { type Db, sql } from "../../../indexer/store/database.js";
import type { Document } from "../../../indexer/store/documents.js";

/** A query for every shard. Each is sent its own share of `documents` as a table, with their ranks in that list. */
export interface ShardQuery extends Query {
  documents: Document[];
}

export interface Shards {
  cluster: Cluster;
  shardOf(documentStart: number): string;
  /** Throws unless every shard answers, and has all that it was sent. */
  check(signal?: AbortSignal): Promise<void>;
  gather(query: ShardQuery): Promise<Row[]>;
  /** For a query that is ordered by all its columns but the last: the rows of all shards, in that order. */
  merge(query: ShardQuery): AsyncGenerator<Row>;
}

function compare(a: Row, b: Row): number {
  for (let at = 0; at < a.length - 1; at++) if (a[at] !== b[at]) return a[at] - b[at];
  return 0;
}

async function* merged(streams: AsyncGenerator<Row[]>[]): AsyncGenerator<Row> {
  const heads = streams.map((stream) => ({ stream, rows: [] as Row[], at: 0 }));
  const refill = async (head: (typeof heads)[number]): Promise<void> => {
    while (head.at === head.rows.length) {
      const { done, value } = await head.stream.next();
      if (done) return;
      [head.rows, head.at] = [value, 0];
    }
  };
  await Promise.all(heads.map(refill));
  for (;;) {
    let lowest: (typeof heads)[number] | undefined;
    for (const head of heads) {
      if (head.at < head.rows.length && (!lowest || compare(head.rows[head.at], lowest.rows[lowest.at]) < 0))
        lowest = head;
    }
    if (!lowest) return;
    yield lowest.rows[lowest.at++];
    if (lowest.at === lowest.rows.length) await refill(lowest);
  }
}

export function shardsOf(db: Db, cluster: Cluster): Shards {
  const shipped = sql<{ start: number; shard: number }>(db, "SELECT start, shard FROM shipped").all();
  const owners = new Map(shipped.map(({ start, shard }) => [start, cluster.shards[shard]]));
  const check = shardCheck(db, cluster);

  const shares = (query: ShardQuery, signal = query.signal): [string, Query][] => {
    const rows = new Map(cluster.shards.map((shard) => [shard, [] as Attachment["rows"]]));
    for (const [rank, { start }] of query.documents.entries())
      rows.get(owners.get(start) as string)?.push([start, rank]);
    return [...rows]
      .filter(([, shardRows]) => shardRows.length > 0)
      .map(([shard, shardRows]) => {
        const documents = { columns: "doc UInt64, rank UInt32", rows: shardRows };
        return [shard, { sql: query.sql, attached: { ...query.attached, documents }, signal }];
      });
  };

  return {
    cluster,
    shardOf: (start) => owners.get(start) as string,
    check,
    gather: async (query) => (await Promise.all(shares(query).map((share) => allRows(...share)))).flat(),
    async *merge(query) {
      const done = new AbortController();
      const abort = (): void => done.abort();
      query.signal?.throwIfAborted();
      query.signal?.addEventListener("abort", abort);
      try {
        yield* merged(shares(query, done.signal).map((share) => streamRows(...share)));
      } finally {
        query.signal?.removeEventListener("abort", abort);
        abort();
      }
    },
  };
}
