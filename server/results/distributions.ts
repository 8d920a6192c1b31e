import { OlimError } from "../../indexer/errors.js";
import type { Document } from "../../indexer/store/documents.js";
import { middleYear, valueKey } from "../query/filter.js";
import type { SearchResult } from "../search/context.js";
import { qualityOf, trendNotices } from "../search/quality.js";
import { spellingOf } from "../search/tags.js";
import { NATURAL_ORDER } from "../store/catalogue.js";

import type { Distribution, Group, Timeline } from "./schemas.js";

const STEPS = [1, 2, 5, 10, 20, 25, 50, 100, 200, 500];
const DEFAULT_BARS = 24;
const MAX_BARS = 1000;

function perMillion(hits: number, words: number): number | null {
  return words > 0 ? Math.round((hits / words) * 1e8) / 100 : null;
}

function groupOf(documents: Document[], counts: Map<string, number> = new Map()): Group {
  const words = documents.reduce((sum, document) => sum + document.words, 0);
  const spellings = [...counts]
    .map(([spelling, hits]) => ({ spelling, hits, perMillion: perMillion(hits, words) }))
    .sort((a, b) => b.hits - a.hits || (a.spelling < b.spelling ? -1 : 1));
  const hits = spellings.reduce((sum, row) => sum + row.hits, 0);
  return {
    documents: documents.length,
    words,
    hits,
    perMillion: perMillion(hits, words),
    spellings,
    quality: qualityOf(documents),
  };
}

/** The searched documents by a key, each group with its first document. */
async function groupsOf<Key>(
  result: SearchResult,
  keyOf: (document: Document) => Key,
): Promise<Map<Key, { first: Document; group: Group }>> {
  const sets = new Map<Key, { documents: Document[]; counts: Map<string, number> }>();
  const countsIn = new Map<Document, Map<string, number>>();
  for (const document of result.documents ?? result.snapshot.catalogue.documents) {
    const key = keyOf(document);
    const set = sets.get(key) ?? { documents: [] as Document[], counts: new Map() };
    sets.set(key, set);
    set.documents.push(document);
    countsIn.set(document, set.counts);
  }
  const spellings = new Map<number[], string>();
  for (const { document, tags, hits } of await result.hits.countByDocument()) {
    let spelling = spellings.get(tags);
    if (spelling === undefined) {
      spelling = spellingOf(result.expansion, tags);
      spellings.set(tags, spelling);
    }
    const counts = countsIn.get(document);
    counts?.set(spelling, (counts.get(spelling) ?? 0) + hits);
  }
  return new Map(
    [...sets].map(([key, { documents, counts }]) => [key, { first: documents[0], group: groupOf(documents, counts) }]),
  );
}

/** It adds a notice to the result if the periods differ in quality. */
export async function timelineOf(result: SearchResult, askedStep?: number): Promise<Timeline> {
  const years = [
    ...new Set(
      (result.documents ?? result.snapshot.catalogue.documents).flatMap((document) => middleYear(document) ?? []),
    ),
  ];
  const [first, last] = [Math.min(...years), Math.max(...years)];
  const bars = (size: number): number =>
    years.length > 0 ? Math.floor(last / size) - Math.floor(first / size) + 1 : 0;
  const step = askedStep ?? STEPS.find((size) => bars(size) <= DEFAULT_BARS) ?? 1000;
  if (bars(step) > MAX_BARS)
    throw new OlimError("over_limit", `A timeline may have ${MAX_BARS} bars. Choose a longer step.`);

  const groups = await groupsOf(result, (document) => {
    const year = middleYear(document);
    return year === null ? null : Math.floor(year / step);
  });
  const periods = Array.from({ length: bars(step) }, (_, at) => {
    const bar = Math.floor(first / step) + at;
    return { from: bar * step, to: (bar + 1) * step - 1, ...(groups.get(bar)?.group ?? groupOf([])) };
  });
  result.notices.push(...trendNotices(periods));
  return { step, periods, undated: groups.get(null)?.group ?? groupOf([]) };
}

/** The hits for each value of a field, the most first. */
export async function distributionOf(result: SearchResult, by: string): Promise<Distribution> {
  const read = result.snapshot.catalogue.field(by);
  const groups = [...(await groupsOf(result, (document) => valueKey(by, read(document)))).values()]
    .map(({ first, group }) => ({ value: read(first), ...group }))
    .sort((a, b) => b.hits - a.hits || NATURAL_ORDER.compare(a.value, b.value));
  return { by, groups };
}
