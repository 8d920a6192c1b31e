import { OlimError } from "../../indexer/errors.js";
import type { DateRange } from "../../indexer/text/document.js";

import { formOf } from "../../indexer/text/fold.js";
import type { Anchor } from "../store/catalogue.js";
import { HEADWORD_KINDS } from "../store/headwords.js";
import {
  choice,
  flag,
  integer,
  list,
  MAX_OFFSET,
  optional,
  type ParameterValues,
  type Parsed,
  readParameters,
  text,
  withDefault,
  writeParameters,
} from "./parameters.js";
import { SORTS } from "./plan.js";

export const SEARCH_PARAMETERS = {
  q: withDefault(text("the query"), ""),
  match: choice("all forms of the word, one modern form, or one spelling", ["lemma", "form", "exact"], "kind"),
  matchCase: flag("capitals count"),
  longS: flag("in an exact search, long s differs from s"),
  ignoreAccents: flag("accents do not count"),
  from: integer("only texts whose date reaches this year or a later one", -9999, 9999, "year"),
  to: integer("only texts whose date reaches this year or an earlier one", -9999, 9999, "year"),
  minQuality: integer("only texts in which at least this share of the words seems undamaged", 0, 100, "percent"),
  where: list("only texts with this value; repeat it for more", "field=value"),
  allBut: list("leave out the texts that have this field's values in `where`, instead of keeping them", "field"),
  without: list("leave out a spelling of a query word", "[word:]spelling"),
  also: list("add a spelling to a query word", "[word:]spelling"),
  hideDoubtful: flag("leave out hits that more likely are another word"),
  hideDamaged: flag("leave out hits that are read through errors of recognition"),
  starred: flag("only starred hits"),
  tag: list("only hits that you gave this tag; repeat it for any of several", "name"),
  untagged: flag("only hits that have no tag"),
  sample: integer("a random sample of this many hits", 1, 1e9),
  seed: withDefault(integer("decides the sample and the random order", 0, 1e9), 1),
  years: text("only texts whose middle year is in this range, as in a timeline's bar", "from-to"),
  undated: flag("only undated texts"),
  cell: list("only hits in texts with this value, as in a distribution's bar", "field=value"),
  spelling: text("only hits with this spelling", "[word:]spelling"),
  collocate: text("only hits with this lemma near them", "lemma"),
  listed: optional(
    choice("the query is an entry of this word list, and finds what that counts", HEADWORD_KINDS, "kind"),
  ),
  window: withDefault(integer("how many words on either side count as near", 1, 20), 5),
  sort: choice("the order of the lines", SORTS, "key"),
  context: withDefault(integer("words on either side of a hit", 0, 200), 10),
};

/** Everything that decides which hits a search has, and their order. */
export type Search = Parsed<typeof SEARCH_PARAMETERS>;

export const TIMELINE_STEP = integer("years to a period", 1, 1000);

export const ANCHOR_PARAMETERS = {
  at: withDefault(integer("words from the document's start", 0, MAX_OFFSET), 0),
  width: withDefault(integer("how many words", 1, 1000), 1),
};

export function readAnchor(values: ParameterValues): Anchor | undefined {
  const place = readParameters(ANCHOR_PARAMETERS, values);
  // Not trimmed: a file's name may begin or end with a space.
  const [document] = values("document");
  return document ? { document, ...place } : undefined;
}

export function parseYears(years: string): DateRange {
  const match = /^(-?\d{1,4})(?:-(-?\d{1,4}))?$/.exec(years);
  if (!match) throw new OlimError("bad_option", `"years" must be a range such as 1640-1649, not "${years}".`);
  return { from: Number(match[1]), to: Number(match[2] ?? match[1]) };
}

export function readSearch(values: ParameterValues): Search {
  const search = readParameters(SEARCH_PARAMETERS, values);
  if (search.from !== undefined && search.to !== undefined && search.from > search.to) {
    throw new OlimError("bad_option", `The years run backwards: from ${search.from} to ${search.to}. Swap them.`);
  }
  return search;
}

/** A search with every setting at its default, apart from `changes`. */
export function searchFor(q: string, changes: Partial<Search> = {}): Search {
  return { ...readSearch(() => []), q, ...changes };
}

export function toParameters(search: Search): URLSearchParams {
  return writeParameters(SEARCH_PARAMETERS, search);
}

/** "love:loue" names a spelling of one query word, and "loue" a spelling of any. */
export function splitSpelling(value: string): { word?: string; form: string } {
  const colon = value.lastIndexOf(":");
  return colon < 0 ? { form: value } : { word: value.slice(0, colon), form: value.slice(colon + 1) };
}

/** Whether a list such as ["love:loue"] names this spelling of this query word. */
export function listsSpelling(list: string[], word: string, form: string): boolean {
  return list.map(splitSpelling).some((named) => formOf(named.form) === form && (named.word ?? word) === word);
}
