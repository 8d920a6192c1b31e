import { filterDocuments } from "../query/filter.js";
import { flag, readParameters, writeParameters } from "../query/parameters.js";
import { FILTER_PARAMETERS, KEYWORD_PARAMETERS, readFilters } from "../query/word-list-request.js";
import { keywordsOf, referenceFilters } from "../results/keywords.js";
import { wordListOf } from "../results/word-list.js";
import { isSample } from "../store/catalogue.js";
import { fieldFilters, narrowingLabels, textFilters, textNarrowings } from "./form.js";
import { type Page, pagerOf } from "./page.js";
import { addressOfSearch, MAX_LINES } from "./state.js";

const PARAMETERS = { ...FILTER_PARAMETERS, ...KEYWORD_PARAMETERS, keywords: flag("compare with other texts") };
const KIND_LABELS = { lemma: "Lemmas", modern: "Modern forms", form: "Spellings" } as const;
/** A download has far more than a page, but a workbook must hold it. */
const DOWNLOADED = 1_000_000;
/** The log-likelihood at which p = 0.0001. The bar is high because thousands of words are tested at once. */
const SIGNIFICANT = 15.13;

export const wordsPage: Page = (snapshot, { values }) => {
  const { catalogue } = snapshot;
  const read = readParameters(PARAMETERS, values);
  const state = { ...read, limit: Math.min(Math.max(read.limit, 1), MAX_LINES) };
  const filters = readFilters(values);
  const address = (changes: Partial<typeof state>): string =>
    `/words?${writeParameters(PARAMETERS, { ...state, offset: 0, ...changes })}`;

  const isFiltered = filterDocuments(catalogue, filters) !== undefined;
  const needsChoice = state.keywords && !isFiltered;
  const list = needsChoice
    ? undefined
    : state.keywords
      ? keywordsOf(snapshot, filters, state)
      : wordListOf(snapshot, filters, state.by, state);
  const download = writeParameters(PARAMETERS, { ...state, offset: 0, limit: DOWNLOADED, keywords: false });
  return {
    template: "words",
    title: state.keywords ? "Keywords" : "Word list",
    hasSample: catalogue.documents.some(isSample),
    state,
    list,
    rows: list?.words.map((row, at) => ({
      ...row,
      rank: state.offset + at + 1,
      href: addressOfSearch({ ...filters, q: row.word, listed: state.by }),
      mayBeChance: "score" in row && Number(row.score) < SIGNIFICANT,
    })),
    pager: list && pagerOf(state.offset, state.limit, list.total, (offset) => address({ offset })),
    tabs: [false, true].map((keywords) => ({
      label: keywords ? "Keywords" : "Word list",
      href: address({ keywords }),
      current: keywords === state.keywords,
    })),
    kinds: Object.entries(KIND_LABELS).map(([value, label]) => ({ value, label, checked: value === state.by })),
    kindLabel: KIND_LABELS[state.by].toLowerCase(),
    chosen: textFilters(catalogue, filters),
    against: fieldFilters(catalogue, state.against, state.againstAllBut),
    showsFilters: needsChoice,
    narrowings: textNarrowings(catalogue, filters, address),
    others: state.keywords && narrowingLabels(catalogue, referenceFilters(state)),
    download: `/api/${state.keywords ? "keywords" : "words"}?${download}`,
  };
};
