import { OlimError } from "../../../../indexer/errors.js";
import type { Sort } from "../../../query/plan.js";
import {
  type Concordancer,
  type LinesRequest,
  type PatternRequest,
  type RemoteLine,
  withinLimit,
} from "../concordancer.js";
import { type Condition, conditionsFor } from "../conditions.js";
import { Refusal } from "../http.js";
import { alternations, escapedForPcre, toCql } from "../syntax.js";
import {
  askKorp,
  type CorpusInfo,
  type CountAnswer,
  type KorpSite,
  NAME,
  sharedAttributes,
  UNDEFINED,
  valuesIn,
} from "./api.js";

interface Token {
  word: string | null;
  structs?: { open?: (string | object)[]; close?: string[] };
}

interface QueryAnswer {
  kwic: {
    match: { position: number; start: number; end: number };
    structs?: Record<string, string | null>;
    tokens: Token[];
  }[];
  hits: number;
}

/** CWB's stated limit for a string is 4,096 bytes. */
const STRING_BYTES = 3900;
/** CQP looks a plain string up, but runs a regular expression over its whole word list. */
const MAX_PLAIN_STRINGS = 200;
const SORTS: Partial<Record<Sort, string>> = {
  text: "",
  hit: "keyword",
  left: "left",
  right: "right",
  random: "random",
};

function isOneOf(attribute: string, values: string[]): string {
  const escaped = values.map(escapedForPcre);
  const strings = values.length > MAX_PLAIN_STRINGS ? alternations(escaped, STRING_BYTES) : escaped;
  return strings.map((string) => `${attribute}="${string}"`).join(" | ");
}

function constraint({ attributes }: KorpSite, among: NonNullable<PatternRequest["among"]>): string {
  const holds = ({ attribute, values }: Condition): string => {
    const name = `match.${attributes[attribute]}`;
    return values.includes("") ? `(${isOneOf(name, [...values, UNDEFINED])} | !${name})` : `(${isOneOf(name, values)})`;
  };
  const exact = conditionsFor(among, [...attributes.keys()]);
  const ways = exact
    ? [exact]
    : among.chosen.map((values) => values.map((value, attribute) => ({ attribute, values: [value] })));
  return ways.map((conditions) => `(${conditions.map(holds).join(" & ")})`).join(" | ");
}

export function cqpFor(site: KorpSite, { pattern, among }: PatternRequest): string {
  const dialect = {
    isOneOf: (spellings: string[]) => isOneOf("word", spellings),
    punctuation:
      alternations(site.punctuation.map(escapedForPcre), STRING_BYTES)
        .map((string) => `word="${string}"`)
        .join(" | ") || undefined,
  };
  // The brackets keep Korp from rewriting the query for speed, which it does without regard to repeats.
  return withinLimit(NAME, `(${toCql(pattern, dialect)})${among ? ` :: ${constraint(site, among)}` : ""}`);
}

/** Korp keeps no spaces, so they are put where they usually are. */
const spaced = (before: string | undefined, word: string): string =>
  before === undefined || /^[,.;:!?)\]]+$/.test(word) || /^[([]$/.test(before) ? word : ` ${word}`;

function lineIn(site: KorpSite, { match, structs, tokens }: QueryAnswer["kwic"][number]): RemoteLine {
  // Context counted in words runs on into the next text.
  const opens = ({ structs: marks }: Token): boolean =>
    marks?.open?.some((mark) => mark === site.structure || Object.hasOwn(Object(mark), site.structure)) ?? false;
  const first = Math.max(0, tokens.slice(0, match.start + 1).findLastIndex(opens));
  const next = tokens.findIndex((token, at) => at >= match.end && opens(token));
  const words = tokens.map(({ word }) => word ?? UNDEFINED);
  const pieces = words.map((word, at) => spaced(at > first ? words[at - 1] : undefined, word));
  const hit = pieces.slice(match.start, match.end).join("");
  return {
    document: JSON.stringify(valuesIn(site.attributes, structs)),
    at: match.position,
    tokens: words.slice(match.start, match.end),
    left: pieces.slice(first, match.start).join("") + (hit.startsWith(" ") ? " " : ""),
    hit: hit.trimStart(),
    right: pieces.slice(match.end, next < 0 ? undefined : next).join(""),
  };
}

export function korp(site: KorpSite): Concordancer {
  const search = (request: PatternRequest): Record<string, string> => ({
    cqp: cqpFor(site, request),
    default_within: site.structure,
  });
  let maxRows = Number.POSITIVE_INFINITY;

  const page = async (request: LinesRequest): ReturnType<Concordancer["page"]> => {
    const { offset, sort, seed, context, signal } = request;
    const limit = Math.min(request.limit, maxRows);
    const parameters = {
      ...search(request),
      start: String(offset),
      end: String(offset + limit - 1),
      default_context: `${context} words`,
      // A second token attribute would corrupt the words that hold a slash.
      show: site.structure,
      ...(site.attributes.length > 0 ? { show_struct: site.attributes.join(",") } : {}),
      ...(sort === "text" ? {} : { sort: SORTS[sort] as string, random_seed: String(seed + 1) }),
    };
    try {
      return await askKorp(site, "query", { parameters, signal }, ({ kwic, hits }: QueryAnswer) => ({
        lines: kwic.map((row) => lineIn(site, row)),
        span: Math.min(limit, hits - offset),
      }));
    } catch (error) {
      // This is how Korp says that a page is longer than it allows.
      if (!(error instanceof Refusal && error.message.includes("KWIC rows") && limit > 1)) throw error;
      maxRows = Math.ceil(limit / 2);
      return page(request);
    }
  };

  return {
    name: NAME,
    // Korp sorts each corpus apart.
    sorts: site.corpus.includes(",") ? ["text"] : (Object.keys(SORTS) as Sort[]),
    keyOf: (values) => JSON.stringify(values),
    size: (signal) =>
      askKorp(site, "corpus_info", { signal }, (info: CorpusInfo) => {
        const shared = sharedAttributes(info);
        const lost = [site.structure, ...site.attributes].find((name) => !shared.includes(name));
        if (lost)
          throw new OlimError("engine_failed", `${site.corpus} no longer has "${lost}". Run "olim connect" again.`);
        return Number(info.total_size);
      }),
    count(request, byDocument) {
      const grouping =
        byDocument && site.attributes.length > 0 ? { group_by_struct: site.attributes.join(",") } : undefined;
      const parameters = { ...search(request), group_by: "word", ...grouping };
      return askKorp(site, "count", { parameters, signal: request.signal }, ({ combined, count }: CountAnswer) => ({
        rows: combined.rows.map(({ value, absolute }) => ({
          text: (value.word as string[]).join(" "),
          document: JSON.stringify(valuesIn(site.attributes, value)),
          hits: absolute,
        })),
        truncated: combined.rows.length < count,
      }));
    },
    page,
  };
}
