import { allRows } from "../../../indexer/clickhouse/client.js";
import { MARGIN, TEXT_BLOCK, table } from "../../../indexer/clickhouse/cluster.js";
import { OlimError } from "../../../indexer/errors.js";
import { memoize } from "../../../indexer/memoize.js";
import { BARRIER, CAPITALISED, capitalise, FIRST_STRING } from "../../../indexer/store/codec.js";
import { type Db, sql } from "../../../indexer/store/database.js";
import { type Text, textOf } from "../../../indexer/store/text.js";
import type { Catalogue } from "../../store/catalogue.js";
import type { RemoteEngine } from "../remote.js";
import type { Shards } from "./shards.js";

interface Block {
  forms: Uint32Array;
  prints: Uint32Array;
  gaps: Uint32Array;
}

const CACHED_BLOCKS = 16_384;
const CACHED_STRINGS = 100_000;

/** By table prefix and first position, the least lately wanted first. A position's text never changes. */
const remembered = new Map<string, Map<number, Block>>();

export interface ShardText extends Pick<RemoteEngine, "text" | "fetchText"> {
  /** A form as one of its prints has it. */
  printed(form: number, print: number): string;
}

export function shardText(db: Db, catalogue: Catalogue, shards: Shards): ShardText {
  const { cluster } = shards;
  const blocks = remembered.get(cluster.prefix) ?? new Map<number, Block>();
  remembered.set(cluster.prefix, blocks);
  const { spelling } = textOf(db);
  const select = sql<{ text: string }>(db, "SELECT text FROM strings WHERE id = ?");
  const string = memoize(CACHED_STRINGS, (id) => select.get(id)?.text ?? "");

  const printed = (form: number, print: number): string => {
    if (print >= FIRST_STRING) return string(print - FIRST_STRING);
    return print === CAPITALISED ? capitalise(spelling(form)) : spelling(form);
  };

  const idAt = (part: keyof Block, position: number): number => {
    const document = catalogue.documentAt(position);
    if (!document || position < document.start) return 0;
    // What ends the document before is read without its text being wanted.
    if (part === "forms" && position === document.end - 1) return BARRIER;
    const offset = (position - document.start) % TEXT_BLOCK;
    const block = blocks.get(position - offset);
    if (!block) throw new Error(`The text at ${position} has not been fetched.`);
    return block[part][offset];
  };
  const formAt = (position: number): number => idAt("forms", position);
  const wordAt = (position: number): string => printed(formAt(position), idAt("prints", position) >>> 1);
  const gapBefore = (position: number): string => string(idAt("gaps", position));

  const text: Text = {
    formAt,
    spelling,
    wordAt,
    gapBefore,
    between: (start, end) =>
      Array.from({ length: end - start }, (_, at) => (at > 0 ? gapBefore(start + at) : "") + wordAt(start + at)).join(
        "",
      ),
    reach(position, words) {
      let at = position;
      while (at !== position + words && formAt(at + Math.sign(words)) !== BARRIER) at += Math.sign(words);
      return at;
    },
  };

  const fetchFrom = async (shard: string, rows: number[][], signal?: AbortSignal): Promise<void> => {
    const answer = await allRows(shard, {
      sql: `SELECT doc, block, forms, prints, gaps FROM ${table(cluster, "text")}
        WHERE (doc, block) IN (SELECT doc, block FROM wanted)`,
      attached: { wanted: { columns: "doc UInt64, block UInt32", rows } },
      signal,
    });
    if (answer.length < rows.length) {
      const cause = `The ClickHouse shard ${shard} lacks some of this index's text`;
      throw new OlimError("engine_failed", `${cause}. Try again; if it still does, restore its data.`);
    }
    for (const [doc, block, forms, prints, gaps] of answer) {
      blocks.set(doc + block * TEXT_BLOCK, {
        forms: Uint32Array.from(forms.slice(MARGIN, -MARGIN)),
        prints: Uint32Array.from(prints),
        gaps: Uint32Array.from(gaps),
      });
    }
  };

  const fetchText: RemoteEngine["fetchText"] = async (spans, reach, signal) => {
    const wanted = new Set<number>();
    const missing = new Map<string, number[][]>();
    for (const { start, end } of spans) {
      const document = catalogue.documentAt(start);
      const shard = shards.shardOf(document.start);
      const [first, last] = [Math.max(start - reach, document.start), Math.min(end + reach, document.end - 1)].map(
        (position) => Math.floor((position - document.start) / TEXT_BLOCK),
      );
      for (let block = first; block <= last; block++) {
        const key = document.start + block * TEXT_BLOCK;
        if (wanted.has(key)) continue;
        wanted.add(key);
        const known = blocks.get(key);
        blocks.delete(key);
        if (known) blocks.set(key, known);
        else if (!missing.get(shard)?.push([document.start, block])) missing.set(shard, [[document.start, block]]);
      }
    }
    await Promise.all([...missing].map(([shard, rows]) => fetchFrom(shard, rows, signal)));
    for (const key of blocks.keys()) {
      if (blocks.size <= CACHED_BLOCKS) break;
      if (!wanted.has(key)) blocks.delete(key);
    }
  };

  return { text, fetchText, printed };
}
