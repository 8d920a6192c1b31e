import type { Document } from "../../indexer/store/documents.js";
import { filterDocuments } from "../query/filter.js";
import { list, type ParameterValues, readParameters, text } from "../query/parameters.js";
import { FILTER_PARAMETERS, readFilters } from "../query/word-list-request.js";
import { type Catalogue, fieldKey, NATURAL_ORDER } from "../store/catalogue.js";
import { starsOf } from "../store/stars.js";
import type { IndexState } from "../store/state.js";
import { groupBy } from "./grouping.js";
import type { Json } from "./schemas.js";
import { textFinder } from "./text-finder.js";

export const TEXT_CHOICE_PARAMETERS = {
  document: list("a text, by its name; repeat it for more", "name"),
  find: text("only texts whose title, author or fields, or a note of yours, have words that begin so", "words"),
  ...FILTER_PARAMETERS,
};

const finders = new WeakMap<Catalogue, (typed: string) => Document[]>();

function documentsFound(state: IndexState, typed: string): Set<Document> {
  const { catalogue } = state;
  const described = ({ title, author, date, name, fields, sets }: Document): string =>
    [title, author, date, name, ...Object.values(fields), ...sets].join(" ");
  const find = finders.get(catalogue) ?? textFinder(catalogue.documents, described);
  finders.set(catalogue, find);
  // Notes change without a new revision, so they are indexed each time.
  const notes = starsOf(state).filter(({ lost, note }) => !lost && note);
  const noted = textFinder(notes, ({ note }) => note)(typed);
  return new Set([...find(typed), ...noted.map(({ document }) => catalogue.named(document))]);
}

/** In text order. `isAll` says that nothing was given to choose them by. */
export function chosenTexts(
  state: IndexState,
  values: ParameterValues,
): { documents: Document[]; isAll: boolean; notices: string[] } {
  const { catalogue } = state;
  const { document: names, find } = readParameters(TEXT_CHOICE_PARAMETERS, values);
  const notices: string[] = [];
  const filtered = filterDocuments(catalogue, readFilters(values), notices);
  const choices = [
    names.length > 0 && new Set(names.map(catalogue.named)),
    find !== undefined && documentsFound(state, find),
    filtered !== undefined && new Set(filtered),
  ].filter((choice) => choice !== false);
  const documents = catalogue.inTextOrder.filter((document) => choices.every((choice) => choice.has(document)));
  return { documents, isAll: choices.length === 0, notices };
}

export function setsOf({ documents }: Catalogue): Json<"Sets">["sets"] {
  return [...groupBy(documents, ({ sets }) => sets.map(fieldKey))]
    .map(([key, own]) => ({
      name: own[0].sets.find((name) => fieldKey(name) === key) as string,
      documents: own.length,
      words: own.reduce((sum, { words }) => sum + words, 0),
    }))
    .sort((a, b) => NATURAL_ORDER.compare(a.name, b.name));
}
