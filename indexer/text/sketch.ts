/** A bottom-k MinHash sketch: the smallest hashes of a text's runs of three words, in rising order. */
export type Sketch = Uint32Array;

/** Texts are compared by this many characters from their start. */
export const SKETCHED_LENGTH = 120_000;
const SKETCH_SIZE = 256;

/** How many runs of words two texts have, and share, among those that both sketches cover. */
export interface Overlap {
  first: number;
  second: number;
  shared: number;
}

function hashOf(word: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < word.length; at++) hash = Math.imul(hash ^ word.charCodeAt(at), 0x01000193);
  return hash;
}

function mix(hash: number, next: number): number {
  const product = Math.imul(hash ^ next, 0x85ebca6b);
  return product ^ (product >>> 15);
}

/** With a `size` of Infinity it has every run. Case, punctuation and line ends make no difference. */
export function sketchOf(text: string, size = SKETCH_SIZE): Sketch {
  const folded = text.slice(0, SKETCHED_LENGTH).normalize("NFC").toLowerCase().replaceAll("\u00ad", "");
  const words = (folded.match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).map(hashOf);
  if (words.length === 0) return new Uint32Array();
  // Padded, so that the first and last words count as much as any other.
  const padded = [0, 0, ...words, 0, 0];
  const runs = Uint32Array.from(padded.slice(2), (word, at) => mix(mix(mix(1, padded[at]), padded[at + 1]), word));
  return runs
    .sort()
    .filter((hash, at) => hash !== runs[at - 1])
    .slice(0, size);
}

export function overlapOf(first: Sketch, second: Sketch, size = SKETCH_SIZE): Overlap {
  const limit = Math.min(...[first, second].map((sketch) => sketch[size - 1] ?? Infinity));
  const [ours, theirs] = [first, second].map((sketch) => sketch.filter((hash) => hash <= limit));
  const known = new Set(ours);
  return { first: ours.length, second: theirs.length, shared: theirs.filter((hash) => known.has(hash)).length };
}
