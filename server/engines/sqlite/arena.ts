const SLAB = 1 << 14;
const LARGEST_CUT = 1 << 10;

/** 16 MB, which most searches do not fill. Memory that is allocated afresh for each sets off full collections. */
const reused = new Uint32Array(1 << 22);
let reusedUpTo = 0;

let slab = new Uint32Array(SLAB);
let used = 0;

/**
 * An array of zeros for the work in hand: what outlives a search must have memory of its own. Arrays are cut from
 * larger ones, as a search makes thousands and each allocation is dear.
 */
export function room(length: number): Uint32Array {
  if (reusedUpTo + length <= reused.length) {
    reusedUpTo += length;
    return reused.subarray(reusedUpTo - length, reusedUpTo);
  }
  if (length > LARGEST_CUT) return new Uint32Array(length);
  if (used + length > SLAB) {
    slab = new Uint32Array(SLAB);
    used = 0;
  }
  used += length;
  return slab.subarray(used - length, used);
}

/** To be called only when this thread has no work under way. */
export function clearRoom(): void {
  reused.fill(0, 0, reusedUpTo);
  reusedUpTo = 0;
}
