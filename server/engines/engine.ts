/** The contract between the search pipeline and whatever holds the positions. */
import type { Span } from "../../indexer/span.js";
import type { Document } from "../../indexer/store/documents.js";
import type { Text } from "../../indexer/store/text.js";
import type { Plan, Sort } from "../query/plan.js";
import type { IndexState } from "../store/state.js";

/** What not every engine can do. Pages hide what it cannot, and a request for it is refused. */
export interface Capabilities {
  /** It has `text`, its hits have positions, and they can be filtered by those. */
  text: boolean;
  near: boolean;
  sample: boolean;
  /** It has `formCounter` and `formsIn`, and its hits have `windows`. */
  collocates: boolean;
  /** It honours a term's `only` and `except`. */
  occurrences: boolean;
  /** Texts can be added and removed while it is being served. */
  changeTexts: boolean;
  /** It runs in this process, so a further search costs no round trip. */
  inProcess: boolean;
  sorts: readonly Sort[];
}

export interface Scope {
  /** In the order of their positions; by default all. */
  documents?: Document[];
  /** Fires when nobody waits for the answer any more. */
  signal?: AbortSignal;
}

export interface Engine {
  /** As messages call it. */
  name: string;
  capabilities: Capabilities;
  search(plan: Plan, scope: Scope): Promise<HitSet>;
  /** The text of these spans and of `context` more words on either side. Only that much may be read from it. */
  text(spans: Span[], context: number, signal?: AbortSignal): Promise<Text>;
  /** Gives a form's frequency in these documents. */
  formCounter?(documents: Document[]): (form: number) => number;
  /** The forms of a document in their order, a run at a time. Each run overwrites the last. */
  formsIn?(document: Document): Iterable<Uint32Array>;
  /** Ends the life of every `HitSet` so far, so that their memory can be reused. Using one afterwards throws. */
  release?(): void;
}

/** All that an engine may know of an index. */
export type EngineSource = Pick<IndexState, "db" | "catalogue" | "indexedAt">;

/** A hit with its context, as sent by an engine that has no `text`. */
export interface Snippet {
  left: string;
  hit: string;
  right: string;
  /** In the engine's own tokens. */
  at: number;
  width: number;
  /** One for each of the hit's tags, with what stands before it. */
  words: { gap: string; printed: string }[];
}

export interface Hit extends Span {
  /** What was matched from start to end: terms' tags and ANY_WORD. */
  tags: number[];
  /** If there is one, `start` tells only the hit's document. */
  snippet?: Snippet;
}

/** Stands in a page for a hit that a server counts but does not send. */
export const UNSENT_HIT: Hit = { start: -1, end: -1, tags: [] };

export interface TagCount {
  tags: number[];
  hits: number;
}

export interface DocumentCount extends TagCount {
  document: Document;
}

export interface Order {
  sort: Sort;
  seed: number;
  /** Compares spellings. */
  collator: Intl.Collator;
}

export interface PageRange {
  offset: number;
  limit: number;
  /** Words on either side, for an engine that sends snippets. */
  context?: number;
}

export type HitFilter =
  | { kind: "tags"; keep(tags: number[]): boolean }
  /** In the order of their positions. */
  | { kind: "documents"; documents: Document[] }
  /** Keeps, or drops, the hits that are exactly one of these spans. */
  | { kind: "spans"; spans: Span[]; keep: boolean }
  /** Keeps the hits that overlap any of a few spans. */
  | { kind: "overlap"; spans: Span[] }
  | { kind: "sample"; size: number; seed: number };

/** The forms beside some hits: for each hit, one row in `left` and one in `right`, in text order. */
export interface Windows {
  starts: Uint32Array;
  ends: Uint32Array;
  left: Uint32Array;
  right: Uint32Array;
}

/** The hits of a search. One span of text is one hit, and none lies inside another. */
export interface HitSet {
  total: number;
  /** Why there are more hits than these, if there are. */
  partial?: string;
  countByTags(): TagCount[];
  countByDocument(): Promise<DocumentCount[]>;
  filter(filter: HitFilter): Promise<HitSet>;
  /** A batch at a time. */
  page(order: Order, range: PageRange): AsyncIterable<Hit[]>;
  /** Every hit once, in any order. Each batch overwrites the rows of the last, and the caller may change them too. */
  windows?(size: number): Iterable<Windows>;
}

/** How many hits an engine puts in a batch of a page. */
export const BATCH_SIZE = 500;

export function sumOfHits(counts: TagCount[]): number {
  return counts.reduce((sum, { hits }) => sum + hits, 0);
}
