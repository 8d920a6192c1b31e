import { OlimError } from "../../../indexer/errors.js";
import type { Sort } from "../../query/plan.js";
import type { Pattern } from "./pattern.js";

/** A document on the server: its value for each of the corpus's `attributes`. */
export type AttributeValues = string[];

/** Where a corpus is, and what its inventory says of it. This is what an index stores. */
export interface RemoteCorpus {
  url: string;
  corpus: string;
  /** The server's names for what is known of each document. */
  attributes: string[];
  tokens: number;
  /** The tokens that hold no word. */
  punctuation: string[];
  /** Why every search may miss hits, if it may. */
  partial?: string;
}

export interface Inventory<Remote extends RemoteCorpus> {
  remote: Remote;
  /** With each attribute's name as a field, and which of them names a document, if one does. */
  fields: string[];
  identifier?: string;
  documents: { values: AttributeValues; tokens: number }[];
  /** Every token, with its count. */
  words: Map<string, number>;
  remarks: string[];
}

export interface PatternRequest {
  pattern: Pattern;
  /** Only in these, if given. `all` are the corpus's documents. */
  among?: { chosen: AttributeValues[]; all: AttributeValues[] };
  signal?: AbortSignal;
}

export interface Counts {
  /** `text` is a hit's tokens with spaces between. A token may hold a space too. */
  rows: { text: string; document: string; hits: number }[];
  /** The server stopped before it had found them all. */
  truncated: boolean;
}

export interface RemoteLine {
  document: string;
  at: number;
  tokens: string[];
  left: string;
  hit: string;
  right: string;
}

export interface LinesRequest extends PatternRequest {
  sort: Sort;
  seed: number;
  context: number;
  offset: number;
  limit: number;
}

/** A corpus on a Korp or BlackLab server. It knows nothing of spelling. */
export interface Concordancer {
  name: string;
  sorts: readonly Sort[];
  /** What `Counts` and lines call the document with these values. */
  keyOf(values: AttributeValues): string;
  /** How many tokens the corpus now has. */
  size(signal?: AbortSignal): Promise<number>;
  count(request: PatternRequest, byDocument: boolean): Promise<Counts>;
  /** `span` is how many hits the page covers: fewer than asked for if the server caps it, and more than it has lines if it drops some. */
  page(request: LinesRequest): Promise<{ lines: RemoteLine[]; span: number }>;
}

/** Servers commonly refuse a form of half a megabyte. */
const MAX_QUERY_LENGTH = 450_000;

export function withinLimit(name: string, query: string): string {
  if (encodeURIComponent(query).length <= MAX_QUERY_LENGTH) return query;
  const cause = `The search stands for too many spellings or texts to send to ${name}`;
  throw new OlimError("over_limit", `${cause}. Give the pattern more letters, or choose texts by fewer values.`);
}

/** Of the fields that a corpus has, those that the user asks for; by default all. */
export function chosenFields(fields: string[], asked?: string[]): string[] {
  const unknown = asked?.find((name) => !fields.includes(name));
  if (unknown === undefined) return fields.filter((name) => asked?.includes(name) ?? true);
  throw new OlimError("bad_option", `The corpus has no field "${unknown}". It has: ${fields.join(", ")}.`);
}

export function outOfDate({ name }: Concordancer, { corpus }: RemoteCorpus): OlimError {
  const cause = `The corpus ${corpus} on ${name} has changed since Olim read its words, so hits could be missed`;
  return new OlimError("engine_failed", `${cause}. Run "olim connect" again; your corrections are kept.`);
}
