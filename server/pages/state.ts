import type { DateRange } from "../../indexer/text/document.js";
import {
  choice,
  flag,
  integer,
  MAX_OFFSET,
  OFFSET,
  type ParameterValues,
  type Parsed,
  readParameters,
  text,
  withDefault,
  writeParameters,
} from "../query/parameters.js";
import { parseYears, readSearch, type Search, TIMELINE_STEP, toParameters } from "../query/request.js";

export const MAX_LINES = 1000;

const DISPLAY_PARAMETERS = {
  view: choice("what is shown", ["lines", "time", "by", "collocates", "tags"]),
  offset: OFFSET,
  limit: withDefault(integer("lines to a page", 1, MAX_LINES), 25),
  modern: flag("the lines' context is in modern spelling"),
  tagging: flag("each line has a button for each tag"),
  open: integer("the number of the line that is opened out", 1, MAX_OFFSET),
  preview: text("the offer whose lines are shown, as word:form"),
  by: text("the field to count by"),
  step: TIMELINE_STEP,
};

/** A search and how it is shown: all that is in the page's address. */
export type State = Search & Parsed<typeof DISPLAY_PARAMETERS>;

export function readState(values: ParameterValues): State {
  return { ...readSearch(values), ...readParameters(DISPLAY_PARAMETERS, values) };
}

export function stateParameters(state: State): URLSearchParams {
  return new URLSearchParams([...toParameters(state), ...writeParameters(DISPLAY_PARAMETERS, state)]);
}

/** The address of the same search with some changes, from its first page unless they say otherwise. */
export function addressWith(state: State, changes: Partial<State> = {}): string {
  return `/?${stateParameters({ ...state, offset: 0, open: undefined, preview: undefined, ...changes })}`;
}

/** The change that opens a period's lines. Inside years that are already chosen, it opens only the part that they share. */
export function withinYears({ years }: Search, period: DateRange): Pick<Search, "years"> {
  const chosen = years ? parseYears(years) : period;
  return { years: `${Math.max(period.from, chosen.from)}-${Math.min(period.to, chosen.to)}` };
}

export function withinCell({ cell }: Search, field: string, value: string): Pick<Search, "cell"> {
  return { cell: [...new Set([...cell, `${field}=${value}`])] };
}

export function addressOfSearch(search: Search): string {
  return `/?${toParameters(search)}`;
}
