import { allRows } from "../../../indexer/clickhouse/client.js";
import { MARGIN, TEXT_BLOCK, table } from "../../../indexer/clickhouse/cluster.js";
import { OlimError } from "../../../indexer/errors.js";
import type { Span } from "../../../indexer/span.js";
import { BARRIER } from "../../../indexer/store/codec.js";
import type { TokenColumns } from "../../../indexer/store/text.js";
import type { Catalogue } from "../../store/catalogue.js";
import type { Shards } from "./shards.js";

type Block = Record<keyof TokenColumns, Uint32Array>;
/** By their first positions. */
type Blocks = Map<number, Block>;

const CACHED_BLOCKS = 16_384;

/** An LRU cache for each table prefix. A position's text never changes. */
const caches = new Map<string, Blocks>();

async function fetchBlocks(
  shards: Shards,
  shard: string,
  rows: number[][],
  into: Blocks,
  signal?: AbortSignal,
): Promise<void> {
  const answer = await allRows(shard, {
    sql: `SELECT doc, block, forms, prints, gaps FROM ${table(shards.cluster, "text")}
      WHERE (doc, block) IN (SELECT doc, block FROM wanted)`,
    attached: { wanted: { columns: "doc UInt64, block UInt32", rows } },
    signal,
  });
  if (answer.length < rows.length) {
    const cause = `The ClickHouse shard ${shard} lacks some of this index's text`;
    throw new OlimError("engine_failed", `${cause}. Try again; if it still does, restore its data.`);
  }
  for (const [doc, block, forms, prints, gaps] of answer) {
    into.set(doc + block * TEXT_BLOCK, {
      form: Uint32Array.from(forms.slice(MARGIN, -MARGIN)),
      print: Uint32Array.from(prints),
      gap: Uint32Array.from(gaps),
    });
  }
}

function columnsIn(blocks: Blocks, catalogue: Catalogue): TokenColumns {
  const column = (name: keyof Block) => (position: number) => {
    const document = catalogue.documentAt(position);
    if (!document || position < document.start) return 0;
    // A reader looks one position back, to the barrier that ends the document before.
    if (name === "form" && position === document.end - 1) return BARRIER;
    const offset = (position - document.start) % TEXT_BLOCK;
    const block = blocks.get(position - offset);
    if (!block) throw new RangeError(`Position ${position} is outside the text that was asked for.`);
    return block[name][offset];
  };
  return { form: column("form"), print: column("print"), gap: column("gap") };
}

/** The ids in these spans, and in `context` more positions of their documents on either side. */
export async function fetchColumns(
  shards: Shards,
  catalogue: Catalogue,
  spans: Span[],
  context: number,
  signal?: AbortSignal,
): Promise<TokenColumns> {
  const cache: Blocks = caches.get(shards.cluster.prefix) ?? new Map();
  caches.set(shards.cluster.prefix, cache);
  const [blocks, wanted] = [new Map() as Blocks, new Set<number>()];
  const missing = new Map(shards.cluster.shards.map((shard) => [shard, [] as number[][]]));
  for (const { start, end } of spans) {
    const document = catalogue.documentAt(start);
    const [first, last] = [Math.max(start - context, document.start), Math.min(end + context, document.end - 1)].map(
      (position) => Math.floor((position - document.start) / TEXT_BLOCK),
    );
    for (let block = first; block <= last; block++) {
      const key = document.start + block * TEXT_BLOCK;
      const cached = cache.get(key);
      if (cached) blocks.set(key, cached);
      else if (!wanted.has(key)) missing.get(shards.shardOf(document.start))?.push([document.start, block]);
      wanted.add(key);
    }
  }
  const requests = [...missing].filter(([, rows]) => rows.length > 0);
  await Promise.all(requests.map(([shard, rows]) => fetchBlocks(shards, shard, rows, blocks, signal)));
  for (const [key, block] of blocks) {
    cache.delete(key);
    cache.set(key, block);
  }
  for (const key of cache.keys()) {
    if (cache.size <= CACHED_BLOCKS) break;
    cache.delete(key);
  }
  return columnsIn(blocks, catalogue);
}
