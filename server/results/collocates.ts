import { BARRIER, withRoom } from "../../indexer/store/codec.js";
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

/** Calls `meet` with the lemma of each word within the search's window of a stretch, short of a barrier. */
function neighbourhood(
  { snapshot, search: { window } }: Question,
  engine: Engine,
  meet: (lemma: number) => void,
): (start: number, end: number) => void {
  const { formAt } = engine.stream();
  const table = lemmaTableOf(snapshot);
  const single = snapshot.mapping.occurrences.filter(({ form }) => form.width === 1);
  const corrected = new Map(single.map((mapped) => [mapped.position, table.idOf(lemmaOf(mapped))]));
  const walk = (first: number, step: number): void => {
    for (let at = first; at !== first + step * window; at += step) {
      const form = formAt(at);
      if (form === BARRIER) return;
      meet((corrected.size > 0 && corrected.get(at)) || table.ofForm(form));
    }
  };
  return (start, end) => {
    walk(start - 1, -1);
    walk(end, 1);
  };
}

/** The hits that have this lemma near them. */
export function withCollocate(question: Question, engine: Engine, hits: Hits, lemma: string): Hits {
  const table = lemmaTableOf(question.snapshot);
  let isNear = false;
  const look = neighbourhood(question, engine, (met) => {
    isNear ||= table.names[met] === lemma;
  });
  return hits.filter((start, end) => {
    isNear = false;
    look(start, end);
    return isNear;
  });
}

/** For each lemma, by its id, how many hits have it near them. */
function meetings(question: Question, engine: Engine, hits: Hits): Uint32Array {
  let counts: Uint32Array = new Uint32Array(1024);
  let lastHit: Uint32Array = new Uint32Array(1024);
  let hit = 0;
  const look = neighbourhood(question, engine, (lemma) => {
    if (lemma >= counts.length) [counts, lastHit] = [withRoom(counts, lemma + 1), withRoom(lastHit, lemma + 1)];
    if (lastHit[lemma] !== hit) counts[lemma]++;
    lastHit[lemma] = hit;
  });
  hits.each((start, end) => {
    hit++;
    look(start, end);
  });
  return counts;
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
