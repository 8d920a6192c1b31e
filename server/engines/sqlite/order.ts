import type { Document } from "../../../indexer/store/documents.js";
import { documentOrder } from "../document-order.js";
import type { Order } from "../engine.js";
import { alphabetical } from "./alphabetical.js";
import { rangeIn } from "./combine.js";
import type { Execution } from "./execution.js";
import type { HitList } from "./hit-list.js";

/** The indexes of a list's hits, document after document, from `offset`. */
function byDocument(list: HitList, documents: Document[], offset = 0, limit = list.length): Uint32Array {
  const order = new Uint32Array(Math.max(0, Math.min(limit, list.length - offset)));
  let [length, toSkip] = [0, offset];
  for (const document of documents) {
    if (length === order.length) break;
    const { start, end } = rangeIn(list, document);
    for (let at = start + toSkip; at < end && length < order.length; at++) order[length++] = at;
    toSkip = Math.max(0, toSkip - (end - start));
  }
  return order;
}

/** Mulberry32: the same numbers from the same seed, on every machine and in every release. */
function randomNumbers(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** A partial Fisher-Yates shuffle: its first `count`. */
function shuffled(order: Uint32Array, seed: number, count: number): Uint32Array {
  const random = randomNumbers(seed);
  for (let at = 0; at < Math.min(count, order.length); at++) {
    const other = at + Math.floor(random() * (order.length - at));
    [order[at], order[other]] = [order[other], order[at]];
  }
  return order.subarray(0, count);
}

/** The indexes in a list of the hits from `offset`, in the order asked for. */
export function ordered(execution: Execution, list: HitList, order: Order, offset: number, limit: number): Uint32Array {
  const documents = documentOrder(execution.catalogue.inTextOrder, order.sort);
  if (documents || limit === 0 || offset >= list.length) return byDocument(list, documents ?? [], offset, limit);
  const places = byDocument(list, execution.catalogue.inTextOrder);
  if (order.sort === "random") return shuffled(places, order.seed, offset + limit).subarray(offset);
  return alphabetical(execution, list, order, places, offset, limit);
}

/** Drawn in text order, so that a sample does not depend on the order in which files were indexed. */
export function sampled(list: HitList, size: number, seed: number, documents: Document[]): HitList {
  const chosen = new Uint8Array(list.length);
  for (const at of shuffled(byDocument(list, documents), seed, size)) chosen[at] = 1;
  return list.filter((at) => chosen[at] === 1);
}
