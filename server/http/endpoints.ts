import { OlimError } from "../../indexer/errors.js";
import { VERSION } from "../../indexer/paths.js";
import { FORMAT_VERSION } from "../../indexer/store/schema.js";
import { summaryOf } from "../../indexer/store/summary.js";
import { publicReading } from "../../indexer/text/reading.js";
import { entriesOf, languageOfForm } from "../annotations/corrections.js";
import { correctionsTable } from "../annotations/corrections-file.js";
import { reviewList } from "../annotations/review.js";
import {
  type Parameter,
  type ParameterValues,
  readParameters,
  readSearch,
  SEARCH_PARAMETERS,
} from "../query/request.js";
import { distributionOf, timelineOf } from "../results/distributions.js";
import { collocatesTable, distributionTable, hitsTable, timelineTable } from "../results/export.js";
import { linesOf } from "../results/results.js";
import { spellingsOf } from "../results/spellings.js";
import { suggest } from "../results/suggest.js";
import { type AnyTable, TABLE_FORMATS, type Table, type TableFormat } from "../results/write-table.js";
import type { Snapshot } from "../search/corpus.js";
import { runSearch, type SearchResult } from "../search/pipeline.js";
import { MAX_POSITIONS, number, text } from "./request.js";

/** JSON, or a table to download. */
export type Answer = { json: object } | { table: AnyTable<unknown>; format: TableFormat; name: string };

/** A GET of the API. The routes and the OpenAPI description are both made from these. */
export interface Endpoint {
  summary: string;
  parameters: Record<string, Parameter>;
  /** The name of its JSON's schema in the OpenAPI description. */
  schema?: string;
  answer(snapshot: Snapshot, values: ParameterValues, address: string, signal?: AbortSignal): Answer | Promise<Answer>;
}

interface Extras {
  format: "json" | TableFormat;
  offset: number;
  limit: number;
  hitsOnly?: boolean;
  step?: number;
  by?: string;
  form?: string;
  language?: string;
  q?: string;
}

export const MAX_LINES = 10_000;

const format: Parameter = {
  type: "choice",
  choices: ["json", ...TABLE_FORMATS],
  description: "JSON, or a table to download",
};
const offset = number("how many to skip", 0, MAX_POSITIONS, 0);
export const STEP: Parameter = number("years to a period", 1, 1000);

function endpoint(
  summary: string,
  schema: string,
  parameters: Endpoint["parameters"],
  answer: (snapshot: Snapshot, extras: Extras) => Answer,
): Endpoint {
  return {
    summary,
    schema,
    parameters,
    answer: (snapshot, values) => answer(snapshot, readParameters(parameters, values) as unknown as Extras),
  };
}

function ofSearch(
  summary: string,
  schema: string | undefined,
  own: Endpoint["parameters"],
  answer: (found: SearchResult, extras: Extras, address: string) => Answer | Promise<Answer>,
): Endpoint {
  return {
    summary,
    schema,
    parameters: { ...SEARCH_PARAMETERS, ...own },
    async answer(snapshot, values, address, signal) {
      const extras = readParameters(own, values) as unknown as Extras;
      return answer(await runSearch(snapshot, readSearch(values), signal), extras, address);
    },
  };
}

function jsonOrTable<Item>(
  found: SearchResult,
  asked: Extras["format"],
  name: string,
  json: object,
  table: () => Table<Item>,
): Answer {
  if (asked === "json")
    return {
      json: { total: found.hits.total, ...json, notices: found.notices, partial: found.hits.partial !== undefined },
    };
  return { table: table(), format: asked, name: `${found.search.q} ${name}` };
}

