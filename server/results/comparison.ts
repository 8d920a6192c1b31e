import { OlimError } from "../../indexer/errors.js";
import type { Document } from "../../indexer/store/documents.js";
import type { Concept } from "../query/concepts.js";
import { describeQuery } from "../query/describe.js";
import { toParameters } from "../query/request.js";
import type { Snapshot } from "../search/corpus.js";
import { runSearch } from "../search/pipeline.js";
import { qualityOf, trendNotices } from "../search/quality.js";
import { NATURAL_ORDER } from "../store/catalogue.js";
import { facetOf } from "../store/facets.js";
import { searchedDocuments } from "./distributions.js";
import { indexDescription } from "./export.js";
import { groupBy, periodsOf } from "./grouping.js";
import { otherReadingNotices } from "./other-readings.js";
import { countInterval, dispersionOf, rateIfAnyWords, type TextCount } from "./rates.js";
import type { Comparison, Rate } from "./schemas.js";
import type { Table, Value } from "./write-table.js";

type TextGroup = Comparison["groups"][number] & { documents: Document[] };

export interface Grouping {
  by?: string;
  step?: number;
}

/** Fewer than a timeline has, since an interval says little until a period has several texts. */
const usualPeriods = (texts: number): number => Math.min(16, Math.max(4, Math.ceil(texts / 3)));

function groupsOf(
  { catalogue }: Snapshot,
  documents: Document[],
  { by, step }: Grouping,
): Grouping & { groups: TextGroup[] } {
  if (by !== undefined) {
    const { keysOf, values } = facetOf(catalogue, by);
    const groups = [...groupBy(documents, keysOf)].map(([key, own]) => {
      const value = values.get(key) as string;
      return { label: value, value, documents: own };
    });
    return { by, groups: groups.sort((a, b) => NATURAL_ORDER.compare(a.label, b.label)) };
  }
  const { periods, undated, step: years } = periodsOf(documents, step, usualPeriods(documents.length));
  const dated = periods.map((period) => ({
    label: years === 1 ? `${period.from}` : `${period.from}–${period.to}`,
    ...period,
  }));
  return { step: years, groups: [...dated, ...(undated.length > 0 ? [{ label: "Undated", documents: undated }] : [])] };
}

function rateOf(texts: TextCount[], dispersion: number): Rate {
  const [hits, words] = (["hits", "words"] as const).map((key) => texts.reduce((sum, text) => sum + text[key], 0));
  const documentsWithHits = texts.filter((text) => text.hits > 0).length;
  const { low, high } = countInterval(hits, dispersion);
  return {
    documents: texts.length,
    words,
    hits,
    documentsWithHits,
    perMillion: rateIfAnyWords(hits, words),
    low: rateIfAnyWords(low, words),
    high: rateIfAnyWords(Math.min(high, words), words),
    restsOnOneText: texts.length === 1 || documentsWithHits === 1,
  };
}

/** Each concept's rate in each period, or in each value of a field. */
export async function comparisonOf(
  snapshot: Snapshot,
  concepts: Concept[],
  grouping: Grouping,
  signal?: AbortSignal,
): Promise<Comparison> {
  if (concepts.length === 0) throw new OlimError("bad_option", 'Give something to compare, as "concept" or "saved".');
  const noticed = new Map<string, string[]>();
  const counts: Map<Document, TextCount>[] = [];
  const readings: string[] = [];
  let partial = false;
  for (const { name, search } of concepts) {
    const result = await runSearch(snapshot, search, signal).catch((error) => {
      throw error instanceof OlimError ? new OlimError(error.code, `${name}: ${error.message}`) : error;
    });
    const own = new Map(searchedDocuments(result).map((document) => [document, { hits: 0, words: document.words }]));
    for (const { document, hits } of await result.hits.countByDocument()) (own.get(document) as TextCount).hits += hits;
    counts.push(own);
    readings.push(describeQuery(result.expansion.query));
    for (const notice of [...result.notices, ...(await otherReadingNotices(result))])
      noticed.set(notice, [...(noticed.get(notice) ?? []), name]);
    partial ||= result.hits.partial !== undefined;
  }

  const searched = snapshot.catalogue.documents.filter((document) => counts.some((own) => own.has(document)));
  const { groups, ...used } = groupsOf(snapshot, searched, grouping);
  const periods = groups.flatMap(({ from, to, documents }) =>
    from === undefined || to === undefined ? [] : { from, to, quality: qualityOf(documents) },
  );
  return {
    ...used,
    groups: groups.map(({ documents: _, ...group }) => group),
    concepts: concepts.map(({ name, search }, at) => {
      const texts = groups.map(({ documents }) => documents.flatMap((document) => counts[at].get(document) ?? []));
      const [all, dispersion] = [[...counts[at].values()], dispersionOf(texts)];
      return {
        name,
        query: search.q,
        reading: readings[at],
        search: toParameters(search).toString(),
        dispersion: Math.round(100 * dispersion) / 100,
        total: rateOf(all, dispersionOf([all])),
        groups: texts.map((own) => rateOf(own, dispersion)),
      };
    }),
    notices: [
      ...[...noticed].map(([notice, names]) =>
        names.length < concepts.length ? `${names.join(", ")}: ${notice}` : notice,
      ),
      ...trendNotices(periods),
      ...(searched.length === 0 ? ["No text is chosen."] : []),
    ],
    partial,
  };
}

/** A row for each concept in each group that has texts, and then its total. */
export function comparisonTable(
  { by, groups, concepts }: Comparison,
  snapshot: Snapshot,
): Table<Record<string, Value>> {
  const items = concepts.flatMap(({ name, query, total, groups: rates }) =>
    [...rates, total].flatMap((rate, at) => {
      const { from = null, to = null, label = "(all)" } = groups[at] ?? {};
      if (rate.documents === 0 && rate !== total) return [];
      const { documents, words, hits, perMillion, low, high } = rate;
      const spread = { documents_with_hits: rate.documentsWithHits, one_text: rate.restsOnOneText ? "yes" : "" };
      const group = by === undefined ? { period: label, from, to } : { value: label };
      const row: Record<string, Value> = {};
      return Object.assign(row, { concept: name }, group, {
        documents,
        words,
        hits,
        per_million: perMillion,
        low,
        high,
        ...spread,
        query,
      });
    }),
  );
  const columns = Object.keys(items[0]);
  return {
    columns,
    items,
    cells: (item) => columns.map((column) => item[column]),
    about: [
      ...concepts.map(({ name, search }): [string, Value] => [name, search]),
      ["index", indexDescription(snapshot)],
    ],
  };
}
