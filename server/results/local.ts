import type { Span } from "../../indexer/span.js";
import { formOf } from "../../indexer/text/fold.js";
import { starredSpans } from "../annotations/stars.js";
import type { Engine, Hit, Hits, Plan } from "../engines/engine.js";
import { filterDocuments } from "../query/filter.js";
import { hasSpelling, isDoubtful, ticked } from "../search/tags.js";
import { collocatesOf, withCollocate } from "./collocates.js";
import { type Line, lineMaker } from "./lines.js";
import type { Neighbours, Results, SearchContext } from "./results.js";

const BATCH = 500;

function run(question: SearchContext, engine: Engine, plans: Plan[]): Hits {
  const { snapshot, search, documents, expansion } = question;
  const { catalogue } = snapshot;
  // A sample is drawn before a chart's cell narrows it, so that the cell opens the lines that it counted.
  const sampledFrom =
    search.sample === undefined
      ? documents
      : filterDocuments(catalogue, { ...search, years: undefined, undated: false, cell: [] });
  let hits = engine.find(plans, sampledFrom);
  if (search.hideDoubtful) hits = hits.filter((start, _, tags) => !isDoubtful(question, start, tags));
  if (search.starred) {
    const starred = starredSpans(snapshot);
    hits = hits.filter((start, end) => starred.has(`${start} ${end}`));
  }
  if (search.sample !== undefined) {
    const chosen = new Set(documents ?? catalogue.documents);
    hits = hits.sample(search.sample, search.seed).filter((start) => chosen.has(catalogue.documentAt(start)));
  }
  if (search.spelling !== undefined) {
    const fits = hasSpelling(expansion, search.spelling);
    hits = hits.filter((_start, _end, tags) => fits(tags));
  }
  return search.collocate === undefined ? hits : withCollocate(question, engine, hits, formOf(search.collocate));
}

function neighbours({ snapshot: { catalogue }, order }: SearchContext, hits: Hits, position: number): Neighbours {
  const rank = hits.rankOf(order, position);
  const shown = rank === undefined ? { ...order, sort: "text" as const } : order;
  const hitAt = (place: number): Span | undefined => (place < 0 ? undefined : [...hits.page(shown, place, 1)][0]);
  if (rank !== undefined) return { rank, previous: hitAt(rank - 1), next: hitAt(rank + 1) };
  const own = catalogue.documentAt(position);
  const earlier = new Set(catalogue.inTextOrder.slice(0, catalogue.inTextOrder.indexOf(own)));
  const before = hits.filter(
    (start) => earlier.has(catalogue.documentAt(start)) || (start >= own.start && start < position),
  ).total;
  return { previous: hitAt(before - 1), next: hitAt(before) };
}

/** Generators stand outside any function here: one made for each search keeps that search from being collected young. */
async function* inBatches(hits: Iterable<Hit>, lineOf: (hit: Hit) => Line): AsyncGenerator<Line[]> {
  let batch: Line[] = [];
  for (const hit of hits) {
    if (batch.push(lineOf(hit)) < BATCH) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

/** The results from an engine whose positions are in this process. */
export function localResults(question: SearchContext, engine: Engine): Results {
  const hits = run(question, engine, ticked(question.expansion));
  return {
    total: hits.total,
    byTags: () => hits.byTags(),
    untickedByTags: () => run(question, engine, question.expansion.plans).byTags(),
    cells: async () => hits.cells(),
    lines: (offset, limit, style) => inBatches(hits.page(question.order, offset, limit), lineMaker(question, style)),
    collocates: async (limit) => collocatesOf(question, engine, hits, limit),
    async within(stretches) {
      const found: Span[] = [];
      for (const { starts, ends } of hits.spans()) {
        for (const [at, start] of starts.entries()) {
          if (stretches.some((stretch) => ends[at] > stretch.start && start < stretch.end))
            found.push({ start, end: ends[at] });
        }
      }
      return found;
    },
    around: async (position) => neighbours(question, hits, position),
  };
}
