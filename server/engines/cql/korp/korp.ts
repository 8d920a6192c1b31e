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
  type KorpCorpus,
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

function constraint({ attributes }: KorpCorpus, among: NonNullable<PatternRequest["among"]>): string {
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

export function cqpFor(remote: KorpCorpus, { pattern, among }: PatternRequest): string {
  const dialect = {
    isOneOf: (spellings: string[]) => isOneOf("word", spellings),
    punctuation:
      alternations(remote.punctuation.map(escapedForPcre), STRING_BYTES)
        .map((string) => `word="${string}"`)
        .join(" | ") || undefined,
  };
  // The brackets keep Korp from rewriting the query for speed, which it does without regard to repeats.
  return withinLimit(NAME, `(${toCql(pattern, dialect)})${among ? ` :: ${constraint(remote, among)}` : ""}`);
}

/** Korp keeps no spaces, so they are put where they usually are. */
const spaced = (before: string | undefined, word: string): string =>
  before === undefined || /^[,.;:!?)\]]+$/.test(word) || /^[([]$/.test(before) ? word : ` ${word}`;

function lineIn(remote: KorpCorpus, { match, structs, tokens }: QueryAnswer["kwic"][number]): RemoteLine {
  // Context counted in words runs on into the next text.
  const opens = ({ structs: marks }: Token): boolean =>
    marks?.open?.some((mark) => mark === remote.structure || Object.hasOwn(Object(mark), remote.structure)) ?? false;
  const first = Math.max(0, tokens.slice(0, match.start + 1).findLastIndex(opens));
  const next = tokens.findIndex((token, at) => at >= match.end && opens(token));
  const words = tokens.map(({ word }) => word ?? UNDEFINED);
  const pieces = words.map((word, at) => spaced(at > first ? words[at - 1] : undefined, word));
  const hit = pieces.slice(match.start, match.end).join("");
  return {
    document: JSON.stringify(valuesIn(remote.attributes, structs)),
    at: match.position,
    tokens: words.slice(match.start, match.end),
    left: pieces.slice(first, match.start).join("") + (hit.startsWith(" ") ? " " : ""),
    hit: hit.trimStart(),
    right: pieces.slice(match.end, next < 0 ? undefined : next).join(""),
  };
}

export function korp(remote: KorpCorpus): Concordancer {
  const search = (request: PatternRequest): Record<string, string> => ({
    cqp: cqpFor(remote, request),
    default_within: remote.structure,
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
      show: remote.structure,
      ...(remote.attributes.length > 0 ? { show_struct: remote.attributes.join(",") } : {}),
      ...(sort === "text" ? {} : { sort: SORTS[sort] as string, random_seed: String(seed + 1) }),
    };
    try {
      return await askKorp(remote, "query", { parameters, signal }, ({ kwic, hits }: QueryAnswer) => ({
        lines: kwic.map((row) => lineIn(remote, row)),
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
    sorts: remote.corpus.includes(",") ? ["text"] : (Object.keys(SORTS) as Sort[]),
    keyOf: (values) => JSON.stringify(values),
    size: (signal) =>
      askKorp(remote, "corpus_info", { signal }, (info: CorpusInfo) => {
        const shared = sharedAttributes(info);
        const lost = [remote.structure, ...remote.attributes].find((name) => !shared.includes(name));
        if (lost)
          throw new OlimError("engine_failed", `${remote.corpus} no longer has "${lost}". Run "olim connect" again.`);
        return Number(info.total_size);
      }),
    count(request, byDocument) {
      const grouping =
        byDocument && remote.attributes.length > 0 ? { group_by_struct: remote.attributes.join(",") } : undefined;
      const parameters = { ...search(request), group_by: "word", ...grouping };
      return askKorp(remote, "count", { parameters, signal: request.signal }, ({ combined, count }: CountAnswer) => ({
        rows: combined.rows.map(({ value, absolute }) => ({
          text: (value.word as string[]).join(" "),
          document: JSON.stringify(valuesIn(remote.attributes, value)),
          hits: absolute,
        })),
        truncated: combined.rows.length < count,
      }));
    },
    page,
  };
}
