import { firstAtLeast } from "../../../indexer/sorted.js";
import type { Span } from "../../../indexer/span.js";
import type { Document } from "../../../indexer/store/documents.js";
import type { DocumentCount, Hit, Hits, Order, Term } from "../engine.js";
import { aroundPage } from "./alphabetical.js";
import { union, within } from "./combine.js";
import { type Execution, mergeAdjacent } from "./execution.js";
import type { HitList } from "./hit-list.js";
import { listHits } from "./list-hits.js";
import { listOf } from "./occurrences.js";
import { inDocumentOrder } from "./order.js";
import { positionsIn, postingsOf, spanCounter, type WordPostings } from "./word-postings.js";

/** Skipping through a form's positions costs about as much as unpacking this many of them. */
const SKIP_COST = 12;
/** So few hits before a page are quicker to list than to count. */
const MAX_LISTED_TO_SKIP = 25;
const MAX_IN_A_WINDOW = 1 << 16;

/**
 * The hits of one word. They are counted and paged straight from each form's positions, so that a word with
 * millions of hits costs no more than a rare one; they are listed only when something needs them all.
 */
export class WordHits implements Hits {
  readonly total: number;
  private readonly sources: WordPostings[];
  private readonly listed: HitList;
  private readonly counts: ReturnType<Hits["byTags"]>;
  private all?: Hits;

  constructor(
    private readonly execution: Execution,
    terms: Term[],
    private readonly documents: Document[] | undefined,
    private readonly listAll: () => HitList,
  ) {
    ({ sources: this.sources, listed: this.listed } = postingsOf(execution, terms));
    const countInStretches = execution.scope && spanCounter(execution, execution.scope);
    this.counts = listHits(execution, this.listed).byTags();
    for (const source of this.sources) {
      let hits = countInStretches ? 0 : source.count - source.except.length;
      countInStretches?.(source, (_at, count) => {
        hits += count;
      });
      if (hits > 0) this.counts.push({ tags: execution.sequences.tags[source.sequence], hits });
    }
    this.total = this.counts.reduce((sum, { hits }) => sum + hits, 0);
  }

  byTags(): ReturnType<Hits["byTags"]> {
    return this.counts;
  }

  cells(): DocumentCount[] {
    const { execution } = this;
    const inside = this.documents ?? execution.catalogue.documents;
    const [found, count] = [listHits(execution, this.listed).cells(), spanCounter(execution, inside)];
    for (const source of this.sources) {
      const tags = execution.sequences.tags[source.sequence];
      count(source, (at, hits) => found.push({ document: inside[at], tags, hits }));
    }
    return found;
  }

  page(order: Order, offset: number, limit: number): Iterable<Hit> {
    if (this.all || order.sort === "random") return this.asList().page(order, offset, limit);
    const inOrder = inDocumentOrder(this.execution.catalogue, order.sort);
    if (!inOrder) {
      return limit < this.total / 2 ? this.sortedPage(order, offset, limit) : this.asList().page(order, offset, limit);
    }
    const chosen = this.documents && new Set(this.documents);
    const runs = mergeAdjacent(chosen ? inOrder.filter((document) => chosen.has(document)) : inOrder);
    // A first page needs only the first runs.
    const skips = Math.ceil(runs.length * Math.min(1, (offset + limit) / this.total));
    const everywhere = this.sources.reduce((sum, { count }) => sum + count, 0);
    const isWorthSkipping = skips * this.sources.length * SKIP_COST <= everywhere || skips <= 2;
    return isWorthSkipping ? this.inRuns(runs, offset, limit) : this.asList().page(order, offset, limit);
  }

  *spans(): ReturnType<Hits["spans"]> {
    yield this.listed.spans();
    for (const source of this.sources) {
      const starts = this.startsOf(source);
      for (let at = 0; at < starts.length; at += MAX_IN_A_WINDOW)
        yield listOf(starts.subarray(at, at + MAX_IN_A_WINDOW), 1, source.sequence).spans();
    }
  }

  filter(keep: Parameters<Hits["filter"]>[0]): Hits {
    return this.asList().filter(keep);
  }

  sample(size: number, seed: number): Hits {
    return this.asList().sample(size, seed);
  }

  rankOf(order: Order, start: number): number | undefined {
    return this.asList().rankOf(order, start);
  }

  private asList(): Hits {
    this.all ??= listHits(this.execution, this.listAll());
    return this.all;
  }

  private startsOf(source: WordPostings): Uint32Array {
    const [starts, { scope: spans }] = [positionsIn(this.execution, source), this.execution];
    return spans ? within(listOf(starts, 1, source.sequence), spans).spans().starts : starts;
  }

  private sortedPage(order: Order, offset: number, limit: number): Iterable<Hit> {
    const { execution, sources, listed } = this;
    const parts = sources.map((source) => ({ starts: this.startsOf(source) }));
    const { places, before } = aroundPage(execution, [...parts, listed.spans()], order, offset, limit);
    const lists = parts.map(({ starts }, at) =>
      listOf(
        Uint32Array.from(places[at], (i) => starts[i]),
        1,
        sources[at].sequence,
      ),
    );
    const ofListed = new Set(places.at(-1));
    lists.push(listed.filter((at) => ofListed.has(at)));
    return listHits(execution, union(lists)).page(order, offset - before, limit);
  }

  private countIn({ start, end }: Span): number {
    const edges = [start, end];
    return this.sources.reduce(
      (sum, source) => {
        const [first, after] = this.execution.positions(source.form).ranksOf(edges);
        return sum + after - first - (firstAtLeast(source.except, end) - firstAtLeast(source.except, start));
      },
      within(this.listed, [{ start, end }]).length,
    );
  }

  private listIn(window: Span): HitList {
    const lists = [within(this.listed, [window])];
    for (const source of this.sources) {
      const positions = positionsIn(this.execution, source, window);
      if (positions.length > 0) lists.push(listOf(positions, 1, source.sequence));
    }
    return union(lists);
  }

  /** Passes over windows of the text by counting, and lists only those that the page lies in. */
  private *inRuns(runs: Span[], offset: number, limit: number): Generator<Hit> {
    const wordsPerHit = runs.reduce((sum, { start, end }) => sum + end - start, 0) / this.total;
    const { tags } = this.execution.sequences;
    let [toSkip, toYield, scale] = [offset, Math.min(limit, this.total - offset), 1];
    for (const run of runs) {
      for (let start = run.start; start < run.end && toYield > 0; ) {
        const isFar = toSkip > MAX_LISTED_TO_SKIP;
        const hits = isFar ? 0.9 * toSkip : Math.min(1.5 * (toSkip + toYield), MAX_IN_A_WINDOW);
        const window = { start, end: Math.min(run.end, start + Math.ceil(wordsPerHit * hits * scale)) };
        const count = isFar ? this.countIn(window) : 0;
        if (count > toSkip) {
          scale *= toSkip / count / 2;
          continue;
        }
        const list = isFar ? undefined : this.listIn(window);
        for (let at = toSkip; list && at < list.length && toYield > 0; at++, toYield--)
          yield { start: list.starts[at], end: list.ends[at], tags: tags[list.sequences[at]] };
        const met = list?.length ?? count;
        toSkip = Math.max(0, toSkip - met);
        // Words come in clumps, so the next window allows for how many this one had.
        if (window.end < run.end) scale *= Math.min(4, hits / (met + 1));
        start = window.end;
      }
    }
  }
}
