import { formOf } from "../text/fold.js";
import { type Table, tableOf } from "./builder.js";
import { LONGEST_WORD } from "./collector.js";
import type { Counted } from "./formats/lists.js";
import { WordMap } from "./word-map.js";

const keyOf = (word: string) => (word.includes("œ") ? word.replaceAll("œ", "oe") : word);

/** Occurrences per million. A list with no counts at all is taken as ranked, and given those of Zipf's law. */
export function frequencyTable(counted: Counted[]): Table<number> {
  const isRanked = counted.every(([, count]) => count === undefined);
  const counts = new Map<string, number>();
  let total = 0;
  for (const [rank, [written, stated]] of counted.entries()) {
    const word = keyOf(formOf(written));
    const count = isRanked ? zipfCount(rank) : (stated ?? 0);
    if (count > 0 && word.length <= LONGEST_WORD) counts.set(word, (counts.get(word) ?? 0) + count);
    total += count;
  }
  return tableOf([...counts].map(([word, count]) => [word, Number(((count / total) * 1e6).toPrecision(3))]));
}

/** Mandelbrot's form of the law, with the steeper fall that sets in after the first few thousand words. */
function zipfCount(rank: number): number {
  return 1 / ((rank + 3) * (1 + rank / 5000));
}

export function frequencyLookup(table: Table<number>): (word: string) => number {
  const map = new WordMap(table.map);
  return (word) => {
    const value = map.get(keyOf(word));
    return value === 0 ? 0 : table.values[value - 1];
  };
}
