import type { Document } from "../../indexer/store/documents.js";
import type { SearchResult } from "../search/context.js";
import { qualityOf, trendNotices } from "../search/quality.js";
import { spellingOf } from "../search/tags.js";
import { NATURAL_ORDER } from "../store/catalogue.js";
import { facetOf } from "../store/facets.js";
import { groupBy, periodsOf } from "./grouping.js";
import { rateIfAnyWords } from "./rates.js";
import type { Distribution, Group, Timeline } from "./schemas.js";

export function searchedDocuments({ documents, snapshot }: SearchResult): Document[] {
  return documents ?? snapshot.catalogue.documents;
}

/** Gives the counts of any group of documents, spelling by spelling. */
async function groupCounter(result: SearchResult): Promise<(documents: Document[]) => Group> {
  const spellings = new Map<number[], string>();
  const found = new Map<Document, [string, number][]>();
  for (const { document, tags, hits } of await result.hits.countByDocument()) {
    if (!spellings.has(tags)) spellings.set(tags, spellingOf(result.expansion, tags));
    if (!found.has(document)) found.set(document, []);
    found.get(document)?.push([spellings.get(tags) as string, hits]);
  }
  return (documents) => {
    const counts = new Map<string, number>();
    for (const document of documents)
      for (const [spelling, hits] of found.get(document) ?? [])
        counts.set(spelling, (counts.get(spelling) ?? 0) + hits);
    const words = documents.reduce((sum, document) => sum + document.words, 0);
    const rows = [...counts]
      .map(([spelling, hits]) => ({ spelling, hits, perMillion: rateIfAnyWords(hits, words) }))
      .sort((a, b) => b.hits - a.hits || (a.spelling < b.spelling ? -1 : 1));
    const hits = rows.reduce((sum, row) => sum + row.hits, 0);
    return {
      documents: documents.length,
      words,
      hits,
      perMillion: rateIfAnyWords(hits, words),
      spellings: rows,
      quality: qualityOf(documents),
    };
  };
}

/** It adds a notice to the result if the periods differ in quality. */
export async function timelineOf(result: SearchResult, askedStep?: number): Promise<Timeline> {
  const { step, periods, undated } = periodsOf(searchedDocuments(result), askedStep);
  const count = await groupCounter(result);
  const counted = periods.map(({ from, to, documents }) => ({ from, to, ...count(documents) }));
  result.notices.push(...trendNotices(counted));
  return { step, periods: counted, undated: count(undated) };
}

/** The hits for each value of a field, the most first. */
export async function distributionOf(result: SearchResult, by: string): Promise<Distribution> {
  const { keysOf, values } = facetOf(result.snapshot.catalogue, by);
  const count = await groupCounter(result);
  const groups = [...groupBy(searchedDocuments(result), keysOf)]
    .map(([key, documents]) => ({ value: values.get(key) as string, ...count(documents) }))
    .sort((a, b) => b.hits - a.hits || NATURAL_ORDER.compare(a.value, b.value));
  return { by, groups };
}
