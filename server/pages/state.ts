import { STEP } from "../http/endpoints.js";
import { MAX_POSITIONS, number, text } from "../http/request.js";
import {
  type Parameter,
  type ParameterValues,
  readParameters,
  readSearch,
  type Search,
  toParameters,
} from "../query/request.js";

/** How a search is shown. With the search itself, it is all in the page's address. */
export interface Display {
  view: "lines" | "time" | "by" | "collocates";
  offset: number;
  limit: number;
  /** The lines' context is in modern spelling. */
  modern: boolean;
  /** The number of the line that is opened out. */
  open?: number;
  by?: string;
  step?: number;
}

export type State = Search & Display;

const DISPLAY_PARAMETERS: Record<keyof Display, Parameter> = {
  view: { type: "choice", choices: ["lines", "time", "by", "collocates"], description: "what is shown" },
  offset: number("lines to skip", 0, MAX_POSITIONS, 0),
  limit: number("lines to a page", 1, 1000, 25),
  modern: { type: "switch", description: "modern spelling" },
  open: number("the line that is opened out", 1, MAX_POSITIONS),
  by: text("the field to count by"),
  step: STEP,
};

export function readState(values: ParameterValues): State {
  return { ...readSearch(values), ...readParameters<Display>(DISPLAY_PARAMETERS, values) };
}

export function stateParameters(state: State): URLSearchParams {
  return new URLSearchParams([...toParameters(state), ...toParameters(state, DISPLAY_PARAMETERS)]);
}

/** The address of the same search with some changes, from its first page unless they say otherwise. */
export function addressWith(state: State, changes: Partial<State> = {}): string {
  return `/?${stateParameters({ ...state, offset: 0, open: undefined, ...changes })}`;
}

export function addressOfSearch(search: Search): string {
  return `/?${toParameters(search)}`;
}
