import type { Document } from "../../indexer/store/documents.js";
import type { Sort } from "../query/plan.js";

function byDate(a: Document, b: Document): number {
  const undated = Number.MAX_SAFE_INTEGER;
  return (a.yearFrom ?? undated) - (b.yearFrom ?? undated) || (a.yearTo ?? 0) - (b.yearTo ?? 0);
}

/** Sorts documents that are in text order, which settles ties. Undefined if this sort does not go by documents. */
export function documentOrder(inTextOrder: Document[], sort: Sort): Document[] | undefined {
  return sort === "text" ? inTextOrder : sort === "date" ? inTextOrder.toSorted(byDate) : undefined;
}
