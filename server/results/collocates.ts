import { withCapacity } from "../../indexer/store/codec.js";
import type { SearchResult } from "../search/context.js";
import { lemmaWindows, NO_LEMMA } from "../search/neighbourhoods.js";
import { lemmaTableOf } from "../store/lemma-table.js";
import type { Collocate } from "./schemas.js";

/** `tallies` has, side by side for each lemma, its count and the number of the last hit that it was counted for. */
function tally(tallies: Uint32Array, rows: Uint32Array, from: number, to: number, hit: number): void {
  for (let at = from; at < to; at++) {
    const slot = 2 * rows[at];
    tallies[slot] += Math.min(1, hit - tallies[slot + 1]);
    tallies[slot + 1] = hit;
  }
}

/** For each lemma, by its id, how many hits have it near them. */
function cooccurrences(result: SearchResult): Uint32Array {
  const [{ names }, { window }] = [lemmaTableOf(result.snapshot), result.search];
  let tallies: Uint32Array = new Uint32Array(2);
  let counted = 0;
  for (const {
    starts: { length },
    left,
    right,
  } of lemmaWindows(result, result.hits)) {
    tallies = withCapacity(tallies, 2 * names.length);
    for (let i = 0; i < length; i++) {
      tally(tallies, left, i * window, (i + 1) * window, counted + i + 1);
      tally(tallies, right, i * window, (i + 1) * window, counted + i + 1);
    }
    counted += length;
  }
  const counts = new Uint32Array(tallies.length >> 1);
  for (let lemma = NO_LEMMA + 1; lemma < counts.length; lemma++) counts[lemma] = tallies[2 * lemma];
  return counts;
}

export const logDice = (together: number, a: number, b: number): number => 14 + Math.log2((2 * together) / (a + b));

/** The `limit` lemmas that have the highest logDice. A single co-occurrence is ignored, unless hits are few. */
export function collocatesOf(result: SearchResult, limit: number): Collocate[] {
  const { hits } = result;
  const table = lemmaTableOf(result.snapshot);
  const counts = cooccurrences(result);
  const countInDocuments = result.documents && result.snapshot.engine.formCounter?.(result.documents);
  const minCount = hits.total < 20 ? 1 : 2;
  const candidates: number[] = [];
  for (let lemma = 0; lemma < counts.length; lemma++) if (counts[lemma] >= minCount) candidates.push(lemma);

  const best: Collocate[] = [];
  for (const lemma of candidates.sort((a, b) => counts[b] - counts[a])) {
    const toBeat = best.length < limit ? -Infinity : (best.at(-1)?.logDice ?? Infinity);
    // Even a lemma that occurred nowhere else could not now reach the list.
    if (logDice(counts[lemma], hits.total, 0) < toBeat) break;
    const occurrences =
      table.formsOf(lemma).reduce((sum, { id, count }) => sum + (countInDocuments?.(id) ?? count), 0) || 1;
    const score = logDice(counts[lemma], hits.total, occurrences);
    if (score < toBeat) continue;
    best.push({ lemma: table.names[lemma], hits: counts[lemma], occurrences, logDice: score });
    best.sort((a, b) => b.logDice - a.logDice || (a.lemma < b.lemma ? -1 : 1)).splice(limit);
  }
  return best.map((collocate) => ({ ...collocate, logDice: Math.round(collocate.logDice * 100) / 100 }));
}
