import type { Allocate } from "../../../indexer/store/positions.js";

/** A bit for each few positions, folded to a size that stays in the processor's cache. */
const WORDS = 1 << 16;
const MASK = WORDS - 1;
const bitset = new Int32Array(WORDS);
/** With more bits set than this, most positions would pass. */
const MAX_BITS = 8 * WORDS;
/** Reading the text at a position costs about as much as setting this many bits. */
const TEXT_READ_COST = 12;

function setBits(positions: Uint32Array, shift: number): void {
  for (let i = 0; i < positions.length; i++) {
    const bit = positions[i] >>> shift;
    bitset[(bit >>> 5) & MASK] |= 1 << bit;
  }
}

function keepNearBits(positions: Uint32Array, reach: number, shift: number, allocate: Allocate): Uint32Array {
  const kept = allocate(positions.length);
  let count = 0;
  for (let i = 0; i < positions.length; i++) {
    const first = Math.max(0, positions[i] - reach) >>> shift;
    const last = (positions[i] + reach) >>> shift;
    // The bits from `first` on, out of its word and the next.
    const bits = (bitset[(first >>> 5) & MASK] >>> first) | ((bitset[((first >>> 5) + 1) & MASK] << 1) << ~first);
    kept[count] = positions[i];
    count += Math.sign(bits & ((2 << (last - first)) - 1));
  }
  return kept.subarray(0, count);
}

/** Positions of which a hit must have one within `reach` words. They are read only if that is worth the time. */
export interface ProximityFilter {
  count: number;
  positions(): Uint32Array[];
  reach: number;
}

/**
 * A bitset prefilter: false positives are possible, false negatives are not. It needs no lists to be merged, and
 * often leaves so little that the rest of the search costs nothing.
 */
export function prefilter(lists: Uint32Array[], filter: ProximityFilter, allocate: Allocate): Uint32Array[] {
  const count = lists.reduce((sum, { length }) => sum + length, 0);
  if (filter.count > Math.min(MAX_BITS, TEXT_READ_COST * count)) return lists;
  // Each bit stands for enough positions that a few bits cover the reach.
  const shift = 31 - Math.clz32(filter.reach | 1);
  bitset.fill(0);
  for (const positions of filter.positions()) setBits(positions, shift);
  return lists.map((positions) => keepNearBits(positions, filter.reach, shift, allocate));
}
