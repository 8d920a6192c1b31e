import type { OlimError } from "../../indexer/errors.js";
import type { ParameterValues } from "../query/parameters.js";
import type { Snapshot } from "../search/corpus.js";

export interface PageRequest {
  values: ParameterValues;
  /** Of the server, for links that leave the page. */
  address: string;
  /** The page's own path and parameters. */
  here: string;
  /** Fires when the visitor has gone. */
  signal?: AbortSignal;
  /** The page adds the images on other sites that the browser may load, as a content security policy writes them. */
  remoteImages?: Set<string>;
}

/** A template's name and what it shows. */
export interface PageData {
  template: string;
  title: string;
  error?: OlimError;
  [name: string]: unknown;
}

export type Page = (snapshot: Snapshot, request: PageRequest) => PageData | Promise<PageData>;

export interface Link {
  label: string;
  href: string;
  current?: boolean;
}

export interface Pager {
  first: number;
  last: number;
  total: number;
  previous?: string;
  next?: string;
  /** A gap in the numbers has no address. */
  pages: Partial<Link>[];
}

export function pagerOf(offset: number, limit: number, total: number, address: (offset: number) => string): Pager {
  const [current, count] = [Math.floor(offset / limit), Math.ceil(total / limit)];
  const shown = [...new Set([0, current - 2, current - 1, current, current + 1, current + 2, count - 1])].filter(
    (page) => page >= 0 && page < count,
  );
  const pages = shown.flatMap((page, at) => [
    ...(at > 0 && page > shown[at - 1] + 1 ? [{ label: "…" }] : []),
    { label: String(page + 1), href: address(page * limit), current: page === current },
  ]);
  return {
    first: Math.min(offset + 1, total),
    last: Math.min(offset + limit, total),
    total,
    previous: offset > 0 ? address(Math.max(0, offset - limit)) : undefined,
    next: offset + limit < total ? address(offset + limit) : undefined,
    pages: count > 1 ? pages : [],
  };
}

/** The offset asked for, or that of the last page if it lies beyond the end. */
export function offsetWithin(offset: number, limit: number, total: number): number {
  return offset < total ? offset : Math.max(0, Math.ceil(total / limit) - 1) * limit;
}

export function hiddenFields(parameters: URLSearchParams, except: string[] = []): { name: string; value: string }[] {
  return [...parameters].filter(([name]) => !except.includes(name)).map(([name, value]) => ({ name, value }));
}

/** The same page with one parameter set, or taken away. */
export function addressHere({ here }: PageRequest, name: string, value?: string): string {
  const parameters = new URLSearchParams(here.replace(/^[^?]*/, ""));
  if (value === undefined) parameters.delete(name);
  else parameters.set(name, value);
  return `${here.split("?")[0]}?${parameters}`;
}
