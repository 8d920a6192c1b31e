import type { Hit, Hits, Order } from "../engine.js";
import { room } from "./arena.js";
import { rangeIn } from "./combine.js";
import type { Execution } from "./execution.js";
import type { HitList, TagSequences } from "./hit-list.js";
import { ordered, sampled } from "./order.js";

function* hitsAt(list: HitList, { tags }: TagSequences, places: Iterable<number>): Generator<Hit> {
  for (const at of places) yield { start: list.starts[at], end: list.ends[at], tags: tags[list.sequences[at]] };
}

/** Hits that have all been found and stand in a list. */
export function listHits(execution: Execution, list: HitList): Hits {
  const { sequences, catalogue } = execution;
  const { starts, ends, length } = list;
  const counts = room(sequences.tags.length);

  const tally = (start: number, end: number): { tags: number[]; hits: number }[] => {
    const met: number[] = [];
    for (let at = start; at < end; at++) if (counts[list.sequences[at]]++ === 0) met.push(list.sequences[at]);
    const rows = met.map((sequence) => ({ tags: sequences.tags[sequence], hits: counts[sequence] }));
    for (const sequence of met) counts[sequence] = 0;
    return rows;
  };

  let whole: { order: Order; places: Uint32Array } | undefined;
  return {
    total: length,
    byTags: () => tally(0, length),
    cells: () =>
      (length > 0 ? catalogue.documents : []).flatMap((document) => {
        const { start, end } = rangeIn(list, document);
        return tally(start, end).map(({ tags, hits }) => ({ document, tags, hits }));
      }),
    spans: () => [list.spans()],
    filter: (keep) =>
      listHits(
        execution,
        list.filter((at) => keep(starts[at], ends[at], sequences.tags[list.sequences[at]])),
      ),
    sample: (size, seed) => listHits(execution, sampled(list, size, seed, catalogue.inTextOrder)),
    page(order, offset, limit) {
      const places =
        whole?.order === order
          ? whole.places.subarray(offset, offset + limit)
          : ordered(execution, list, order, offset, limit);
      return hitsAt(list, sequences, places);
    },
    rankOf(order, start) {
      const range = rangeIn(list, { start, end: start + 1 });
      if (range.end === range.start) return undefined;
      whole = { order, places: ordered(execution, list, order, 0, length) };
      return whole.places.indexOf(range.start);
    },
  };
}
