import { firstAtLeast } from "../../../indexer/sorted.js";
import type { Span } from "../../../indexer/span.js";
import { type Db, sql } from "../../../indexer/store/database.js";
import type { Text } from "../../../indexer/store/text.js";
import type { Catalogue } from "../../store/catalogue.js";
import type { Arena } from "./arena.js";
import type { ForwardIndex } from "./forward-index.js";
import type { TagSequences } from "./hit-list.js";
import type { PostingList } from "./positions-cache.js";

/** Whether the positions from `from` up to `to` are all words of one text. */
export type BarrierTest = (from: number, to: number) => boolean;

/** The state of one running plan. */
export interface Execution {
  db: Db;
  arena: Arena;
  text: Text;
  catalogue: Catalogue;
  forwardIndex(): ForwardIndex;
  barrierTest(): BarrierTest;
  sequences: TagSequences;
  positions(form: number): PostingList;
  /** Without reading its positions. */
  count(form: number): number;
  /** The spans to search, in rising order; undefined for all. */
  scope?: Span[];
}

const ZONE = 256;

export function barrierTestFor(db: Db, documents: Span[]): BarrierTest {
  const notes = sql<{ start: number }>(db, "SELECT start FROM notes").all();
  const barriers = Float64Array.from([
    ...documents.flatMap(({ start, end }) => [start - 1, end - 1]),
    ...notes.map(({ start }) => start - 1),
  ]).sort();
  // A zone map spares most spans the binary search.
  const zoneOf = (position: number): number => Math.floor(position / ZONE);
  const isClear = new Uint8Array(zoneOf(barriers.at(-1) ?? 0) + 1).fill(1);
  for (const barrier of barriers) isClear[zoneOf(barrier)] = 0;
  return (from, to) =>
    (zoneOf(from) === zoneOf(to) && isClear[zoneOf(from)] === 1) || !(barriers[firstAtLeast(barriers, from)] < to);
}

/** Merges the spans that follow one another without a gap. */
export function mergeAdjacent(spans: Span[]): Span[] {
  const runs: Span[] = [];
  for (const { start, end } of spans) {
    const last = runs.at(-1);
    if (last?.end === start) last.end = end;
    else runs.push({ start, end });
  }
  return runs;
}
