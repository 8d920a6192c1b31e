import { OlimError } from "../../indexer/errors.js";
import { fieldKey } from "../store/catalogue.js";
import type { SavedSearch } from "../store/saved-searches.js";
import { list, type ParameterValues, publicName, readParameters, text } from "./parameters.js";
import { readSearch, SEARCH_PARAMETERS, type Search, TIMELINE_STEP } from "./request.js";
import { fromSaved } from "./saved-query.js";
import { FILTER_PARAMETERS } from "./word-list-request.js";

/** A search under a name, as one series of a comparison. */
export interface Concept {
  name: string;
  search: Search;
}

/** As many as a chart can tell apart. */
export const MAX_CONCEPTS = 8;

const { match, matchCase, longS, ignoreAccents, without, also, hideDoubtful, hideDamaged } = SEARCH_PARAMETERS;
const SHARED = {
  match,
  matchCase,
  longS,
  ignoreAccents,
  without,
  also,
  hideDoubtful,
  hideDamaged,
  ...FILTER_PARAMETERS,
};

export const COMPARISON_PARAMETERS = {
  concept: list("a query, with a name before it if you like; repeat it for more", "[name: ]query"),
  saved: list("a saved search, with its own spellings and filters; repeat it for more", "name"),
  by: text("compare by this field, rather than over time", "field"),
  step: TIMELINE_STEP,
  ...SHARED,
};

/**
 * "Sugar: sugar OR molasses". A name has none of the signs that quote, so a colon in a query can be kept. With no space
 * after it, a colon before a short ending is an abbreviation's, as in "Maj:ts".
 */
export function splitConcept(concept: string): { name: string; query: string } {
  const [, name, query] = /^([^:/"“=]+):(?= |[^\s:]{4}|\S+ (?:OR|AND|NOT) )(.*)$/s.exec(concept.trim()) ?? [];
  return query?.trim() ? { name: name.trim(), query: query.trim() } : { name: concept.trim(), query: concept.trim() };
}

/** A saved search keeps its own way of matching, and is confined to the comparison's texts only if it has no filter. */
export function readConcepts(values: ParameterValues, savedSearches: SavedSearch[]): Concept[] {
  const { concept, saved } = readParameters(COMPARISON_PARAMETERS, values);
  if (concept.length + saved.length > MAX_CONCEPTS)
    throw new OlimError("over_limit", `A comparison may have ${MAX_CONCEPTS} concepts. Leave some out.`);
  const names = Object.keys(SHARED).map(publicName);
  const shared: ParameterValues = (name) => (names.includes(name) ? values(name).filter((value) => value.trim()) : []);
  const typed = concept
    .map(splitConcept)
    .map(({ name, query }) => ({ name, search: { ...readSearch(shared), q: query } }));
  const kept = saved.map((name) => {
    const found = savedSearches.find((search) => fieldKey(search.name) === fieldKey(name));
    if (!found) throw new OlimError("not_found", `There is no saved search "${name}". They are listed under Kept.`);
    const own = new URLSearchParams(fromSaved(found.parameters));
    const filters = Object.keys(FILTER_PARAMETERS).map(publicName);
    const borrowed = filters.some((key) => own.has(key)) ? [] : filters;
    return { name: found.name, search: readSearch((key) => (borrowed.includes(key) ? shared(key) : own.getAll(key))) };
  });
  const concepts = [...typed, ...kept];
  const twice = concepts.find(({ name }, at) => concepts.findIndex((other) => other.name === name) < at);
  if (twice) throw new OlimError("bad_option", `Two concepts are called "${twice.name}". Give one another name.`);
  return concepts;
}
