import { firstAtLeast } from "../../../indexer/sorted.js";
import type { Span } from "../../../indexer/span.js";
import { type Db, sql } from "../../../indexer/store/database.js";
import type { Text } from "../../../indexer/store/text.js";
import type { Catalogue } from "../../catalogue.js";
import type { Stream } from "../engine.js";
import type { Paths } from "./list.js";
import type { KnownPositions } from "./positions-cache.js";

/** Whether the positions from `from` up to `to` are all words of one text. */
export type Unbroken = (from: number, to: number) => boolean;

/** What one search works with. */
export interface Finder {
  db: Db;
  text: Text;
  catalogue: Catalogue;
  stream(): Stream;
  unbroken(): Unbroken;
  paths: Paths;
  positions(form: number): KnownPositions;
  /** Without reading its positions. */
  count(form: number): number;
  /** The stretches to search, in rising order; undefined for all. */
  stretches?: Span[];
}

const ZONE = 256;

export function unbrokenIn(db: Db, documents: Span[]): Unbroken {
  const notes = sql<{ start: number }>(db, "SELECT start FROM notes").all();
  const barriers = Float64Array.from([
    ...documents.flatMap(({ start, end }) => [start - 1, end - 1]),
    ...notes.map(({ start }) => start - 1),
  ]).sort();
  // Most stretches lie in one zone that has no barrier.
  const zoneOf = (position: number): number => Math.floor(position / ZONE);
  const isClear = new Uint8Array(zoneOf(barriers.at(-1) ?? 0) + 1).fill(1);
  for (const barrier of barriers) isClear[zoneOf(barrier)] = 0;
  return (from, to) =>
    (zoneOf(from) === zoneOf(to) && isClear[zoneOf(from)] === 1) || !(barriers[firstAtLeast(barriers, from)] < to);
}

/** Makes one stretch of those that follow one another without a gap. */
export function runsOf(stretches: Span[]): Span[] {
  const runs: Span[] = [];
  for (const { start, end } of stretches) {
    const last = runs.at(-1);
    if (last?.end === start) last.end = end;
    else runs.push({ start, end });
  }
  return runs;
}
