import type { Attachment } from "../../../indexer/clickhouse/client.js";
import { OlimError } from "../../../indexer/errors.js";
import type { Catalogue } from "../../store/catalogue.js";
import { BATCH_SIZE, type Hit, type HitFilter, type HitSet, sumOfHits, type TagCount } from "../engine.js";
import { H } from "./combine.js";
import { ordered, randomKey } from "./order.js";
import type { ShardQuery, Shards } from "./shards.js";

export interface ShardSource {
  shards: Shards;
  catalogue: Catalogue;
  spelling(form: number): string;
}

const [START, END] = [H.start, H.end].map((offset) => `toUInt64(doc + ${offset})`);

function changed(): OlimError {
  return new OlimError("engine_failed", "The shards no longer have the hits that they counted. Search again.");
}

function where(query: ShardQuery, condition: string): ShardQuery {
  return { ...query, sql: `SELECT doc, h FROM (${query.sql}) WHERE ${condition}` };
}

/** `test` ends in IN or NOT IN. */
function whereListed(query: ShardQuery, test: string, listed: Attachment): ShardQuery {
  const name = `listed${Object.keys(query.attached ?? {}).length}`;
  return { ...where(query, `${test} (SELECT * FROM ${name})`), attached: { ...query.attached, [name]: listed } };
}

/** The `size` hits that come first in the random order. */
async function sampled(shards: Shards, query: ShardQuery, size: number, seed: number): Promise<ShardQuery> {
  const sql = `SELECT ${randomKey(seed)} AS random, 0 FROM (${query.sql}) ORDER BY random LIMIT ${size}`;
  let left = size;
  for await (const [last] of shards.merge({ ...query, sql }))
    if (--left === 0) return where(query, `${randomKey(seed)} <= ${last}`);
  return query;
}

async function filtered(shards: Shards, query: ShardQuery, counts: TagCount[], filter: HitFilter): Promise<ShardQuery> {
  switch (filter.kind) {
    case "tags": {
      const rows = counts.filter(({ tags }) => filter.keep(tags)).map(({ tags }) => [`[${tags}]`]);
      if (rows.length === 0) return { ...query, documents: [] };
      return whereListed(query, `toString(${H.tags}) IN`, { columns: "tags String", rows });
    }
    case "documents": {
      const chosen = new Set(filter.documents);
      return { ...query, documents: query.documents.filter((document) => chosen.has(document)) };
    }
    case "spans": {
      const rows = filter.spans.map(({ start, end }) => [start, end]);
      return whereListed(query, `(${START}, ${END}) ${filter.keep ? "IN" : "NOT IN"}`, {
        columns: "s UInt64, e UInt64",
        rows,
      });
    }
    case "overlap":
      return where(
        query,
        filter.spans.map(({ start, end }) => `${END} > ${start} AND ${START} < ${end}`).join(" OR ") || "0",
      );
    case "sample":
      return sampled(shards, query, filter.size, filter.seed);
  }
}

async function countByTags(shards: Shards, query: ShardQuery): Promise<TagCount[]> {
  const sums = new Map<string, TagCount>();
  const sql = `SELECT ${H.tags} AS tags, count() FROM (${query.sql}) GROUP BY tags`;
  for (const [tags, count] of await shards.gather({ ...query, sql })) {
    sums.set(String(tags), { tags, hits: count + (sums.get(String(tags))?.hits ?? 0) });
  }
  return [...sums.values()];
}

/** The hits of a query, whose documents are in text order. With no documents it asks no shard, and has no hit. */
export async function hitSetOf(source: ShardSource, query: ShardQuery): Promise<HitSet> {
  const { shards, catalogue, spelling } = source;
  const counts = await countByTags(shards, query);
  const total = sumOfHits(counts);
  return {
    total,
    countByTags: () => counts,
    async countByDocument() {
      const sql = `SELECT doc, ${H.tags} AS tags, count() FROM (${query.sql}) GROUP BY doc, tags`;
      const rows = await shards.gather({ ...query, sql });
      const byDocument = rows.map(([doc, tags, hits]) => ({ document: catalogue.documentAt(doc), tags, hits }));
      if (sumOfHits(byDocument) !== total) throw changed();
      return byDocument;
    },
    filter: async (filter) => hitSetOf(source, await filtered(shards, query, counts, filter)),
    async *page(order, { offset, limit }) {
      const end = Math.min(offset + limit, total);
      if (offset >= end) return;
      let [passed, batch] = [0, [] as Hit[]];
      for await (const hit of ordered(shards, query, order, spelling, { limit: end, total })) {
        if (++passed <= offset || (batch.push(hit) < BATCH_SIZE && passed < end)) continue;
        yield batch;
        batch = [];
      }
      if (passed < end) throw changed();
    },
  };
}
