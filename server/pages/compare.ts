import { OlimError } from "../../indexer/errors.js";
import { COMPARISON_PARAMETERS, MAX_CONCEPTS, readConcepts, splitConcept } from "../query/concepts.js";
import { type Parsed, readParameters, writeParameters } from "../query/parameters.js";
import type { Search } from "../query/request.js";
import { readFilters } from "../query/word-list-request.js";
import { comparisonOf } from "../results/comparison.js";
import type { Snapshot } from "../search/corpus.js";
import { isSample } from "../store/catalogue.js";
import { savedSearches } from "../store/saved-searches.js";
import { type ChartView, stepChoices } from "./charts-view.js";
import { comparisonView } from "./comparison-view.js";
import {
  fieldLabel,
  narrowingLabels,
  narrowingsOfMatching,
  textFilters,
  textNarrowings,
  usefulFields,
} from "./form.js";
import { hiddenFields, type Page, type PageRequest } from "./page.js";
import { addressOfSearch } from "./state.js";

type Asked = Parsed<typeof COMPARISON_PARAMETERS>;

const SPARE_BOXES = 2;
const IN_THE_FORM = ["concept", "saved", "from", "to", "min-quality", "where", "all-but"];

const parametersOf = (asked: Asked): URLSearchParams => writeParameters(COMPARISON_PARAMETERS, asked);

/** Starts a comparison from a search, with its spellings and filters. */
export function comparisonAddress(search: Search): string {
  const concept = splitConcept(search.q).query === search.q ? search.q : `First: ${search.q}`;
  return `/compare?${parametersOf({ ...search, concept: [concept], saved: [], by: undefined, step: undefined })}`;
}

export async function conceptsView(
  snapshot: Snapshot,
  { values, signal }: PageRequest,
  origin = "",
): Promise<ChartView> {
  const asked = readParameters(COMPARISON_PARAMETERS, values);
  const address = (changes: Partial<Asked>): string => `/compare?${parametersOf({ ...asked, ...changes })}`;
  const concepts = readConcepts(values, savedSearches(snapshot));
  const comparison = await comparisonOf(snapshot, concepts, asked, signal);
  const { table, draw } = comparisonView(snapshot.catalogue, concepts, comparison, origin);
  const heading = asked.by === undefined ? "Concepts over time" : `Concepts by ${fieldLabel(asked.by)}`;
  const download = `/chart.svg?${parametersOf(asked)}&chart=concepts`;
  return {
    table,
    readings: concepts
      .map(({ name, search }, at) => ({
        name,
        reading: comparison.concepts[at].reading,
        href: addressOfSearch(search),
        narrowings: narrowingLabels(snapshot.catalogue, search),
      }))
      .filter(({ name, reading, narrowings }) => reading !== `“${name}”` || narrowings.length > 0),
    charts: draw ? [{ id: "concepts", heading, svg: await draw(heading), download }] : [],
    notices: comparison.notices,
    groupings: [undefined, ...usefulFields(snapshot.catalogue)].map((by) => ({
      label: by === undefined ? "time" : fieldLabel(by),
      href: address({ by, step: undefined }),
      current: by === asked.by,
    })),
    steps: comparison.step && stepChoices(comparison.step, (step) => address({ step })),
    numbers: `/api/compare?${parametersOf(asked)}&format=csv`,
  };
}

export const comparePage: Page = async (snapshot, request) => {
  const { catalogue } = snapshot;
  const [asked, filters] = [readParameters(COMPARISON_PARAMETERS, request.values), readFilters(request.values)];
  const address = (changes: Partial<Search>): string => `/compare?${parametersOf({ ...asked, ...changes })}`;
  const boxes = Math.max(asked.concept.length, Math.min(asked.concept.length + SPARE_BOXES, MAX_CONCEPTS));
  const form = {
    template: "compare",
    title: "Compare",
    hasSample: catalogue.documents.some(isSample),
    boxes: Array.from({ length: boxes }, (_, at) => ({ number: at + 1, value: asked.concept[at] })),
    saved: [...new Set(savedSearches(snapshot).map(({ name }) => name))].map((name) => ({
      name,
      checked: asked.saved.includes(name),
    })),
    hasSaved: asked.saved.length > 0,
    texts: textFilters(catalogue, filters),
    narrowings: [...textNarrowings(catalogue, filters, address), ...narrowingsOfMatching(asked, address)],
    hidden: hiddenFields(parametersOf(asked), IN_THE_FORM),
  };
  if (asked.concept.length + asked.saved.length === 0) return form;
  try {
    return { ...form, comparison: await conceptsView(snapshot, request) };
  } catch (error) {
    if (!(error instanceof OlimError)) throw error;
    return { ...form, error, message: error.message };
  }
};
