import type { Span } from "../../indexer/span.js";
import type { Document } from "../../indexer/store/documents.js";
import { documentOrder } from "../engines/document-order.js";
import { type Hit, sumOfHits } from "../engines/engine.js";
import type { SearchResult } from "../search/context.js";

export interface Neighbours {
  /** In the lines' order, of the hit that starts at the position, if one does. */
  rank?: number;
  previous?: Span;
  next?: Span;
}

/** The hits that overlap these spans of a document. */
export async function hitsWithin({ hits, order }: SearchResult, document: Document, spans: Span[]): Promise<Hit[]> {
  const inDocument = await hits.filter({ kind: "documents", documents: [document] });
  const within = await inDocument.filter({ kind: "overlap", spans });
  const overlapping: Hit[] = [];
  for await (const batch of within.page({ ...order, sort: "text" }, { offset: 0, limit: within.total }))
    overlapping.push(...batch);
  return overlapping;
}

/** The hits on either side of a position: in the lines' order if a hit starts there, or else in text order. */
export async function neighboursOf(result: SearchResult, position: number): Promise<Neighbours> {
  const { hits, snapshot } = result;
  const document = snapshot.catalogue.documentAt(position);
  const here = await hitsWithin(result, document, [{ start: position, end: position + 1 }]);
  const isHit = here.some(({ start }) => start === position);
  const order = isHit ? result.order : { ...result.order, sort: "text" as const };

  // Where the order goes by documents, the earlier ones are skipped by their counts.
  const documents = documentOrder(snapshot.catalogue.inTextOrder, order.sort);
  const earlier = new Set(documents?.slice(0, documents.indexOf(document)));
  const before = documents
    ? sumOfHits((await hits.countByDocument()).filter((count) => earlier.has(count.document)))
    : 0;
  const isPast = ({ start }: Hit, rank: number): boolean =>
    rank >= before && (start > position || start < document.start);

  const neighbours: Neighbours = {};
  let rank = Math.max(0, before - 1);
  for await (const batch of hits.page(order, { offset: rank, limit: hits.total })) {
    for (const hit of batch) {
      if (isHit ? neighbours.rank !== undefined : isPast(hit, rank)) return { ...neighbours, next: hit };
      if (hit.start === position) neighbours.rank = rank;
      else neighbours.previous = hit;
      rank++;
    }
  }
  return neighbours;
}
