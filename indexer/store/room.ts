const SLAB = 1 << 14;
const LARGEST_CUT = 1 << 10;

let slab = new Uint32Array(SLAB);
let used = 0;

/** A new array of zeros. Small ones are cut from a shared slab, as a search makes thousands and each allocation is dear. */
export function room(length: number): Uint32Array {
  if (length > LARGEST_CUT) return new Uint32Array(length);
  if (used + length > SLAB) {
    slab = new Uint32Array(SLAB);
    used = 0;
  }
  used += length;
  return slab.subarray(used - length, used);
}
