import { BARRIER, withRoom } from "../../indexer/store/codec.js";
import { checkpoint } from "../../indexer/store/open.js";
import type { Engine, Hits } from "../engines/engine.js";
import { lemmaOf, lemmaTableOf } from "./lemma-table.js";
import type { Question } from "./results.js";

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

/**
 * Hands over the lemmas around the hits, a batch at a time: a column for each place in the search's window,
 * with NO_LEMMA at and beyond a barrier.
 */
function eachNeighbourhood(
  question: Question,
  engine: Engine,
  hits: Hits,
  take: (starts: Uint32Array, columns: Uint32Array[]) => void,
): void {
  const {
    snapshot,
    search: { window },
  } = question;
  const [stream, table] = [engine.stream(), lemmaTableOf(snapshot)];
  const single = snapshot.mapping.occurrences.filter(({ form }) => form.width === 1);
  const corrected = new Map(single.map((mapped) => [mapped.position, table.idOf(lemmaOf(mapped))]));
  const columns = Array.from({ length: 2 * window }, () => new Uint32Array(BATCH));

  const fill = (column: Uint32Array, nearer: Uint32Array | undefined, edges: Uint32Array, shift: number): void => {
    stream.formsAt(edges, shift, column.subarray(0, edges.length));
    for (let i = 0; i < edges.length; i++) {
      if (column[i] === BARRIER || (nearer !== undefined && nearer[i] === NO_LEMMA)) column[i] = NO_LEMMA;
      else column[i] = (corrected.size > 0 && corrected.get(edges[i] + shift)) || table.ofForm(column[i]);
    }
  };
  for (const all of hits.stretches()) {
    for (let from = 0; from < all.starts.length; from += BATCH) {
      checkpoint(snapshot.db);
      const [starts, ends] = [all.starts.subarray(from, from + BATCH), all.ends.subarray(from, from + BATCH)];
      for (let away = 0; away < window; away++) {
        fill(columns[2 * away], away > 0 ? columns[2 * away - 2] : undefined, starts, -1 - away);
        fill(columns[2 * away + 1], away > 0 ? columns[2 * away - 1] : undefined, ends, away);
      }
      take(starts, columns);
    }
  }
}

/** The hits that have this lemma near them. */
export function withCollocate(question: Question, engine: Engine, hits: Hits, lemma: string): Hits {
  const { names } = lemmaTableOf(question.snapshot);
  const near = new Set<number>();
  eachNeighbourhood(question, engine, hits, (starts, columns) => {
    for (const column of columns)
      for (let i = 0; i < starts.length; i++) if (names[column[i]] === lemma) near.add(starts[i]);
  });
  return hits.filter((start) => near.has(start));
}

/** For each lemma, by its id, how many hits have it near them. */
function meetings(question: Question, engine: Engine, hits: Hits): Uint32Array {
  const { names } = lemmaTableOf(question.snapshot);
  /** Side by side for each lemma: its count, and the last hit that it was counted for. */
  let tallies: Uint32Array = new Uint32Array(2);
  let counted = 0;
  eachNeighbourhood(question, engine, hits, ({ length }, columns) => {
    tallies = withRoom(tallies, 2 * names.length);
    const [own, first] = [tallies, counted + 1];
    for (let i = 0; i < length; i++) {
      for (let place = 0; place < columns.length; place++) {
        const at = 2 * columns[place][i];
        if (own[at + 1] !== first + i) own[at]++;
        own[at + 1] = first + i;
      }
    }
    counted += length;
  });
  return new Uint32Array(tallies.length >> 1).map((_, lemma) => (lemma === NO_LEMMA ? 0 : tallies[2 * lemma]));
}

export const logDice = (together: number, a: number, b: number): number => 14 + Math.log2((2 * together) / (a + b));

/** The `limit` lemmas that most belong with the hits, by logDice. One meeting is chance, unless hits are few. */
export function collocatesOf(question: Question, engine: Engine, hits: Hits, limit: number): Collocate[] {
  const table = lemmaTableOf(question.snapshot);
  const counts = meetings(question, engine, hits);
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
