/** The GETs of the API that follow a search: comparisons, tags, kept hits, texts and their citations. */
import type { Document } from "../../indexer/store/documents.js";
import { COMPARISON_PARAMETERS, readConcepts } from "../query/concepts.js";
import { choice, integer, MAX_OFFSET, OFFSET, type ParameterValues } from "../query/parameters.js";
import { readSearch, SEARCH_PARAMETERS } from "../query/request.js";
import { chosenTexts, setsOf, TEXT_CHOICE_PARAMETERS } from "../results/chosen-texts.js";
import { BIBLIOGRAPHY_FORMATS, type BibliographyFormat, bibliographyOf } from "../results/cite/bibliography.js";
import { refuseTooManyQuotations } from "../results/cite/docx.js";
import { QUOTATION_CONTEXT } from "../results/cite/quotation.js";
import { quotedKeptHits } from "../results/cite/quote-hits.js";
import { referenceOf } from "../results/cite/reference.js";
import { comparisonOf, comparisonTable } from "../results/comparison.js";
import type { Download } from "../results/download.js";
import { tagCountsTable } from "../results/export.js";
import { KEPT_PARAMETERS, keptHitsOf, keptPlaces, keptTable } from "../results/kept.js";
import { tagCountsOf } from "../results/tag-counts.js";
import { TABLE_FORMATS, type Table, type Value } from "../results/write-table.js";
import type { Snapshot } from "../search/corpus.js";
import { runSearch } from "../search/pipeline.js";
import { savedSearches } from "../store/saved-searches.js";
import { userTagsOf } from "../store/user-tags.js";
import { type Endpoint, format, indexEndpoint, MAX_LINES, searchEndpoint, withTotal } from "./endpoint.js";

const DOCUMENTS_LISTED = 1000;

function plainTable<Item extends Record<string, Value>>(columns: (keyof Item & string)[], items: Item[]): Table<Item> {
  return { columns, items, cells: (item) => columns.map((column) => item[column]) };
}

function bibliography(
  { catalogue }: Snapshot,
  documents: Document[],
  kind: BibliographyFormat,
): { download: Download; name: string } {
  const references = documents.map((document) => referenceOf(catalogue, document));
  return { download: bibliographyOf(references, kind), name: "bibliography" };
}

async function documentsWithHits(
  snapshot: Snapshot,
  values: ParameterValues,
  signal?: AbortSignal,
): Promise<Set<Document>> {
  const { hits } = await runSearch(snapshot, readSearch(values), signal);
  return new Set((await hits.countByDocument()).map(({ document }) => document));
}

/** Has the columns of a sheet, so that it can be edited and given back as one. */
function documentsTable({ catalogue }: Snapshot, documents: Document[]): Table<Record<string, Value>> {
  const fields = ["document", "title", "author", "date", ...catalogue.extraFields];
  const readers = fields.map(catalogue.field);
  return plainTable(
    fields,
    documents.map((document) => Object.fromEntries(fields.map((name, at) => [name, readers[at](document)]))),
  );
}

