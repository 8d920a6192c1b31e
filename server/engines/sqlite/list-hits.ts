import type { Hit, Hits, Order } from "../engine.js";
import { rangeIn } from "./combine.js";
import type { Finder } from "./finder.js";
import type { HitList, Paths } from "./list.js";
import { ordered, sampled } from "./order.js";
import { room } from "./room.js";

function* hitsAt(list: HitList, { tags }: Paths, places: Iterable<number>): Generator<Hit> {
  for (const at of places) yield { start: list.starts[at], end: list.ends[at], tags: tags[list.paths[at]] };
}

/** Hits that have all been found and stand in a list. */
export function listHits(finder: Finder, list: HitList): Hits {
  const { paths, catalogue } = finder;
  const { starts, ends, length } = list;
  const counts = room(paths.tags.length);

  const tally = (start: number, end: number): { tags: number[]; hits: number }[] => {
    const met: number[] = [];
    for (let at = start; at < end; at++) if (counts[list.paths[at]]++ === 0) met.push(list.paths[at]);
    const rows = met.map((path) => ({ tags: paths.tags[path], hits: counts[path] }));
    for (const path of met) counts[path] = 0;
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
    stretches: () => [list.stretches()],
    filter: (keep) =>
      listHits(
        finder,
        list.filter((at) => keep(starts[at], ends[at], paths.tags[list.paths[at]])),
      ),
    sample: (size, seed) => listHits(finder, sampled(list, size, seed, catalogue.inTextOrder)),
    page(order, offset, limit) {
      const places =
        whole?.order === order
          ? whole.places.subarray(offset, offset + limit)
          : ordered(finder, list, order, offset, limit);
      return hitsAt(list, paths, places);
    },
    rankOf(order, start) {
      const range = rangeIn(list, { start, end: start + 1 });
      if (range.end === range.start) return undefined;
      whole = { order, places: ordered(finder, list, order, 0, length) };
      return whole.places.indexOf(range.start);
    },
  };
}
