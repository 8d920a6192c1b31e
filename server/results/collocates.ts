import { BARRIER, withCapacity } from "../../indexer/store/codec.js";
import { checkCancelled } from "../../indexer/store/database.js";
import type { Engine, Hits } from "../engines/engine.js";
import { type LemmaTable, lemmaOf, lemmaTableOf } from "../store/lemma-table.js";
import type { SearchContext } from "./results.js";

export interface Collocate {
  lemma: string;
  /** The hits that have it near them. */
  hits: number;
  /** Its occurrences in the texts searched. */
  occurrences: number;
  logDice: number;
}

/** Few enough hits that the text around them stays in the processor's cache while each place is read. */
const BATCH = 512;
const NO_LEMMA = 0;

/** Turns rows of forms into their lemmas, with NO_LEMMA at and beyond a barrier. Each is read away from its hit. */
function toLemmas(rows: Uint32Array, count: number, width: number, step: 1 | -1, table: LemmaTable): void {
  for (let row = 0; row < count; row++) {
    let isOpen = true;
    for (let away = 0, at = row * width + (step > 0 ? 0 : width - 1); away < width; away++, at += step) {
      isOpen &&= rows[at] !== BARRIER;
      rows[at] = isOpen ? table.ofForm(rows[at]) : NO_LEMMA;
    }
  }
}

/** Hands over the lemmas on either side of the hits, a batch at a time: for each side, a window's row for each hit. */
function eachNeighbourhood(
  { snapshot, search: { window } }: SearchContext,
  engine: Engine,
  hits: Hits,
  take: (starts: Uint32Array, left: Uint32Array, right: Uint32Array) => void,
): void {
  const [stream, table] = [engine.stream(), lemmaTableOf(snapshot)];
  const single = snapshot.mapping.occurrences.filter(({ form }) => form.width === 1);
  const corrected = new Map(single.map((entry) => [entry.position, table.idOf(lemmaOf(entry))]));
  const [left, right] = [new Uint32Array(BATCH * window), new Uint32Array(BATCH * window)];

  const fill = (rows: Uint32Array, edges: Uint32Array, shift: number): void => {
    stream.rowsAt(edges, shift, window, rows);
    toLemmas(rows, edges.length, window, shift < 0 ? -1 : 1, table);
    for (let at = 0; corrected.size > 0 && at < edges.length * window; at++) {
      const position = edges[Math.floor(at / window)] + shift + (at % window);
      if (rows[at] !== NO_LEMMA) rows[at] = corrected.get(position) ?? rows[at];
    }
  };
  for (const all of hits.spans()) {
    for (let from = 0; from < all.starts.length; from += BATCH) {
      checkCancelled(snapshot.db);
      const starts = all.starts.subarray(from, from + BATCH);
      fill(left, starts, -window);
      fill(right, all.ends.subarray(from, from + BATCH), 0);
      take(starts, left, right);
    }
  }
}

/** The hits that have this lemma near them. */
export function withCollocate(question: SearchContext, engine: Engine, hits: Hits, lemma: string): Hits {
  const [{ names }, { window }] = [lemmaTableOf(question.snapshot), question.search];
  const near = new Set<number>();
  eachNeighbourhood(question, engine, hits, (starts, left, right) => {
    for (let at = 0; at < starts.length * window; at++)
      if (names[left[at]] === lemma || names[right[at]] === lemma) near.add(starts[Math.floor(at / window)]);
  });
  return hits.filter((start) => near.has(start));
}

/** `tallies` has, side by side for each lemma, its count and the number of the last hit that it was counted for. */
function tally(tallies: Uint32Array, rows: Uint32Array, from: number, to: number, hit: number): void {
  for (let at = from; at < to; at++) {
    const own = 2 * rows[at];
    tallies[own] += Math.min(1, hit - tallies[own + 1]);
    tallies[own + 1] = hit;
  }
}

/** For each lemma, by its id, how many hits have it near them. */
function cooccurrences(question: SearchContext, engine: Engine, hits: Hits): Uint32Array {
  const [{ names }, { window }] = [lemmaTableOf(question.snapshot), question.search];
  let tallies: Uint32Array = new Uint32Array(2);
  let counted = 0;
  eachNeighbourhood(question, engine, hits, ({ length }, left, right) => {
    tallies = withCapacity(tallies, 2 * names.length);
    for (let i = 0; i < length; i++) {
      tally(tallies, left, i * window, (i + 1) * window, counted + i + 1);
      tally(tallies, right, i * window, (i + 1) * window, counted + i + 1);
    }
    counted += length;
  });
  const counts = new Uint32Array(tallies.length >> 1);
  for (let lemma = NO_LEMMA + 1; lemma < counts.length; lemma++) counts[lemma] = tallies[2 * lemma];
  return counts;
}

export const logDice = (together: number, a: number, b: number): number => 14 + Math.log2((2 * together) / (a + b));

/** The `limit` lemmas that most belong with the hits, by logDice. One meeting is chance, unless hits are few. */
export function collocatesOf(question: SearchContext, engine: Engine, hits: Hits, limit: number): Collocate[] {
  const table = lemmaTableOf(question.snapshot);
  const counts = cooccurrences(question, engine, hits);
  const countInDocuments = question.documents && engine.counter(question.documents);
  const least = hits.total < 20 ? 1 : 2;
  const met: number[] = [];
  for (let lemma = 0; lemma < counts.length; lemma++) if (counts[lemma] >= least) met.push(lemma);

  const best: Collocate[] = [];
  for (const lemma of met.sort((a, b) => counts[b] - counts[a])) {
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
