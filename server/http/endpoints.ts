import { OlimError } from "../../indexer/errors.js";
import { VERSION } from "../../indexer/paths.js";
import { FORMAT_VERSION } from "../../indexer/store/schema.js";
import { summaryOf } from "../../indexer/store/summary.js";
import { publicReading } from "../../indexer/text/reading.js";
import { entriesOf, languageOfForm } from "../annotations/corrections.js";
import { correctionsTable } from "../annotations/corrections-file.js";
import { reviewList } from "../annotations/review.js";
import { choice, flag, integer, MAX_OFFSET, OFFSET, text, withDefault } from "../query/parameters.js";
import { TIMELINE_STEP } from "../query/request.js";
import { KEYWORD_PARAMETERS, WORD_LIST_PARAMETERS } from "../query/word-list-request.js";
import { quotedHits } from "../results/cite/quote-hits.js";
import { collocatesOf } from "../results/collocates.js";
import { distributionOf, timelineOf } from "../results/distributions.js";
import { collocatesTable, distributionTable, hitsTable, timelineTable } from "../results/export.js";
import { keywordsOf } from "../results/keywords.js";
import { linesOf } from "../results/lines.js";
import { offerNotices, offersOf, publicOffer } from "../results/offers.js";
import { otherReadingNotices } from "../results/other-readings.js";
import { spellingsOf } from "../results/spellings.js";
import { suggest } from "../results/suggest.js";
import { wordListOf } from "../results/word-list.js";
import { keywordsTable, wordListTable } from "../results/word-tables.js";
import { TABLE_FORMATS } from "../results/write-table.js";
import { qualityOf } from "../search/quality.js";
import { savedOlderNames } from "../store/older-names.js";
import {
  type Endpoint,
  format,
  indexEndpoint,
  limit,
  MAX_LINES,
  searchEndpoint,
  withTotal,
  wordListEndpoint,
} from "./endpoint.js";
import { WORKBENCH_ENDPOINTS } from "./workbench-endpoints.js";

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
      result.notices.push(
        ...offerNotices(result, offers ?? []),
        ...(hitsOnly ? [] : await otherReadingNotices(result)),
      );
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
      format: choice("a table, or quotations with footnotes for Word", [...TABLE_FORMATS, "docx"]),
      offset: OFFSET,
      limit: integer("at most this many hits", 0, MAX_OFFSET),
    },
    async answer(result, { format, ...range }, { address }) {
      const name = result.search.q;
      if (format === "docx") return { download: await quotedHits(result, { ...range, address }), name };
      return { table: hitsTable(result, { ...range, address }), format, name };
    },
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
    required: ["q"],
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

  ...WORKBENCH_ENDPOINTS,

  readings: indexEndpoint({
    summary: "A form's readings",
    response: "Form",
    required: ["form"],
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
