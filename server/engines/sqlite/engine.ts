import type { Db } from "../../../indexer/store/open.js";
import { firstAtLeast, positionsOf } from "../../../indexer/store/postings.js";
import { type Text, textOf } from "../../../indexer/store/text.js";
import type { Catalogue } from "../../catalogue.js";
import type { Engine, Hits, Order } from "../engine.js";
import { rangeIn } from "./combine.js";
import { findPlans } from "./find.js";
import { type HitList, Paths } from "./list.js";
import { ordered, sampled } from "./order.js";

function hitsOf(list: HitList, paths: Paths, catalogue: Catalogue, text: Text): Hits {
  const narrowed = (kept: HitList): Hits => hitsOf(kept, paths, catalogue, text);
  const counts = new Uint32Array(paths.tags.length);

  const tally = (start: number, end: number): { tags: number[]; hits: number }[] => {
    const met: number[] = [];
    for (let at = start; at < end; at++) if (counts[list.paths[at]]++ === 0) met.push(list.paths[at]);
    const rows = met.map((path) => ({ tags: paths.tags[path], hits: counts[path] }));
    for (const path of met) counts[path] = 0;
    return rows;
  };

  let latest: { order: Order; places: Uint32Array } | undefined;
  const inOrder = (order: Order): Uint32Array => {
    if (latest?.order !== order) latest = { order, places: ordered(list, order, catalogue.inTextOrder, text) };
    return latest.places;
  };

  return {
    rankOf(order, start) {
      const range = rangeIn(list, { start, end: start + 1 });
      return range.end > range.start ? inOrder(order).indexOf(range.start) : undefined;
    },
    total: list.length,
    byTags: () => tally(0, list.length),
    cells: () =>
      catalogue.documents.flatMap((document) => {
        const { start, end } = rangeIn(list, document);
        return tally(start, end).map((row) => ({ document, ...row }));
      }),
    each(visit) {
      for (let at = 0; at < list.length; at++) visit(list.starts[at], list.ends[at], paths.tags[list.paths[at]]);
    },
    filter: (keep) => narrowed(list.filter((at) => keep(list.starts[at], list.ends[at], paths.tags[list.paths[at]]))),
    sample: (size, seed) => narrowed(sampled(list, size, seed, catalogue.inTextOrder)),
    *page(order, offset, limit) {
      if (limit === 0) return;
      for (const at of inOrder(order).subarray(offset, offset + limit)) {
        yield { start: list.starts[at], end: list.ends[at], tags: paths.tags[list.paths[at]] };
      }
    },
  };
}

export function sqliteEngine({ db, catalogue }: { db: Db; catalogue: Catalogue }): Engine {
  const text = textOf(db);
  return {
    text,
    find(plans, documents) {
      const paths = new Paths();
      const finder = { db, text, paths, stretches: documents ?? catalogue.documents, everywhere: !documents };
      return hitsOf(findPlans(finder, plans), paths, catalogue, text);
    },
    count(form, documents) {
      const positions = positionsOf(db, form);
      return documents.reduce(
        (sum, { start, end }) => sum + firstAtLeast(positions, end) - firstAtLeast(positions, start),
        0,
      );
    },
  };
}
