import { HEADWORD_KINDS } from "../store/headwords.js";
import {
  choice,
  integer,
  list,
  MAX_OFFSET,
  OFFSET,
  type ParameterValues,
  type Parsed,
  publicName,
  withDefault,
} from "./parameters.js";
import { readSearch, SEARCH_PARAMETERS, type Search } from "./request.js";

const { from, to, where, allBut, minQuality, years, undated, cell } = SEARCH_PARAMETERS;

/** Those of a search's parameters that choose texts. */
export const FILTER_PARAMETERS = { from, to, where, allBut, minQuality, years, undated, cell };

/** A search with no query, and with only those. */
export function readFilters(values: ParameterValues): Search {
  const names = Object.keys(FILTER_PARAMETERS).map(publicName);
  return readSearch((name) => (names.includes(name) ? values(name) : []));
}

export const WORD_LIST_PARAMETERS = {
  by: choice("count by lemma, by modern form or by spelling", HEADWORD_KINDS, "kind"),
  offset: OFFSET,
  limit: withDefault(integer("how many", 0, MAX_OFFSET), 100),
};

export const KEYWORD_PARAMETERS = {
  ...WORD_LIST_PARAMETERS,
  against: list("compare only with texts that have this value; repeat it for more", "field=value"),
  againstAllBut: list("compare with all but the texts that have this field's values in `against`", "field"),
  againstFrom: integer("compare only with texts whose date reaches this year or a later one", -9999, 9999, "year"),
  againstTo: integer("compare only with texts whose date reaches this year or an earlier one", -9999, 9999, "year"),
  minTexts: withDefault(integer("only words that at least this many of the chosen texts have", 1, MAX_OFFSET), 1),
};

export type KeywordOptions = Parsed<typeof KEYWORD_PARAMETERS>;
