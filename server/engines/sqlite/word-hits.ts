import { firstAtLeast } from "../../../indexer/sorted.js";
import type { Span } from "../../../indexer/span.js";
import type { Document } from "../../../indexer/store/documents.js";
import { documentOrder } from "../document-order.js";
import {
  type DocumentCount,
  type Hit,
  type HitFilter,
  type HitSet,
  type Order,
  type PageRange,
  sumOfHits,
  type TagCount,
  type Windows,
} from "../engine.js";
import { aroundPage } from "./alphabetical.js";
import { inBatches, windowsOf } from "./batches.js";
import { union, within } from "./combine.js";
import { type Execution, mergeAdjacent } from "./execution.js";
import type { HitList } from "./hit-list.js";
import { filterList, ListHits } from "./list-hits.js";
import { listOf } from "./occurrences.js";
import { positionsIn, spanCounter, type WordPostings } from "./word-postings.js";

/** Skipping through a form's positions costs about as much as unpacking this many of them. */
const SKIP_COST = 12;
/** Up to this many hits before a page, listing them is quicker than counting them. */
const MAX_LISTED_TO_SKIP = 25;
const MAX_IN_A_WINDOW = 1 << 16;

/**
 * The hits of one word. They are counted and paged straight from each form's postings, so that a word with
 * millions of hits costs no more than a rare one; they are materialised only when something needs them all.
 */
export class WordHits implements HitSet {
  readonly total: number;
  private readonly counts: TagCount[];

  /** `listed` are the hits that are not in `postings`. `execution.scope` covers the same text as `documents`. */
  constructor(
    private readonly execution: Execution,
    private readonly postings: WordPostings[],
    private readonly listed: HitList,
    private readonly documents?: Document[],
  ) {
    const countInScope = execution.scope && spanCounter(execution, execution.scope);
    this.counts = new ListHits(execution, listed).countByTags();
    for (const wordPostings of postings) {
      let hits = countInScope ? 0 : wordPostings.count - wordPostings.except.length;
      countInScope?.(wordPostings, (_at, count) => {
        hits += count;
      });
      if (hits > 0) this.counts.push({ tags: execution.sequences.tags[wordPostings.sequence], hits });
    }
    this.total = sumOfHits(this.counts);
  }

  countByTags(): TagCount[] {
    return this.counts;
  }

  async countByDocument(): Promise<DocumentCount[]> {
    const { execution } = this;
    const documents = this.documents ?? execution.catalogue.documents;
    const counts = await new ListHits(execution, this.listed).countByDocument();
    const count = spanCounter(execution, documents);
    for (const wordPostings of this.postings) {
      const tags = execution.sequences.tags[wordPostings.sequence];
      count(wordPostings, (at, hits) => counts.push({ document: documents[at], tags, hits }));
    }
    return counts;
  }

  async filter(filter: HitFilter): Promise<HitSet> {
    const { execution, postings } = this;
    execution.arena.assertLive();
    if (filter.kind !== "tags" && filter.kind !== "documents") return this.asList().filter(filter);
    const listed = filterList(execution, this.listed, filter);
    if (filter.kind === "tags") {
      const kept = postings.filter(({ sequence }) => filter.keep(execution.sequences.tags[sequence]));
      return new WordHits(execution, kept, listed, this.documents);
    }
    const before = this.documents && new Set(this.documents);
    const documents = filter.documents.filter((document) => before?.has(document) ?? true);
    return new WordHits({ ...execution, scope: mergeAdjacent(documents) }, postings, listed, documents);
  }

  page(order: Order, { offset, limit }: PageRange): AsyncIterable<Hit[]> {
    return inBatches(this.execution, this.hits(order, offset, limit));
  }

  windows(size: number): Iterable<Windows> {
    return windowsOf(this.execution, this.spans(), size);
  }

