import { OlimError } from "../../../../indexer/errors.js";
import type { RemoteCorpus } from "../concordancer.js";
import { type Call, type Fault, fetchJson } from "../http.js";

export const NAME = "BlackLab";
/** BlackLab's default limit on a page. A server with a lower one sends fewer items. */
export const PAGE = 3000;

export interface BlackLabCorpus extends RemoteCorpus {
  api: 4 | 5;
  annotation: string;
  /** The field that identifies a document. Without one, Lucene's own number does, and cannot be filtered by. */
  pidField?: string;
  /** Empty tokens are skipped in a phrase, as punctuation is. */
  hasEmptyTokens: boolean;
  /** How each attribute's values are written in a filter; null if a filter would not tell them apart. */
  filters: ("text" | "number" | null)[];
}

export type Endpoint = Pick<BlackLabCorpus, "url" | "corpus" | "api">;

/** API 5 has `count`, and API 4 `tokenCount`. */
interface Size {
  count?: { tokens: number };
  tokenCount?: number;
}

interface AnnotatedField extends Size {
  mainAnnotation: string;
  annotations: Record<string, { sensitivity: string }>;
}

export interface CorpusInfo extends Size {
  mainAnnotatedField?: string;
  annotatedFields: Record<string, AnnotatedField>;
  metadataFields: Record<string, { type: string }>;
  pidField?: string;
}

/** API 4 has these at the top, and API 5 has the same under `resultsStats` and `resultWindow`. */
export interface Summary {
  numberOfDocs?: number;
  stillCounting?: boolean;
  stoppedCountingHits?: boolean;
  stoppedRetrievingHits?: boolean;
  windowHasNext?: boolean;
  resultsStats?: { status: string; documents: number; stoppedBecauseTooMany?: boolean };
  resultWindow?: { hasNext: boolean };
}

export function isTruncated({
  stillCounting,
  stoppedCountingHits,
  stoppedRetrievingHits,
  resultsStats,
}: Summary): boolean {
  return Boolean(
    stillCounting ||
      stoppedCountingHits ||
      stoppedRetrievingHits ||
      resultsStats?.stoppedBecauseTooMany ||
      resultsStats?.status === "working",
  );
}

export const hasNext = (summary: Summary): boolean => summary.resultWindow?.hasNext ?? summary.windowHasNext ?? false;

/** The annotated field that BlackLab searches unless told otherwise. A parallel corpus has several. */
export const mainFieldOf = (info: CorpusInfo): string =>
  info.mainAnnotatedField || Object.keys(info.annotatedFields)[0];

/** The size of the main field. The corpus's own figure adds up all its fields. */
export function tokensIn(info: CorpusInfo): number {
  const sizeOf = ({ count, tokenCount }: Size): number | undefined => count?.tokens ?? tokenCount;
  return required(sizeOf(info.annotatedFields[mainFieldOf(info)]) ?? sizeOf(info));
}

/** A TypeError in reading an answer is reported as an answer of an unknown shape. */
export function required<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new TypeError("The answer lacks a value.");
  return value;
}

function faultIn(answer: unknown): Fault | undefined {
  const error = (answer as { error?: { code?: string; message?: string } }).error;
  return (
    error && {
      detail: `${error.code}: ${error.message}`,
      denied: error.code === "NOT_AUTHORIZED",
      permanent: error.code === "SEARCH_TIMED_OUT",
    }
  );
}

export function askBlackLab<Answer, Result>(
  { url, corpus, api }: Endpoint,
  path: string,
  { parameters, signal }: Partial<Pick<Call, "parameters" | "signal">>,
  read: (answer: Answer) => Result,
): Promise<Result> {
  const address = `${url}${api === 5 ? "/corpora" : ""}/${encodeURIComponent(corpus)}${path && `/${path}`}`;
  return fetchJson(
    {
      name: NAME,
      url: address,
      parameters: { outputformat: "json", api: String(api), ...parameters },
      signal,
      faultIn,
    },
    read,
  );
}

/** Reads every page. Each starts after the items received so far, as the server may send fewer than asked for. */
export async function allPages<Answer, Item>(
  endpoint: Endpoint,
  path: string,
  { parameters, signal }: Partial<Pick<Call, "parameters" | "signal">>,
  read: (answer: Answer) => { items: Item[]; more: boolean },
): Promise<Item[]> {
  const all: Item[] = [];
  for (let previous = ""; ; ) {
    const window = { first: String(all.length), number: String(PAGE) };
    const { items, more } = await askBlackLab(
      endpoint,
      path,
      { parameters: { ...parameters, ...window }, signal },
      read,
    );
    const page = JSON.stringify(items);
    if (page === previous || (more && items.length === 0)) {
      throw new OlimError(
        "engine_failed",
        `${NAME} at ${endpoint.url} does not go on to the next page of /${path}. Tell whoever runs it.`,
      );
    }
    all.push(...items);
    if (!more) return all;
    previous = page;
  }
}

/** The version of the API to speak: the server's default, or 4 if it has that and its default is older. */
export async function apiOf(url: string): Promise<Endpoint["api"]> {
  for (const version of [{}, { api: "4" }] as Record<string, string>[]) {
    const apiVersion = await fetchJson(
      { name: NAME, url: `${url}/`, parameters: { outputformat: "json", ...version }, faultIn },
      (answer: { apiVersion?: string }) => answer.apiVersion,
    );
    const major = Number.parseInt(apiVersion ?? "3", 10);
    if (major >= 4) return major === 4 ? 4 : 5;
  }
  throw new OlimError("engine_failed", `The server at ${url} does not have BlackLab's API 4 or 5. Check the address.`);
}
