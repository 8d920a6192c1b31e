import { splitWhere, valueKey } from "../query/filter.js";
import { splitSpelling } from "../query/request.js";
import { hasDamage } from "../search/quality.js";
import { type Catalogue, fieldKey, NATURAL_ORDER } from "../store/catalogue.js";
import { hiddenFields, type Link, shortened } from "./page.js";
import { addressWith, type State, stateParameters } from "./state.js";

/** A field with more values than this is filtered from the chart by that field instead. */
const MAX_CHOICES = 500;

const MATCH_LABELS = { lemma: "all forms of the word", form: "this form, any spelling", exact: "this spelling only" };

/** The fields that tell this corpus's texts apart. */
export function usefulFields(catalogue: Catalogue): { name: string; values: Map<string, string> }[] {
  return ["author", ...catalogue.extraFields, "language", "document"]
    .map((name) => {
      const read = catalogue.field(name);
      return {
        name,
        values: new Map(catalogue.documents.map((document) => [valueKey(name, read(document)), read(document)])),
      };
    })
    .filter(({ name, values }) => values.size > 1 || name === "document");
}

export function valueLabel(catalogue: Catalogue, field: string, value: string): string {
  if (value === "") return `(no ${field})`;
  const document = fieldKey(field) === "document" ? catalogue.documents.find(({ name }) => name === value) : undefined;
  return document ? [shortened(document.title, 50), document.date].filter(Boolean).join(", ") : value;
}

/** A menu for each field, with the conditions chosen in them, and those that no menu can show. */
export function fieldFilters(catalogue: Catalogue, where: string[]): object {
  const unplaced = new Set(where);
  const filters = usefulFields(catalogue)
    .filter(({ values }) => values.size > 1 && values.size <= MAX_CHOICES)
    .map(({ name, values }) => {
      const chosen = where.find(
        (condition) => condition.startsWith(`${name}=`) && values.has(valueKey(name, condition.slice(name.length + 1))),
      );
      if (chosen) unplaced.delete(chosen);
      const options = [...values].map(([key, value]) => ({
        value: `${name}=${value}`,
        label: shortened(valueLabel(catalogue, name, value), 64),
        selected: chosen !== undefined && valueKey(name, splitWhere(chosen).value) === key,
      }));
      return { name, options: options.sort((a, b) => NATURAL_ORDER.compare(a.label, b.label)) };
    });
  return { filters, unplaced: [...unplaced] };
}

/** The search box with its switches and filters. Sending it starts a new search, with every spelling ticked. */
export function searchForm(catalogue: Catalogue, state: State): object {
  const carried = hiddenFields(stateParameters(state)).filter(({ name }) =>
    ["view", "by", "sort", "modern", "limit", "context"].includes(name),
  );
  return {
    ...state,
    matches: Object.entries(MATCH_LABELS).map(([value, label]) => ({ value, label, checked: value === state.match })),
    fields: fieldFilters(catalogue, state.where),
    hasDamage: hasDamage(catalogue.documents),
    hidden: carried,
  };
}

/** Everything that narrows the search, each with the address that lifts it. */
export function narrowings(catalogue: Catalogue, state: State): Link[] {
  const lifted = (label: string | false | undefined, changes: Partial<State>): Link[] =>
    label ? [{ label, href: addressWith(state, changes) }] : [];
  const conditions = (key: "where" | "cell"): Link[] =>
    state[key].flatMap((condition) => {
      const { field, value } = splitWhere(condition);
      return lifted(`${field}: ${valueLabel(catalogue, field, value)}`, {
        [key]: state[key].filter((other) => other !== condition),
      });
    });
  return [
    ...lifted(state.from !== undefined && `from ${state.from}`, { from: undefined }),
    ...lifted(state.to !== undefined && `to ${state.to}`, { to: undefined }),
    ...conditions("where"),
    ...conditions("cell"),
    ...lifted(state.years?.replace(/(?<=\d)-/, "–"), { years: undefined }),
    ...lifted(state.undated && "undated texts", { undated: false }),
    ...lifted(state.spelling && `spelt ${splitSpelling(state.spelling).form}`, { spelling: undefined }),
    ...lifted(state.collocate && `within ${state.window} words of ${state.collocate}`, { collocate: undefined }),
    ...lifted(state.without.length > 0 && `${state.without.length} unticked`, { without: [] }),
    ...lifted(state.listed && "only as the word list counts it", { listed: undefined }),
    ...lifted(state.matchCase && "capitals count", { matchCase: false }),
    ...lifted(state.longS && "long s counts", { longS: false }),
    ...lifted(state.ignoreAccents && "accents ignored", { ignoreAccents: false }),
    ...lifted(state.hideDoubtful && "doubtful hits hidden", { hideDoubtful: false }),
    ...lifted(state.hideDamaged && "damaged hits hidden", { hideDamaged: false }),
    ...lifted(state.minQuality !== undefined && `quality of ${state.minQuality}% or more`, { minQuality: undefined }),
    ...lifted(state.starred && "starred only", { starred: false }),
    ...lifted(state.sample !== undefined && `sample of ${state.sample}, seed ${state.seed}`, { sample: undefined }),
  ];
}
