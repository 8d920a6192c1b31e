import { OlimError } from "../../indexer/errors.js";
import { VERSION } from "../../indexer/paths.js";
import { FORMAT_VERSION } from "../../indexer/store/schema.js";
import { summaryOf } from "../../indexer/store/summary.js";
import { publicReading } from "../../indexer/text/reading.js";
import { entriesOf, languageOfForm } from "../annotations/corrections.js";
import { correctionsTable } from "../annotations/corrections-file.js";
import { reviewList } from "../annotations/review.js";
import {
  choice,
  flag,
  integer,
  MAX_OFFSET,
  OFFSET,
  type ParameterTable,
  type ParameterValues,
  type Parsed,
  readParameters,
  text,
  withDefault,
  writeParameters,
} from "../query/parameters.js";
import { readSearch, SEARCH_PARAMETERS, type Search, TIMELINE_STEP } from "../query/request.js";
import {
  FILTER_PARAMETERS,
  KEYWORD_PARAMETERS,
  readFilters,
  WORD_LIST_PARAMETERS,
} from "../query/word-list-request.js";
import { collocatesOf } from "../results/collocates.js";
import { distributionOf, timelineOf } from "../results/distributions.js";
import { collocatesTable, distributionTable, hitsTable, timelineTable } from "../results/export.js";
import { keywordsOf } from "../results/keywords.js";
import { linesOf } from "../results/lines.js";
import { offerNotices, offersOf, publicOffer } from "../results/offers.js";
import type { Json, SchemaName } from "../results/schemas.js";
import { spellingsOf } from "../results/spellings.js";
import { suggest } from "../results/suggest.js";
import { wordListOf } from "../results/word-list.js";
import { keywordsTable, wordListTable } from "../results/word-tables.js";
import { type AnyTable, TABLE_FORMATS, type TableFormat } from "../results/write-table.js";
import type { SearchResult } from "../search/context.js";
import type { Snapshot } from "../search/corpus.js";
import { runSearch } from "../search/pipeline.js";
import { qualityOf } from "../search/quality.js";
import { savedOlderNames } from "../store/older-names.js";

/** JSON, or a table to download. */
export type Answer<Body = object> = { json: Body } | { table: AnyTable<unknown>; format: TableFormat; name: string };

/** A GET of the API. The routes and the OpenAPI description are both made from these. */
export interface Endpoint {
  summary: string;
  parameters: ParameterTable;
  /** The schema of its JSON, if it answers with any. */
  response?: SchemaName;
  answer(snapshot: Snapshot, values: ParameterValues, address: string, signal?: AbortSignal): Answer | Promise<Answer>;
}

/** The compiler holds `answer` to the parameters and to the schema. */
interface Definition<Input, Table extends ParameterTable, Name extends SchemaName> {
  summary: string;
  parameters: Table;
  response?: Name;
  answer(input: Input, given: Parsed<Table>, address: string): Answer<Json<Name>> | Promise<Answer<Json<Name>>>;
}

function indexEndpoint<Table extends ParameterTable, Name extends SchemaName>(
  definition: Definition<Snapshot, Table, Name>,
): Endpoint {
  return {
    ...definition,
    answer: (snapshot, values, address) =>
      definition.answer(snapshot, readParameters(definition.parameters, values), address),
  };
}

function searchEndpoint<Table extends ParameterTable, Name extends SchemaName>(
  definition: Definition<SearchResult, Table, Name>,
): Endpoint {
  return {
    ...definition,
    parameters: { ...SEARCH_PARAMETERS, ...definition.parameters },
    async answer(snapshot, values, address, signal) {
      const given = readParameters(definition.parameters, values);
      return definition.answer(await runSearch(snapshot, readSearch(values), signal), given, address);
    },
  };
}

interface ChosenTexts {
  snapshot: Snapshot;
  filters: Search;
  /** All the parameters, for a download to record. */
  request: URLSearchParams;
}

function wordListEndpoint<Table extends ParameterTable, Name extends SchemaName>(
  definition: Definition<ChosenTexts, Table, Name>,
): Endpoint {
  const parameters: ParameterTable = { ...FILTER_PARAMETERS, ...definition.parameters };
  return {
    ...definition,
    parameters,
    answer(snapshot, values, address) {
      const request = writeParameters(parameters, readParameters(parameters, values));
      const given = readParameters(definition.parameters, values);
      return definition.answer({ snapshot, filters: readFilters(values), request }, given, address);
    },
  };
}

const MAX_LINES = 10_000;
const format = choice("JSON, or a table to download", ["json", ...TABLE_FORMATS]);
const limit = (minimum: number, maximum: number, fallback: number) =>
  withDefault(integer("how many", minimum, maximum), fallback);

function withTotal<Body>({ hits, notices }: SearchResult, body: Body) {
  return { json: { total: hits.total, ...body, notices, partial: hits.partial !== undefined } };
}

