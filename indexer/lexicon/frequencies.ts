import { formOf } from "../text/fold.js";
import type { WordCount } from "./formats/lists.js";

/** A unigram model. It holds no words, only their 32-bit hashes in ascending order, each with its frequency. */
export interface FrequencyTable {
  hashes: Uint32Array;
  perMillion: Float64Array;
}

/** FNV-1a, with œ as oe. Files of weights hold these hashes, so it may never change. */
function hashOf(word: string): number {
  const key = word.includes("œ") ? word.replaceAll("œ", "oe") : word;
  let hash = 0x811c9dc5;
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

/** A list with no counts at all is taken as ranked, and given the counts of Zipf's law. */
export function frequencyTable(counted: WordCount[]): FrequencyTable {
  const isRanked = counted.every(([, count]) => count === undefined);
  const counts = new Map<number, number>();
  let total = 0;
  for (const [rank, [written, stated]] of counted.entries()) {
    const hash = hashOf(formOf(written));
    const count = isRanked ? zipfCount(rank) : (stated ?? 0);
    if (count > 0) counts.set(hash, (counts.get(hash) ?? 0) + count);
    total += count;
  }
  const hashes = Uint32Array.from(counts.keys()).sort();
  const frequencyOf = (hash: number): number => Number((((counts.get(hash) as number) / total) * 1e6).toPrecision(3));
  return { hashes, perMillion: Float64Array.from(hashes, frequencyOf) };
}

/** Mandelbrot's form of the law, with the steeper fall that sets in after the first few thousand words. */
function zipfCount(rank: number): number {
  return 1 / ((rank + 3) * (1 + rank / 5000));
}

/** Occurrences per million; 0 for a word that was not counted. */
export function frequencyLookup({ hashes, perMillion }: FrequencyTable): (word: string) => number {
  return (word) => {
    const hash = hashOf(word);
    let [low, high] = [0, hashes.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (hashes[middle] < hash) low = middle + 1;
      else high = middle;
    }
    return hashes[low] === hash ? perMillion[low] : 0;
  };
}
