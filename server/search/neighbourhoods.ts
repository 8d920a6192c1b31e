import type { Span } from "../../indexer/span.js";
import { BARRIER } from "../../indexer/store/codec.js";
import { requireCapability } from "../engines/capabilities.js";
import type { HitSet, Windows } from "../engines/engine.js";
import { type LemmaTable, lemmaOf, lemmaTableOf } from "../store/lemma-table.js";
import type { SearchContext } from "./context.js";

export const NO_LEMMA = 0;

/** Turns rows of forms into their lemmas, with NO_LEMMA at and beyond a barrier. Each row is scanned outwards from its hit. */
function toLemmas(rows: Uint32Array, count: number, width: number, step: 1 | -1, table: LemmaTable): void {
  for (let row = 0; row < count; row++) {
    let isOpen = true;
    for (let away = 0, at = row * width + (step > 0 ? 0 : width - 1); away < width; away++, at += step) {
      isOpen &&= rows[at] !== BARRIER;
      rows[at] = isOpen ? table.ofForm(rows[at]) : NO_LEMMA;
    }
  }
}

/** The windows around the hits, with lemma ids in place of forms. */
export function* lemmaWindows({ snapshot, search: { window } }: SearchContext, hits: HitSet): Generator<Windows> {
  requireCapability(snapshot.engine, "collocates");
  const table = lemmaTableOf(snapshot);
  const single = snapshot.mapping.occurrences.filter(({ form }) => form.width === 1);
  const corrected = new Map(single.map((entry) => [entry.position, table.idOf(lemmaOf(entry))]));

  const convert = (rows: Uint32Array, edges: Uint32Array, shift: number): void => {
    toLemmas(rows, edges.length, window, shift < 0 ? -1 : 1, table);
    for (let at = 0; corrected.size > 0 && at < edges.length * window; at++) {
      const position = edges[Math.floor(at / window)] + shift + (at % window);
      if (rows[at] !== NO_LEMMA) rows[at] = corrected.get(position) ?? rows[at];
    }
  };
  for (const batch of hits.windows?.(window) ?? []) {
    convert(batch.left, batch.starts, -window);
    convert(batch.right, batch.ends, 0);
    yield batch;
  }
}

/** The hits that have this lemma near them. */
export function withCollocate(context: SearchContext, hits: HitSet, lemma: string): Promise<HitSet> {
  const [{ names }, { window }] = [lemmaTableOf(context.snapshot), context.search];
  const spans: Span[] = [];
  for (const { starts, ends, left, right } of lemmaWindows(context, hits)) {
    for (let at = 0; at < starts.length * window; at++) {
      const row = Math.floor(at / window);
      if (names[left[at]] === lemma || names[right[at]] === lemma) spans.push({ start: starts[row], end: ends[row] });
    }
  }
  return hits.filter({ kind: "spans", spans, keep: true });
}
