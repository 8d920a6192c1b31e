import type { Span } from "../../indexer/span.js";
import type { Document } from "../../indexer/store/documents.js";
import type { DocumentCount, Order } from "../engines/engine.js";
import type { Expansion } from "../query/expand.js";
import type { Search } from "../query/request.js";
import type { ContextReader } from "../search/context-reader.js";
import type { Snapshot } from "../search/corpus.js";
import type { Collocate } from "./collocates.js";
import type { Line } from "./lines.js";

/** A search, expanded and ready for an engine. */
export interface SearchContext {
  snapshot: Snapshot;
  search: Search;
  expansion: Expansion;
  /** The documents searched, if not all. */
  documents?: Document[];
  order: Order;
  reader: ContextReader;
  notices: string[];
  /** Fires when nobody waits for the answer any more. */
  signal?: AbortSignal;
}

export interface TagCount {
  tags: number[];
  hits: number;
}

export interface LineStyle {
  /** Words on either side; by default as the search has it. */
  context?: number;
  /** The words around the hit are in modern spelling. */
  modern?: boolean;
}

/** The hits on either side of a position: in the lines' order if a hit starts there, or else in text order. */
export interface Neighbours {
  rank?: number;
  previous?: Span;
  next?: Span;
}

/** A search's hits, from any engine. What an engine's `Abilities` deny is refused. */
export interface Results {
  total: number;
  /** Why the counts and lines are not all that there are, if they are not. */
  partial?: string;
  byTags(): TagCount[];
  /** The counts as they would be with every spelling ticked. */
  untickedByTags(): TagCount[];
  cells(): Promise<DocumentCount[]>;
  /** In the search's order, a batch at a time. */
  lines(offset: number, limit: number, style?: LineStyle): AsyncIterable<Line[]>;
  collocates(limit: number): Promise<Collocate[]>;
  /** The hits that overlap these stretches of one document. */
  within(stretches: Span[]): Promise<Span[]>;
  around(position: number): Promise<Neighbours>;
}

export async function linesOf(results: Results, offset: number, limit: number, style?: LineStyle): Promise<Line[]> {
  const lines: Line[] = [];
  for await (const batch of results.lines(offset, limit, style)) lines.push(...batch);
  return lines;
}
