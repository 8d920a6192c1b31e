import type { Span } from "../../../indexer/span.js";
import type { DocumentCount, Hit, HitFilter, HitSet, Order, PageRange, TagCount, Windows } from "../engine.js";
import { inBatches, windowsOf } from "./batches.js";
import { rangeIn, within } from "./combine.js";
import type { Execution } from "./execution.js";
import type { HitList } from "./hit-list.js";
import { ordered, sampled } from "./order.js";

export function filterList({ sequences, catalogue }: Execution, list: HitList, filter: HitFilter): HitList {
  const { starts, ends } = list;
  switch (filter.kind) {
    case "tags": {
      const kept: boolean[] = [];
      return list.filter((at) => {
        const sequence = list.sequences[at];
        kept[sequence] ??= filter.keep(sequences.tags[sequence]);
        return kept[sequence];
      });
    }
    case "documents":
      return within(list, filter.documents);
    case "spans": {
      const isListed = new Uint8Array(list.length);
      for (const span of filter.spans) {
        const at = rangeIn(list, span).start;
        if (starts[at] === span.start && ends[at] === span.end) isListed[at] = 1;
      }
      return list.filter((at) => Boolean(isListed[at]) === filter.keep);
    }
    case "overlap":
      return list.filter((at) => filter.spans.some(({ start, end }) => ends[at] > start && starts[at] < end));
    case "sample":
      return sampled(list, filter.size, filter.seed, catalogue.inTextOrder);
  }
}

/** Hits that have been materialised in a list. */
export class ListHits implements HitSet {
  readonly total: number;

  constructor(
    private readonly execution: Execution,
    private readonly list: HitList,
  ) {
    this.total = list.length;
  }

  countByTags(): TagCount[] {
    return this.counter()({ start: 0, end: this.total });
  }

  async countByDocument(): Promise<DocumentCount[]> {
    const count = this.counter();
    return (this.total > 0 ? this.execution.catalogue.documents : []).flatMap((document) =>
      count(rangeIn(this.list, document)).map(({ tags, hits }) => ({ document, tags, hits })),
    );
  }

  async filter(filter: HitFilter): Promise<HitSet> {
    this.execution.arena.assertLive();
    return new ListHits(this.execution, filterList(this.execution, this.list, filter));
  }

  page(order: Order, { offset, limit }: PageRange): AsyncIterable<Hit[]> {
    return inBatches(this.execution, this.hits(order, offset, limit));
  }

  windows(size: number): Iterable<Windows> {
    return windowsOf(this.execution, [this.list.spans()], size);
  }

  *hits(order: Order, offset: number, limit: number): Generator<Hit> {
    const { list, execution } = this;
    for (const at of ordered(execution, list, order, offset, limit))
      yield { start: list.starts[at], end: list.ends[at], tags: execution.sequences.tags[list.sequences[at]] };
  }

  /** Counts by tags in ranges of the list. */
  private counter(): (range: Span) => TagCount[] {
    const [{ tags }, { sequences }] = [this.execution.sequences, this.list];
    const counts = this.execution.arena.allocate(tags.length);
    return ({ start, end }) => {
      const seen: number[] = [];
      for (let at = start; at < end; at++) if (counts[sequences[at]]++ === 0) seen.push(sequences[at]);
      const rows = seen.map((sequence) => ({ tags: tags[sequence], hits: counts[sequence] }));
      for (const sequence of seen) counts[sequence] = 0;
      return rows;
    };
  }
}
