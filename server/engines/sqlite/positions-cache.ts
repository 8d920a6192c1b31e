import { firstAtLeast } from "../../../indexer/sorted.js";
import { checkCancelled, type Db } from "../../../indexer/store/database.js";
import { type Allocate, NO_POSITIONS, type Positions } from "../../../indexer/store/positions.js";
import { positionsOf } from "../../../indexer/store/postings.js";

/** A form's positions. The arrays that it returns may be cached, and must not be changed. */
export type PostingList = Pick<Positions, "count" | "bytes" | "ranksOf" | "between">;

const CACHED_BYTES = 40 * 2 ** 20;
const OVERHEAD_BYTES = 300;
/** A commoner form stays packed, in a quarter of the memory. */
const MAX_UNPACKED = 2 ** 21;

export class DecodedPositions implements PostingList {
  readonly count: number;
  readonly bytes: number;
  private readonly all: Uint32Array;

  constructor(all: Uint32Array) {
    this.all = all;
    this.count = all.length;
    this.bytes = all.byteLength + OVERHEAD_BYTES;
  }

  /** By galloping search. */
  ranksOf(places: ArrayLike<number>, allocate?: Allocate): Uint32Array {
    const { all } = this;
    const ranks = allocate?.(places.length) ?? new Uint32Array(places.length);
    const meanStep = 1 + Math.floor(all.length / places.length);
    for (let i = 0, rank = 0; i < places.length; i++) {
      let step = all[rank] >= places[i] ? 0 : meanStep;
      for (; rank + step < all.length && all[rank + step] < places[i]; step *= 2) rank += step;
      rank = firstAtLeast(all, places[i], rank, Math.min(all.length, rank + step));
      ranks[i] = rank;
    }
    return ranks;
  }

  between(start?: number, end?: number): Uint32Array {
    const { all } = this;
    if (start === undefined && end === undefined) return all;
    const [first, after] = [firstAtLeast(all, start ?? 0), firstAtLeast(all, end ?? Number.POSITIVE_INFINITY)];
    return after > first ? all.subarray(first, after) : NO_POSITIONS;
  }
}

/** Caches posting lists, and evicts the oldest first. */
export function positionsCache(db: Db): (form: number) => PostingList {
  const known = new Map<number, PostingList>();
  let bytes = 0;
  return (form) => {
    checkCancelled(db);
    let positions = known.get(form);
    if (positions) return positions;
    const packed = positionsOf(db, form);
    positions = packed.count > MAX_UNPACKED ? packed : new DecodedPositions(packed.between());
    bytes += positions.bytes;
    for (const [oldest, old] of known) {
      if (bytes <= CACHED_BYTES) break;
      known.delete(oldest);
      bytes -= old.bytes;
    }
    known.set(form, positions);
    return positions;
  };
}
