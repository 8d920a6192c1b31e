import { formOf } from "../text/fold.js";
import { type WordTable, wordTableOf } from "./automaton-builder.js";
import type { WordCount } from "./formats/lists.js";
import { MAX_ENTRY_LENGTH } from "./word-collector.js";
import { WordMap } from "./word-map.js";

const keyOf = (word: string) => (word.includes("œ") ? word.replaceAll("œ", "oe") : word);

/** Occurrences per million. A list with no counts at all is taken as ranked, and given those of Zipf's law. */
export function frequencyTable(counted: WordCount[]): WordTable<number> {
  const isRanked = counted.every(([, count]) => count === undefined);
  const counts = new Map<string, number>();
  let total = 0;
  for (const [rank, [written, stated]] of counted.entries()) {
    const word = keyOf(formOf(written));
    const count = isRanked ? zipfCount(rank) : (stated ?? 0);
    if (count > 0 && word.length <= MAX_ENTRY_LENGTH) counts.set(word, (counts.get(word) ?? 0) + count);
    total += count;
  }
  return wordTableOf([...counts].map(([word, count]) => [word, Number(((count / total) * 1e6).toPrecision(3))]));
}

/** Mandelbrot's form of the law, with the steeper fall that sets in after the first few thousand words. */
function zipfCount(rank: number): number {
  return 1 / ((rank + 3) * (1 + rank / 5000));
}

export function frequencyLookup(table: WordTable<number>): (word: string) => number {
  const map = new WordMap(table.map);
  return (word) => {
    const value = map.get(keyOf(word));
    return value === 0 ? 0 : table.values[value - 1];
  };
}
