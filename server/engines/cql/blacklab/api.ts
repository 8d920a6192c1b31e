import { OlimError } from "../../../../indexer/errors.js";
import type { Site } from "../concordancer.js";
import { type Call, type Fault, reading } from "../http.js";

export const NAME = "BlackLab";
/** BlackLab's usual cap on a page. A server with a lower one sends fewer. */
export const PAGE = 3000;

export interface BlackLabSite extends Site {
  api: 4 | 5;
  annotation: string;
  /** The field that identifies a document. Without one, Lucene's own number does, and cannot be filtered by. */
  pidField?: string;
  /** How each attribute's values are written in a filter; null if a filter would not tell them apart. */
  filters: ("text" | "number" | null)[];
}

type Place = Pick<BlackLabSite, "url" | "corpus" | "api">;

export interface CorpusInfo {
  mainAnnotatedField?: string;
  annotatedFields: Record<string, { mainAnnotation: string; annotations: Record<string, { sensitivity: string }> }>;
  metadataFields: Record<string, { type: string }>;
  /** In version 5. */
  pidField?: string;
  count?: { tokens: number };
  /** In version 4. */
  fieldInfo?: { pidField?: string };
  tokenCount?: number;
}

/** Version 4 has these at the top, and version 5 has the same under `resultsStats` and `resultWindow`. */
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

export const tokensIn = (info: CorpusInfo): number => (info.count?.tokens ?? (info.tokenCount as number)).valueOf();

function faultIn(answer: unknown): Fault | undefined {
  const error = (answer as { error?: { code?: string; message?: string } }).error;
  return (
    error && {
      said: `${error.code}: ${error.message}`,
      denied: error.code === "NOT_AUTHORIZED",
      lasting: error.code === "SEARCH_TIMED_OUT",
    }
  );
}

export function askBlackLab<Answer, Result>(
  { url, corpus, api }: Place,
  path: string,
  { parameters, signal }: Partial<Pick<Call, "parameters" | "signal">>,
  read: (answer: Answer) => Result,
): Promise<Result> {
  const address = `${url}${api === 5 ? "/corpora" : ""}/${encodeURIComponent(corpus)}${path && `/${path}`}`;
  return reading(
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

/** Asks for page after page. Each begins where the last really ended, as the server may send fewer than asked for. */
export async function allPages<Answer, Item>(
  place: Place,
  path: string,
  { parameters, signal }: Partial<Pick<Call, "parameters" | "signal">>,
  read: (answer: Answer) => { items: Item[]; more: boolean },
): Promise<Item[]> {
  const all: Item[] = [];
  for (let previous = ""; ; ) {
    const window = { first: String(all.length), number: String(PAGE) };
    const { items, more } = await askBlackLab(place, path, { parameters: { ...parameters, ...window }, signal }, read);
    const page = JSON.stringify(items);
    if (page === previous || (more && items.length === 0)) {
      throw new OlimError(
        "engine_failed",
        `${NAME} at ${place.url} does not go on to the next page of /${path}. Tell whoever runs it.`,
      );
    }
    all.push(...items);
    if (!more) return all;
    previous = page;
  }
}

export function apiOf(url: string): Promise<Place["api"]> {
  type ServerInfo = { apiVersion?: string; blacklabResponse?: ServerInfo; corpora?: object; indices?: object };
  return reading(
    { name: NAME, url: `${url}/`, parameters: { outputformat: "json" }, faultIn },
    (answer: ServerInfo) => {
      const { apiVersion, indices } = answer.blacklabResponse ?? answer;
      const major = Number.parseInt(apiVersion ?? "3", 10);
      if (major < 4)
        throw new OlimError(
          "engine_failed",
          `The server at ${url} does not have BlackLab's API 4 or 5. Check the address.`,
        );
      // Only version 4 still calls its corpora indices.
      return major === 4 || (Number.isNaN(major) && indices) ? 4 : 5;
    },
  );
}