export const ENDPOINTS: Record<string, Endpoint> = {
  search: searchEndpoint({
    summary: "Some hits in context, with the spellings found",
    response: "Search",
    parameters: {
      offset: OFFSET,
      limit: limit(0, MAX_LINES, 25),
      hitsOnly: flag("leave out the spellings and offers, which are the same for every page"),
    },
    async answer(result, { offset, limit, hitsOnly }) {
      const offers = hitsOnly ? undefined : offersOf(result);
      result.notices.push(...offerNotices(result, offers ?? []));
      return withTotal(result, {
        hits: await linesOf(result, offset, limit),
        forms: hitsOnly ? undefined : spellingsOf(result),
        offers: offers?.map(publicOffer),
        query: result.search.q,
        offset,
        revision: result.snapshot.revision,
      });
    },
  }),

  export: searchEndpoint({
    summary: "Every hit, as a file",
    parameters: {
      format: choice("the kind of file", TABLE_FORMATS),
      offset: OFFSET,
      limit: integer("at most this many hits", 0, MAX_OFFSET),
    },
    answer: (result, { format, ...range }, address) => ({
      table: hitsTable(result, { ...range, address }),
      format,
      name: result.search.q,
    }),
  }),

  timeline: searchEndpoint({
    summary: "Hits over time, spelling by spelling",
    response: "Timeline",
    parameters: { step: TIMELINE_STEP, format },
    async answer(result, { step, format }) {
      const timeline = await timelineOf(result, step);
      if (format === "json") return withTotal(result, timeline);
      return { table: timelineTable(result, timeline), format, name: `${result.search.q} timeline` };
    },
  }),

  distribution: searchEndpoint({
    summary: "Hits by a field",
    response: "Distribution",
    parameters: { by: withDefault(text("the field"), "document"), format },
    async answer(result, { by, format }) {
      const distribution = await distributionOf(result, by);
      if (format === "json") return withTotal(result, distribution);
      return { table: distributionTable(result, distribution), format, name: `${result.search.q} by ${by}` };
    },
  }),

  collocates: searchEndpoint({
    summary: "The lemmas near the hits, by logDice",
    response: "Collocates",
    parameters: { limit: limit(1, 1000, 50), format },
    answer(result, { limit, format }) {
      const collocates = collocatesOf(result, limit);
      if (format === "json") return withTotal(result, { collocates });
      return { table: collocatesTable(result, collocates), format, name: `${result.search.q} collocates` };
    },
  }),

  words: wordListEndpoint({
    summary: "The words of the chosen texts, the commonest first",
    response: "WordList",
    parameters: { ...WORD_LIST_PARAMETERS, format },
    answer({ snapshot, filters, request }, { format, by, ...range }) {
      const list = wordListOf(snapshot, filters, by, range);
      return format === "json"
        ? { json: list }
        : { table: wordListTable(list, snapshot, request), format, name: "words" };
    },
  }),

  keywords: wordListEndpoint({
    summary: "The words that the chosen texts use more than the others do, by log-likelihood",
    response: "Keywords",
    parameters: { ...KEYWORD_PARAMETERS, format },
    answer({ snapshot, filters, request }, { format, ...options }) {
      const list = keywordsOf(snapshot, filters, options);
      if (format === "json") return { json: list };
      return { table: keywordsTable(list, snapshot, request), format, name: "keywords" };
    },
  }),

  suggest: indexEndpoint({
    summary: "Modern words that begin so",
    response: "Suggestions",
    parameters: { q: text("the first letters") },
    answer: (snapshot, { q = "" }) => ({ json: { suggestions: suggest(snapshot, q) } }),
  }),

  info: indexEndpoint({
    summary: "What the index holds",
    response: "Info",
    parameters: {},
    answer: ({ db, languages, catalogue }) => ({
      json: {
        ...summaryOf(db),
        languages: languages.map(({ code, name }) => ({ code, name })),
        fields: catalogue.extraFields,
        quality: qualityOf(catalogue.documents),
        format: FORMAT_VERSION,
        version: VERSION,
      },
    }),
  }),

  documents: indexEndpoint({
    summary: "The documents, in text order",
    response: "Documents",
    parameters: { offset: OFFSET, limit: limit(0, MAX_LINES, 1000) },
    answer: ({ catalogue }, { offset, limit }) => ({
      json: {
        total: catalogue.documents.length,
        documents: catalogue.inTextOrder.slice(offset, offset + limit).map((document) => {
          const { name, title, author, date, yearFrom, yearTo, words, quality, fields } = document;
          const language = catalogue.languageOf(document).code;
          return { document: name, title, author, date, yearFrom, yearTo, language, words, quality, fields };
        }),
      },
    }),
  }),

  readings: indexEndpoint({
    summary: "A form's readings",
    response: "Form",
    parameters: { form: text("an old spelling"), language: text("its language's code") },
    answer(snapshot, { form, language }) {
      if (!form) throw new OlimError("bad_option", 'Say which spelling with "form".');
      const { code } = languageOfForm(snapshot, form, language);
      const entries = entriesOf(snapshot, form, code);
      const count = entries.reduce((sum, entry) => sum + entry.form.count, 0);
      const readings = entries[0].readings.map((reading) => publicReading(reading));
      return { json: { form: entries[0].form.plain, language: code, count, readings } };
    },
  }),

  review: indexEndpoint({
    summary: "Frequent, doubtful forms",
    response: "Review",
    parameters: { offset: OFFSET, limit: limit(0, 1000, 50) },
    answer: (snapshot, { offset, limit }) => ({ json: { forms: reviewList(snapshot, offset, limit) } }),
  }),

  names: indexEndpoint({
    summary: "The older names that the user has added",
    response: "OlderNames",
    parameters: {},
    answer: ({ db }) => ({ json: { names: savedOlderNames(db) } }),
  }),

  corrections: indexEndpoint({
    summary: "The corrections, oldest first",
    response: "Corrections",
    parameters: { format },
    answer(snapshot, { format }) {
      const table = correctionsTable(snapshot);
      return format === "json" ? { json: { corrections: [...table.items] } } : { table, format, name: "corrections" };
    },
  }),
};