  private hits(order: Order, offset: number, limit: number): Iterable<Hit> {
    const inOrder = documentOrder(this.execution.catalogue.inTextOrder, order.sort);
    if (!inOrder) {
      const isShort = order.sort !== "random" && limit < this.total / 2;
      return isShort ? this.sortedPage(order, offset, limit) : this.asList().hits(order, offset, limit);
    }
    const chosen = this.documents && new Set(this.documents);
    const runs = mergeAdjacent(chosen ? inOrder.filter((document) => chosen.has(document)) : inOrder);
    // A first page needs only the first runs.
    const skips = Math.ceil(runs.length * Math.min(1, (offset + limit) / this.total));
    const occurrences = this.postings.reduce((sum, { count }) => sum + count, 0);
    const isWorthSkipping = skips * this.postings.length * SKIP_COST <= occurrences || skips <= 2;
    return isWorthSkipping ? this.inRuns(runs, offset, limit) : this.asList().hits(order, offset, limit);
  }

  private *spans(): Generator<ReturnType<HitList["spans"]>> {
    yield this.listed.spans();
    for (const wordPostings of this.postings) {
      const starts = this.startsOf(wordPostings);
      for (let at = 0; at < starts.length; at += MAX_IN_A_WINDOW)
        yield listOf(this.execution, starts.subarray(at, at + MAX_IN_A_WINDOW), 1, wordPostings.sequence).spans();
    }
  }

  private asList(): ListHits {
    const lists = this.postings.map((wordPostings) =>
      listOf(this.execution, this.startsOf(wordPostings), 1, wordPostings.sequence),
    );
    return new ListHits(this.execution, union([this.listed, ...lists]));
  }

  private startsOf(wordPostings: WordPostings): Uint32Array {
    const { execution } = this;
    const { scope } = execution;
    if (!scope) return positionsIn(execution, wordPostings);
    const starts = positionsIn(execution, wordPostings, { start: scope[0]?.start ?? 0, end: scope.at(-1)?.end ?? 0 });
    return scope.length > 1
      ? within(listOf(execution, starts, 1, wordPostings.sequence), scope).spans().starts
      : starts;
  }

  private sortedPage(order: Order, offset: number, limit: number): Iterable<Hit> {
    const { execution, postings, listed } = this;
    const parts = postings.map((wordPostings) => ({ starts: this.startsOf(wordPostings) }));
    const { places, before } = aroundPage(execution, [...parts, listed.spans()], order, offset, limit);
    const lists = parts.map(({ starts }, at) => {
      const kept = Uint32Array.from(places[at], (i) => starts[i]);
      return listOf(execution, kept, 1, postings[at].sequence);
    });
    const ofListed = new Set(places.at(-1));
    lists.push(listed.filter((at) => ofListed.has(at)));
    return new ListHits(execution, union(lists)).hits(order, offset - before, limit);
  }

  private countIn({ start, end }: Span): number {
    const edges = [start, end];
    return this.postings.reduce(
      (sum, wordPostings) => {
        const [first, after] = this.execution
          .positions(wordPostings.form)
          .ranksOf(edges, this.execution.arena.allocate);
        return (
          sum + after - first - (firstAtLeast(wordPostings.except, end) - firstAtLeast(wordPostings.except, start))
        );
      },
      within(this.listed, [{ start, end }]).length,
    );
  }

  private listIn(window: Span): HitList {
    const lists = [within(this.listed, [window])];
    for (const wordPostings of this.postings) {
      const positions = positionsIn(this.execution, wordPostings, window);
      if (positions.length > 0) lists.push(listOf(this.execution, positions, 1, wordPostings.sequence));
    }
    return union(lists);
  }

  /** Skips windows of the text by counting their hits, and lists only those that the page lies in. */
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
        const passed = list?.length ?? count;
        toSkip = Math.max(0, toSkip - passed);
        // Words are bursty, so the next window's size is scaled by this one's yield.
        if (window.end < run.end) scale *= Math.min(4, hits / (passed + 1));
        start = window.end;
      }
    }
  }
}
