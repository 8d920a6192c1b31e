import { OlimError } from "../../indexer/errors.js";
import type { DateRange } from "../../indexer/text/document.js";

export const MATCHES = ["lemma", "form", "exact"] as const;
export const SORTS = ["text", "date", "hit", "left", "right", "random"] as const;
export type MatchMode = (typeof MATCHES)[number];
export type Sort = (typeof SORTS)[number];

/** Everything that decides which hits a search has, and their order. */
export interface Search {
  q: string;
  match: MatchMode;
  matchCase: boolean;
  longS: boolean;
  ignoreAccents: boolean;
  from?: number;
  to?: number;
  where: string[];
  without: string[];
  also: string[];
  hideDoubtful: boolean;
  starred: boolean;
  sample?: number;
  seed: number;
  years?: string;
  undated: boolean;
  cell: string[];
  spelling?: string;
  collocate?: string;
  window: number;
  sort: Sort;
  context: number;
}

export type Parameter = { description: string; value?: string } & (
  | { type: "text" | "list" | "switch" }
  | { type: "choice"; choices: readonly string[] }
  | { type: "number"; least: number; most: number; usual?: number }
);

const YEAR = { type: "number", least: 0, most: 9999, value: "year" } as const;

/** One table serves the command line, the API, the page's address and the OpenAPI description. */
export const SEARCH_PARAMETERS: Record<keyof Search, Parameter> = {
  q: { type: "text", description: "the query" },
  match: {
    type: "choice",
    choices: MATCHES,
    value: "kind",
    description: "all forms of the word, one modern form, or one spelling",
  },
  matchCase: { type: "switch", description: "capitals count" },
  longS: { type: "switch", description: "in an exact search, long s differs from s" },
  ignoreAccents: { type: "switch", description: "accents do not count" },
  from: { ...YEAR, description: "only texts whose date reaches this year or a later one" },
  to: { ...YEAR, description: "only texts whose date reaches this year or an earlier one" },
  where: { type: "list", value: "field=value", description: "only texts with this value; repeat it for more" },
  without: { type: "list", value: "[word:]spelling", description: "leave out a spelling of a query word" },
  also: { type: "list", value: "[word:]spelling", description: "add a spelling to a query word" },
  hideDoubtful: { type: "switch", description: "leave out hits that more likely are another word" },
  starred: { type: "switch", description: "only starred hits" },
  sample: { type: "number", least: 1, most: 1e9, value: "n", description: "a random sample of this many hits" },
  seed: {
    type: "number",
    least: 0,
    most: 1e9,
    usual: 1,
    value: "n",
    description: "decides the sample and the random order",
  },
  years: {
    type: "text",
    value: "from-to",
    description: "only texts whose middle year is in this range, as in a timeline's bar",
  },
  undated: { type: "switch", description: "only undated texts" },
  cell: {
    type: "list",
    value: "field=value",
    description: "only hits in texts with this value, as in a distribution's bar",
  },
  spelling: { type: "text", value: "[word:]spelling", description: "only hits with this spelling" },
  collocate: { type: "text", value: "lemma", description: "only hits with this lemma near them" },
  window: {
    type: "number",
    least: 1,
    most: 20,
    usual: 5,
    value: "n",
    description: "how many words on either side count as near",
  },
  sort: { type: "choice", choices: SORTS, value: "key", description: "the order of the lines" },
  context: { type: "number", least: 0, most: 200, usual: 10, value: "n", description: "words on either side of a hit" },
};

/** Gives the values of a parameter, by its public name. */
export type ParameterValues = (name: string) => string[];

/** matchCase is --match-case and match-case=1. */
export function publicName(key: string): string {
  return key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

function usualValue(parameter: Parameter): unknown {
  if (parameter.type === "list") return [];
  if (parameter.type === "switch") return false;
  if (parameter.type === "choice") return parameter.choices[0];
  return parameter.type === "number" ? parameter.usual : undefined;
}

export function readParameter(name: string, parameter: Parameter, values: ParameterValues): unknown {
  const given = values(name).filter((value) => value.trim() !== "");
  const refuse = (expected: string): never => {
    throw new OlimError("bad_option", `"${name}" must be ${expected}, not "${given.join(", ").slice(0, 60)}".`);
  };
  if (given.length === 0) return usualValue(parameter);
  if (parameter.type === "list") return [...new Set(given)];
  if (new Set(given).size > 1) refuse("given once");
  const value = given[0].trim();
  if (parameter.type === "choice" && !parameter.choices.includes(value))
    refuse(`one of ${parameter.choices.join(", ")}`);
  if (parameter.type === "switch")
    return /^(1|true|on)$/.test(value) || (/^(0|false|off)$/.test(value) ? false : refuse("1 or 0"));
  if (parameter.type !== "number") return value;
  const fits = /^\d+$/.test(value) && Number(value) >= parameter.least && Number(value) <= parameter.most;
  return fits ? Number(value) : refuse(`a whole number from ${parameter.least} to ${parameter.most}`);
}

export function readParameters<Result>(table: Record<keyof Result, Parameter>, values: ParameterValues): Result {
  const entries = Object.entries<Parameter>(table);
  return Object.fromEntries(
    entries.map(([key, parameter]) => [key, readParameter(publicName(key), parameter, values)]),
  ) as Result;
}

export function parseYears(years: string): DateRange {
  const match = /^(\d{1,4})(?:-(\d{1,4}))?$/.exec(years);
  if (!match) throw new OlimError("bad_option", `"years" must be a range such as 1640-1649, not "${years}".`);
  return { from: Number(match[1]), to: Number(match[2] ?? match[1]) };
}

export function readSearch(values: ParameterValues): Search {
  const search = readParameters<Search>(SEARCH_PARAMETERS, values);
  if (search.from !== undefined && search.to !== undefined && search.from > search.to) {
    throw new OlimError("bad_option", `The years run backwards: from ${search.from} to ${search.to}. Swap them.`);
  }
  return { ...search, q: search.q ?? "" };
}

/** A search with every setting as usual, apart from `changes`. */
export function searchFor(q: string, changes: Partial<Search> = {}): Search {
  return { ...readSearch(() => []), q, ...changes };
}

/** The address's parameters for a search: those that differ from the usual. */
export function toParameters(search: Search, table: Record<string, Parameter> = SEARCH_PARAMETERS): URLSearchParams {
  const parameters = new URLSearchParams();
  for (const [key, parameter] of Object.entries(table)) {
    const value = search[key as keyof Search];
    if (value === undefined || value === usualValue(parameter)) continue;
    for (const item of [value].flat()) parameters.append(publicName(key), item === true ? "1" : String(item));
  }
  return parameters;
}

/** "love:loue" names a spelling of one query word, and "loue" a spelling of any. */
export function splitSpelling(value: string): { word?: string; form: string } {
  const colon = value.lastIndexOf(":");
  return colon < 0 ? { form: value } : { word: value.slice(0, colon), form: value.slice(colon + 1) };
}
