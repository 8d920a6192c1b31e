import { shortened } from "../../indexer/build/wording.js";
import { splitWhere } from "../query/filter.js";
import { type Search, splitSpelling, toParameters } from "../query/request.js";
import { hasDamage } from "../search/quality.js";
import { type Catalogue, fieldKey, NATURAL_ORDER } from "../store/catalogue.js";
import { facetOf, SET_FIELD } from "../store/facets.js";
import { type FieldRole, roleOf } from "../store/field-roles.js";
import { hiddenFields, type Link } from "./page.js";
import { addressWith, readState, type State, stateParameters } from "./state.js";

/** A field with more values than this is filtered from the chart by that field instead. */
const MAX_CHOICES = 500;

const IDENTIFIERS: (FieldRole | undefined)[] = ["catalogue", "url"];

const MATCH_LABELS = { lemma: "all forms of the word", form: "this form, any spelling", exact: "this spelling only" };

/** The fields that tell this corpus's texts apart, other than by a number of their own. */
export function usefulFields(catalogue: Catalogue): string[] {
  const extra = catalogue.extraFields.filter(
    (name) => !IDENTIFIERS.includes(roleOf(name)) && fieldKey(name) !== SET_FIELD,
  );
  const hasSets = catalogue.documents.some(({ sets }) => sets.length > 0);
  return ["author", SET_FIELD, ...extra, "language", "document"].filter(
    (name) => facetOf(catalogue, name).values.size > 1 || name === "document" || (name === SET_FIELD && hasSets),
  );
}

/** Pages call a document a text. */
export const fieldLabel = (field: string): string => (fieldKey(field) === "document" ? "text" : field);

export function valueLabel(catalogue: Catalogue, field: string, value: string): string {
  if (value === "") return `(no ${field})`;
  if (fieldKey(field) === "language") {
    const languages = catalogue.documents.map(catalogue.languageOf);
    return languages.find(({ code }) => code === value)?.name ?? value;
  }
  const document = fieldKey(field) === "document" ? catalogue.documents.find(({ name }) => name === value) : undefined;
  return document ? [shortened(document.title, 50), document.date].filter(Boolean).join(", ") : value;
}

/** A list to tick for each field, and the conditions that no list can show. */
export function fieldFilters(catalogue: Catalogue, where: string[], allBut: string[]): object {
  const [unplaced, unplacedAllBut] = [new Set(where), new Set(allBut.map(fieldKey))];
  const filters = usefulFields(catalogue).flatMap((name) => {
    const { keyOf, values } = facetOf(catalogue, name);
    if (values.size > MAX_CHOICES || (values.size < 2 && name !== SET_FIELD)) return [];
    const ticked = new Set<string>();
    for (const condition of where) {
      const { field, value } = splitWhere(condition);
      if (fieldKey(field) !== fieldKey(name) || !values.has(keyOf(value))) continue;
      ticked.add(keyOf(value));
      unplaced.delete(condition);
    }
    const options = [...values]
      .map(([key, value]) => ({
        value: `${name}=${value}`,
        label: shortened(valueLabel(catalogue, name, value), 80),
        checked: ticked.has(key),
      }))
      .sort((a, b) => NATURAL_ORDER.compare(a.label, b.label));
    const isAllBut = unplacedAllBut.delete(fieldKey(name));
    const named = ticked.size > 1 ? `${ticked.size} ticked` : options.find(({ checked }) => checked)?.label;
    const chosen = named === undefined ? "any" : `${isAllBut ? "all but " : ""}${shortened(named, 40)}`;
    return { name, label: fieldLabel(name), options, isAllBut, chosen };
  });
  return { filters, unplaced: [...unplaced], unplacedAllBut: [...unplacedAllBut] };
}

/** The controls that choose texts, on any page. */
export function textFilters(catalogue: Catalogue, { from, to, minQuality, where, allBut }: Search): object {
  return {
    from,
    to,
    minQuality,
    hasDamage: hasDamage(catalogue.documents),
    fields: fieldFilters(catalogue, where, allBut),
  };
}

/** The search box with its switches and filters. Sending it starts a new search, with every spelling ticked. */
export function searchForm(catalogue: Catalogue, state: State): object {
  const carried = hiddenFields(stateParameters(state)).filter(({ name }) =>
    ["view", "by", "sort", "modern", "limit", "context", "tagging"].includes(name),
  );
  return {
    ...state,
    matches: Object.entries(MATCH_LABELS).map(([value, label]) => ({ value, label, checked: value === state.match })),
    texts: textFilters(catalogue, state),
    hidden: carried,
  };
}

