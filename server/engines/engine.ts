import type { Span } from "../../indexer/span.js";
import type { Document } from "../../indexer/store/documents.js";
import type { Text } from "../../indexer/store/text.js";
import type { Sort } from "../query/request.js";

/** A form to look for. An engine knows nothing of why. */
export interface Term {
  form: number;
  width: number;
  /** Comes back in the `tags` of each hit that it is part of. */
  tag: number;
  /** Only its occurrence at this position. */
  only?: number;
  /** Not its occurrences at these. */
  except: number[];
  /** Only where the word as printed passes this. */
  printed?: (word: string) => boolean;
}

/** Leads from one node of a phrase to another by any of its targets; with none given, by any word. */
export interface Transition {
  from: number;
  to: number;
  terms?: Term[];
}

/** The ways from node 0 to node `end`, with so many words of any kind before and after. */
export interface Phrase {
  transitions: Transition[];
  end: number;
  before: number;
  after: number;
}

/** Phrases, each within `distances[i]` words of what those before it found, on either side. */
export interface Plan {
  phrases: Phrase[];
  distances: number[];
}

/** In `tags`, stands for a word that no target names. */
export const ANY_WORD = -1;

export interface Hit extends Span {
  /** What was matched from start to end: targets' tags and ANY_WORD. */
  tags: number[];
}

/** How many hits with these tags one document has. */
export interface DocumentCount {
  document: Document;
  tags: number[];
  hits: number;
}

export interface Order {
  sort: Sort;
  seed: number;
  /** Compares spellings. */
  collator: Intl.Collator;
}

/** The hits of a search. One stretch of text is one hit, and none lies inside another. */
export interface Hits {
  total: number;
  /** Counts by tags alone, which may cost far less than `cells`. */
  byTags(): { tags: number[]; hits: number }[];
  cells(): DocumentCount[];
  /** Where they all start and end, in any order and any number of parts. */
  spans(): Iterable<{ starts: Uint32Array; ends: Uint32Array }>;
  filter(keep: (start: number, end: number, tags: number[]) => boolean): Hits;
  sample(size: number, seed: number): Hits;
  page(order: Order, offset: number, limit: number): Iterable<Hit>;
  /** The place in that order of the hit that starts here, if one does. */
  rankOf(order: Order, start: number): number | undefined;
}

/** The forms of the running text, for work that visits a great many places. */
export interface ForwardIndex {
  /** Fills `into` with the form at each position plus `shift`. One tight loop lets the memory fetch many at once. */
  formsAt(positions: Uint32Array, shift: number, into: Uint32Array): void;
  /** The same for `width` forms in a row from each, one row after another. */
  rowsAt(positions: Uint32Array, shift: number, width: number, into: Uint32Array): void;
}

/** Where positions live. */
export interface Engine {
  text: Text;
  /** The hits of any of the plans in these documents, which are in the order of their positions; by default in all. */
  find(plans: Plan[], documents?: Document[]): Hits;
  stream(): ForwardIndex;
  /** Tells how often a form occurs in these documents. */
  counter(documents: Document[]): (form: number) => number;
}
