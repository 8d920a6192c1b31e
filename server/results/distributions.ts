import { OlimError } from "../../indexer/errors.js";
import type { Document } from "../../indexer/store/documents.js";
import { middleYear, valueKey } from "../query/filter.js";
import type { SearchResult } from "../search/context.js";
import { spellingOf } from "../search/tags.js";
import { NATURAL_ORDER } from "../store/catalogue.js";

import type { Distribution, Group, Timeline } from "./schemas.js";

const STEPS = [1, 2, 5, 10, 20, 25, 50, 100, 200, 500];
const DEFAULT_BARS = 24;
const MAX_BARS = 1000;

function perMillion(hits: number, words: number): number | null {
  return words > 0 ? Math.round((hits / words) * 1e8) / 100 : null;
}

const NO_TEXTS: Group = { documents: 0, words: 0, hits: 0, perMillion: null, spellings: [] };

async function groupsOf<Key>(
  found: SearchResult,
  keyOf: (document: Document) => Key,
): Promise<Map<Key, Group & { first: Document }>> {
  const sums = new Map<Key, { first: Document; documents: number; words: number; hits: number[] }>();
  const hitsIn = new Map<Document, number[]>();
  for (const document of found.documents ?? found.snapshot.catalogue.documents) {
    const key = keyOf(document);
    const sum = sums.get(key) ?? { first: document, documents: 0, words: 0, hits: [] };
    sum.documents++;
    sum.words += document.words;
    sums.set(key, sum);
    hitsIn.set(document, sum.hits);
  }
  const [places, placeOfTags] = [new Map<string, number>(), new Map<number[], number>()];
  for (const { document, tags, hits } of await found.hits.countByDocument()) {
    let place = placeOfTags.get(tags);
    if (place === undefined) {
      const spelling = spellingOf(found.expansion, tags);
      place = places.get(spelling) ?? places.size;
      places.set(spelling, place);
      placeOfTags.set(tags, place);
    }
    const counts = hitsIn.get(document);
    if (counts) counts[place] = (counts[place] ?? 0) + hits;
  }
  const spellings = [...places.keys()];
  return new Map(
    [...sums].map(([key, { first, documents, words, hits: counts }]) => {
      const rows = Object.entries(counts).map(([place, count]) => ({
        spelling: spellings[Number(place)],
        hits: count,
        perMillion: perMillion(count, words),
      }));
      const hits = rows.reduce((sum, row) => sum + row.hits, 0);
      return [
        key,
        {
          first,
          documents,
          words,
          hits,
          perMillion: perMillion(hits, words),
          spellings: rows.sort((a, b) => b.hits - a.hits || (a.spelling < b.spelling ? -1 : 1)),
        },
      ];
    }),
  );
}

function withoutFirst(group?: Group & { first: Document }): Group {
  const { documents, words, hits, perMillion: rate, spellings } = group ?? NO_TEXTS;
  return { documents, words, hits, perMillion: rate, spellings };
}

export async function timelineOf(found: SearchResult, askedStep?: number): Promise<Timeline> {
  const years = [
    ...new Set(
      (found.documents ?? found.snapshot.catalogue.documents).flatMap((document) => middleYear(document) ?? []),
    ),
  ];
  const [first, last] = [Math.min(...years), Math.max(...years)];
  const bars = (size: number): number =>
    years.length > 0 ? Math.floor(last / size) - Math.floor(first / size) + 1 : 0;
  const step = askedStep ?? STEPS.find((size) => bars(size) <= DEFAULT_BARS) ?? 1000;
  if (bars(step) > MAX_BARS)
    throw new OlimError("over_limit", `A timeline may have ${MAX_BARS} bars. Choose a longer step.`);

  const groups = await groupsOf(found, (document) => {
    const year = middleYear(document);
    return year === null ? null : Math.floor(year / step);
  });
  const periods = Array.from({ length: bars(step) }, (_, at) => {
    const bar = Math.floor(first / step) + at;
    return { from: bar * step, to: (bar + 1) * step - 1, ...withoutFirst(groups.get(bar)) };
  });
  return { step, periods, undated: withoutFirst(groups.get(null)) };
}

/** The hits for each value of a field, the most first. */
export async function distributionOf(found: SearchResult, by: string): Promise<Distribution> {
  const read = found.snapshot.catalogue.field(by);
  const groups = [...(await groupsOf(found, (document) => valueKey(by, read(document)))).values()]
    .map((group) => ({ value: read(group.first), ...withoutFirst(group) }))
    .sort((a, b) => b.hits - a.hits || NATURAL_ORDER.compare(a.value, b.value));
  return { by, groups };
}
