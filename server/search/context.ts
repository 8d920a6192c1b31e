import type { Document } from "../../indexer/store/documents.js";
import type { HitSet, Order, TagCount } from "../engines/engine.js";
import type { Expansion } from "../query/expand.js";
import type { Search } from "../query/request.js";
import type { Snapshot } from "./corpus.js";

/** A search, expanded and ready to run. */
export interface SearchContext {
  snapshot: Snapshot;
  search: Search;
  expansion: Expansion;
  /** The documents searched, if not all. */
  documents?: Document[];
  order: Order;
  notices: string[];
  /** Fires when nobody waits for the answer any more. */
  signal?: AbortSignal;
}

/** A search that has been run. Lines, counts, charts and exports are all drawn from its one set of hits. */
export interface SearchResult extends SearchContext {
  hits: HitSet;
  /** The counts as they would be with every spelling ticked; only if some are not. */
  fullCounts?: TagCount[];
}