export const WORKBENCH_ENDPOINTS: Record<string, Endpoint> = {
  compare: indexEndpoint({
    summary: "Several concepts over time or by a field, with intervals",
    response: "Comparison",
    parameters: { ...COMPARISON_PARAMETERS, format },
    async answer(snapshot, { by, step, format }, { values, signal }) {
      const comparison = await comparisonOf(
        snapshot,
        readConcepts(values, savedSearches(snapshot)),
        { by, step },
        signal,
      );
      if (format === "json") return { json: comparison };
      return { table: comparisonTable(comparison, snapshot), format, name: "comparison", notices: comparison.notices };
    },
  }),

  tags: indexEndpoint({
    summary: "The user's tags, the oldest first",
    response: "Tags",
    parameters: { format },
    answer({ db }, { format }) {
      const tags = userTagsOf(db).map(({ name, hits }) => ({ name, hits }));
      return format === "json"
        ? { json: { tags } }
        : { table: plainTable(["name", "hits"], tags), format, name: "tags" };
    },
  }),

  "tags/count": searchEndpoint({
    summary: "A query's hits by the user's tags",
    response: "TagCounts",
    parameters: { format },
    async answer(result, { format }) {
      const counts = await tagCountsOf(result);
      if (format === "json") return withTotal(result, counts);
      return {
        table: tagCountsTable(result, counts),
        format,
        name: `${result.search.q} by tag`,
        notices: result.notices,
      };
    },
  }),

  kept: indexEndpoint({
    summary: "The hits that are starred or tagged, or the texts that they are in",
    response: "Kept",
    parameters: {
      ...KEPT_PARAMETERS,
      offset: OFFSET,
      limit: integer("at most this many hits", 0, MAX_OFFSET),
      format: choice("JSON, a table, quotations for Word, or a bibliography", [
        "json",
        ...TABLE_FORMATS,
        "docx",
        ...BIBLIOGRAPHY_FORMATS,
      ]),
    },
    async answer(snapshot, { offset, limit = Infinity, format, ...choices }, { address }) {
      const all = keptPlaces(snapshot, choices);
      const [places, name] = [all.slice(offset, offset + limit), choices.tag.join(", ") || "Kept hits"];
      if (format === "json") return { json: { total: all.length, hits: await keptHitsOf(snapshot, places) } };
      if (format === "docx") {
        refuseTooManyQuotations(places.length);
        const hits = await keptHitsOf(snapshot, places, { address, context: QUOTATION_CONTEXT });
        return { download: quotedKeptHits(snapshot, name, hits), name };
      }
      if (format === "ris" || format === "bibtex" || format === "csl-json") {
        const names = new Set(places.filter(({ lost }) => !lost).map(({ document }) => document));
        return bibliography(snapshot, [...names].map(snapshot.catalogue.named), format);
      }
      return { table: keptTable(await keptHitsOf(snapshot, places, { address })), format, name };
    },
  }),

  documents: indexEndpoint({
    summary: "The documents, in text order",
    response: "Documents",
    parameters: {
      ...TEXT_CHOICE_PARAMETERS,
      offset: OFFSET,
      limit: integer(`how many (${DOCUMENTS_LISTED} as JSON; all in a table)`, 0, MAX_LINES),
      format,
    },
    answer(snapshot, { offset, limit, format }, { values }) {
      const { documents: all, notices } = chosenTexts(snapshot, values);
      const listed = all.slice(offset, offset + (limit ?? (format === "json" ? DOCUMENTS_LISTED : Infinity)));
      if (format !== "json") return { table: documentsTable(snapshot, listed), format, name: "texts", notices };
      const documents = listed.map((document) => {
        const {
          name,
          title,
          author,
          date,
          yearFrom,
          yearTo,
          words,
          quality,
          fields,
          sets,
          isEdited: edited,
        } = document;
        const language = snapshot.catalogue.languageOf(document).code;
        return {
          document: name,
          title,
          author,
          date,
          yearFrom,
          yearTo,
          language,
          words,
          quality,
          fields,
          sets,
          edited,
        };
      });
      return { json: { total: all.length, documents, notices } };
    },
  }),

  sets: indexEndpoint({
    summary: "The named sets of texts",
    response: "Sets",
    parameters: { format },
    answer({ catalogue }, { format }) {
      const sets = setsOf(catalogue);
      if (format === "json") return { json: { sets } };
      return { table: plainTable(["name", "documents", "words"], sets), format, name: "sets" };
    },
  }),

  bibliography: indexEndpoint({
    summary: "The chosen texts for a reference manager; with a query, those that have a hit",
    parameters: {
      ...SEARCH_PARAMETERS,
      ...TEXT_CHOICE_PARAMETERS,
      format: choice("the kind of file", BIBLIOGRAPHY_FORMATS),
    },
    async answer(snapshot, { q, format }, { values, signal }) {
      const withHits = q ? await documentsWithHits(snapshot, values, signal) : undefined;
      const documents = chosenTexts(snapshot, values).documents.filter((document) => withHits?.has(document) ?? true);
      return bibliography(snapshot, documents, format);
    },
  }),
};