type Lift = (label: string | false | undefined, changes: Partial<Search>) => Link[];

const lifting =
  (addressOf: (changes: Partial<Search>) => string): Lift =>
  (label, changes) =>
    label ? [{ label, href: addressOf(changes) }] : [];

/** Everything that narrows the texts, each with the address that lifts it. */
export function textNarrowings(
  catalogue: Catalogue,
  search: Search,
  addressOf: (changes: Partial<Search>) => string,
): Link[] {
  const lifted = lifting(addressOf);
  const conditions = (key: "where" | "cell"): Link[] =>
    search[key].flatMap((condition) => {
      const { field, value } = splitWhere(condition);
      const isNegated = key === "where" && search.allBut.some((name) => fieldKey(name) === fieldKey(field));
      return lifted(
        `${fieldLabel(field)}: ${isNegated ? "not " : ""}${shortened(valueLabel(catalogue, field, value), 60)}`,
        {
          [key]: search[key].filter((other) => other !== condition),
        },
      );
    });
  return [
    ...lifted(search.from !== undefined && `from ${search.from}`, { from: undefined }),
    ...lifted(search.to !== undefined && `to ${search.to}`, { to: undefined }),
    ...conditions("where"),
    ...conditions("cell"),
    ...lifted(search.years?.replace(/(?<=\d)-/, "–"), { years: undefined }),
    ...lifted(search.undated && "undated texts", { undated: false }),
    ...lifted(search.minQuality !== undefined && `quality of ${search.minQuality}% or more`, { minQuality: undefined }),
  ];
}

type Matching = Pick<
  Search,
  "match" | "without" | "also" | "matchCase" | "longS" | "ignoreAccents" | "hideDoubtful" | "hideDamaged"
>;

/** How words are matched, where that is not the usual way. */
export function narrowingsOfMatching(search: Matching, addressOf: (changes: Partial<Search>) => string): Link[] {
  const lifted = lifting(addressOf);
  return [
    ...lifted(search.match !== "lemma" && MATCH_LABELS[search.match], { match: "lemma" }),
    ...lifted(search.without.length > 0 && `${search.without.length} unticked`, { without: [] }),
    ...lifted(search.also.length > 0 && `${search.also.length} added`, { also: [] }),
    ...lifted(search.matchCase && "capitals count", { matchCase: false }),
    ...lifted(search.longS && "long s counts", { longS: false }),
    ...lifted(search.ignoreAccents && "accents ignored", { ignoreAccents: false }),
    ...lifted(search.hideDoubtful && "doubtful hits hidden", { hideDoubtful: false }),
    ...lifted(search.hideDamaged && "damaged hits hidden", { hideDamaged: false }),
  ];
}

/** What narrows a search that is only named, as a concept or a saved search is. */
export function narrowingLabels(catalogue: Catalogue, search: Search): string[] {
  const state = readState((name) => toParameters(search).getAll(name));
  const own = [...narrowings(catalogue, state), ...narrowingsOfMatching(search, () => "")];
  return [...new Set(own.map(({ label }) => label))];
}

/** Everything that narrows the search, but what its box and its spellings show. */
export function narrowings(catalogue: Catalogue, state: State): Link[] {
  const addressOf = (changes: Partial<Search>): string => addressWith(state, changes);
  const lifted = lifting(addressOf);
  return [
    ...textNarrowings(catalogue, state, addressOf),
    ...lifted(state.spelling && `spelt ${splitSpelling(state.spelling).form}`, { spelling: undefined }),
    ...lifted(state.collocate && `within ${state.window} words of ${state.collocate}`, { collocate: undefined }),
    ...narrowingsOfMatching({ ...state, match: "lemma", also: [] }, addressOf),
    ...lifted(state.listed && "only as the word list counts it", { listed: undefined }),
    ...lifted(state.starred && "starred only", { starred: false }),
    ...state.tag.flatMap((tag) => lifted(`tag: ${tag}`, { tag: state.tag.filter((other) => other !== tag) })),
    ...lifted(state.untagged && "untagged only", { untagged: false }),
    ...lifted(state.sample !== undefined && `sample of ${state.sample}, seed ${state.seed}`, { sample: undefined }),
  ];
}