export const ENDPOINTS: Record<string, Endpoint> = {
  search: ofSearch(
    "Some hits in context, with the spellings found",
    "Search",
    {
      offset,
      limit: number("how many hits", 0, MAX_LINES, 25),
      hitsOnly: { type: "switch", description: "leave out the spellings, which are the same for every page" },
    },
    async (found, extras) => ({
      json: {
        total: found.hits.total,
        hits: await linesOf(found.hits, extras.offset, extras.limit),
        forms: extras.hitsOnly ? undefined : spellingsOf(found),
        query: found.search.q,
        offset: extras.offset,
        notices: found.notices,
        partial: found.hits.partial !== undefined,
        revision: found.snapshot.revision,
      },
    }),
  ),

  export: ofSearch(
    "Every hit, as a file",
    undefined,
    {
      format: { ...format, choices: TABLE_FORMATS, description: "the kind of file" } as Parameter,
      offset,
      limit: number("at most this many hits", 0, MAX_POSITIONS),
    },
    (found, extras, address) => ({
      table: hitsTable(found, { ...extras, address }),
      format: extras.format as TableFormat,
      name: found.search.q,
    }),
  ),

  timeline: ofSearch(
    "Hits over time, spelling by spelling",
    "Timeline",
    { step: STEP, format },
    async (found, extras) => {
      const timeline = await timelineOf(found, extras.step);
      return jsonOrTable(found, extras.format, "timeline", timeline, () => timelineTable(found, timeline));
    },
  ),

  distribution: ofSearch(
    "Hits by a field",
    "Distribution",
    { by: text("the field; by default document"), format },
    async (found, extras) => {
      const distribution = await distributionOf(found, extras.by ?? "document");
      return jsonOrTable(found, extras.format, `by ${distribution.by}`, distribution, () =>
        distributionTable(found, distribution),
      );
    },
  ),

  collocates: ofSearch(
    "The lemmas near the hits, by logDice",
    "Collocates",
    { limit: number("how many", 1, 1000, 50), format },
    async (found, extras) => {
      const collocates = await found.hits.collocates(extras.limit);
      return jsonOrTable(found, extras.format, "collocates", { collocates }, () => collocatesTable(found, collocates));
    },
  ),

  suggest: endpoint(
    "Modern words that begin so",
    "Suggestions",
    { q: text("the first letters") },
    (snapshot, { q }) => ({
      json: { suggestions: suggest(snapshot, q ?? "") },
    }),
  ),

  info: endpoint("What the index holds", "Info", {}, ({ db, languages, catalogue }) => ({
    json: {
      ...summaryOf(db),
      languages: languages.map(({ code, name }) => ({ code, name })),
      fields: catalogue.extraFields,
      format: FORMAT_VERSION,
      version: VERSION,
    },
  })),

  documents: endpoint(
    "The documents, in text order",
    "Documents",
    { offset, limit: number("how many", 0, MAX_LINES, 1000) },
    ({ catalogue }, extras) => ({
      json: {
        total: catalogue.documents.length,
        documents: catalogue.inTextOrder.slice(extras.offset, extras.offset + extras.limit).map((document) => {
          const { name, title, author, date, yearFrom, yearTo, words, fields } = document;
          return {
            document: name,
            title,
            author,
            date,
            yearFrom,
            yearTo,
            language: catalogue.languageOf(document).code,
            words,
            fields,
          };
        }),
      },
    }),
  ),

  readings: endpoint(
    "A form's readings",
    "Form",
    { form: text("an old spelling"), language: text("its language's code") },
    (snapshot, { form, language }) => {
      if (!form) throw new OlimError("bad_option", 'Say which spelling with "form".');
      const { code } = languageOfForm(snapshot, form, language);
      const entries = entriesOf(snapshot, form, code);
      const count = entries.reduce((sum, entry) => sum + entry.form.count, 0);
      return {
        json: {
          form: entries[0].form.plain,
          language: code,
          count,
          readings: entries[0].readings.map((reading) => publicReading(reading)),
        },
      };
    },
  ),

  review: endpoint(
    "Frequent, doubtful forms",
    "Review",
    { offset, limit: number("how many", 0, 1000, 50) },
    (snapshot, extras) => ({
      json: { forms: reviewList(snapshot, extras.offset, extras.limit) },
    }),
  ),

  corrections: endpoint("The corrections, oldest first", "Corrections", { format }, (snapshot, extras) => {
    const table = correctionsTable(snapshot);
    return extras.format === "json"
      ? { json: { corrections: table.items } }
      : { table, format: extras.format, name: "corrections" };
  }),
};
