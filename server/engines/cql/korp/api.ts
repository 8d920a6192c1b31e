import { OlimError } from "../../../../indexer/errors.js";
import type { RemoteCorpus } from "../concordancer.js";
import { type Call, type Fault, fetchJson } from "../http.js";

export const NAME = "Korp";

export interface KorpCorpus extends RemoteCorpus {
  /** The structural attribute that marks a document. Hits and their context stay within it. */
  structure: string;
}

export interface CorpusInfo {
  corpora: Record<string, { attrs: { p: string[]; s: string[] } }>;
  total_size: number;
}

export interface CountAnswer {
  /** A token attribute's value is an array, and a structure's is a string. */
  combined: { rows: { value: Record<string, string | string[] | null>; absolute: number }[] };
  count: number;
}

/** Korp reports every error under status 200. */
function faultIn(answer: unknown): Fault | undefined {
  const error = (answer as { ERROR?: { type?: string; value?: string } }).ERROR;
  return error && { detail: `${error.type}: ${error.value}`, denied: error.type === "KorpAuthorizationError" };
}

export function askKorp<Answer, Result>(
  { url, corpus }: Pick<RemoteCorpus, "url" | "corpus">,
  path: string,
  { parameters, signal }: Partial<Pick<Call, "parameters" | "signal">>,
  read: (answer: Answer) => Result,
): Promise<Result> {
  return fetchJson({ name: NAME, url: `${url}/${path}`, parameters: { corpus, ...parameters }, signal, faultIn }, read);
}

/** The structural attributes that all the corpora have. A query for any other gets no hits and no error. */
export function sharedAttributes({ corpora }: CorpusInfo): string[] {
  const [first, ...others] = Object.values(corpora).map(({ attrs }) => attrs);
  if (![first, ...others].every(({ p }) => p.includes("word"))) {
    throw new OlimError(
      "engine_failed",
      'The corpus has no attribute "word", which Olim searches. Choose another corpus.',
    );
  }
  return first.s.filter((name) => others.every(({ s }) => s.includes(name)));
}

/** CWB's mark for a missing value. Korp passes it on, except in a line's tokens, where it becomes null. */
export const UNDEFINED = "__UNDEF__";

export function valuesIn(attributes: string[], given: Record<string, unknown> = {}): string[] {
  return attributes.map((name) => (given[name] === UNDEFINED ? "" : String(given[name] ?? "")));
}
