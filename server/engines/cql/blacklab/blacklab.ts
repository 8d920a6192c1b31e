import type { Sort } from "../../../query/plan.js";
import { type Concordancer, type PatternRequest, type RemoteLine, withinLimit } from "../concordancer.js";
import type { Pattern } from "../pattern.js";
import { alternations, toCql } from "../syntax.js";
import {
  allPages,
  askBlackLab,
  type BlackLabCorpus,
  hasNext,
  isTruncated,
  NAME,
  type Summary,
  tokensIn,
} from "./api.js";
import { filterFor } from "./filter.js";

/** Parallel arrays, by annotation. `punct[i]` stands before word `i`. */
type Part = Record<string, string[] | undefined>;

interface HitsAnswer {
  /** `before` and `after` are `left` and `right` in version 4. */
  hits: ({ docPid: string; start: number; match: Part } & Partial<
    Record<"before" | "after" | "left" | "right", Part>
  >)[];
}

interface GroupsAnswer {
  hitGroups: { size: number; properties: { name: string; value: string }[] }[];
  summary: Summary;
}

/** A much longer alternation overflows the stack of Lucene's parser. */
const STRING_BYTES = 1000;

/** "()" is the empty token, such as an empty <w/> gives. */
const escaped = (token: string): string => token.replace(/[|\\?*+()<>[\]{}."#@&~^$]/g, "\\$&") || "()";

export function bcqlFor({ annotation, punctuation, hasEmptyTokens }: BlackLabCorpus, pattern: Pattern): string {
  const isOneOf = (tokens: string[]): string =>
    alternations(tokens.map(escaped), STRING_BYTES)
      .map((string) => `${annotation}="(?-i)${string}"`)
      .join(" | ");
  // BlackLab groups a lone [] by a short cut that stops at its limit without saying so. Any other test avoids that.
  const nonWords = hasEmptyTokens || pattern.kind === "word" ? [...punctuation, ""] : punctuation;
  return withinLimit(NAME, toCql(pattern, { isOneOf, punctuation: isOneOf(nonWords) || undefined }));
}

function lineIn(annotation: string, hit: HitsAnswer["hits"][number]): RemoteLine {
  const pieces = (part: Part = {}): string[] =>
    (part[annotation] ?? []).flatMap((word, at) => [part.punct?.[at] ?? " ", word]);
  const [before, [opening, ...match]] = [pieces(hit.before ?? hit.left), pieces(hit.match)];
  return {
    document: String(hit.docPid),
    at: hit.start,
    tokens: (hit.match[annotation] as string[]).filter(Boolean),
    left: (before.slice(1).join("") + opening).trimStart(),
    hit: match.join(""),
    right: pieces(hit.after ?? hit.right).join(""),
  };
}

export function blackLab(remote: BlackLabCorpus): Concordancer {
  const { annotation, pidField } = remote;
  const document = pidField ? `field:${pidField}` : "docid";
  const sorts: Partial<Record<Sort, string>> = {
    text: "",
    hit: `hit:${annotation}:i,`,
    left: `before:${annotation}:i:5,`,
    right: `after:${annotation}:i:5,`,
  };
  const filters = new WeakMap<object, Promise<string>>();

  const search = async ({ pattern, among, signal }: PatternRequest): Promise<Record<string, string>> => {
    const parameters = { patt: bcqlFor(remote, pattern), waitfortotal: "true" };
    if (!among) return parameters;
    if (!filters.has(among)) filters.set(among, filterFor(remote, among, signal));
    return { ...parameters, filter: await (filters.get(among) as Promise<string>) };
  };

  return {
    name: NAME,
    sorts: Object.keys(sorts) as Sort[],
    keyOf: ([pid]) => pid,
    size: (signal) => askBlackLab(remote, "", { signal }, tokensIn),
    async count(request, byDocument) {
      const group = `hit:${annotation}:s${byDocument ? `,${document}` : ""}`;
      const parameters = { ...(await search(request)), group, sort: "identity" };
      let truncated = false;
      const rows = await allPages(
        remote,
        "hits",
        { parameters, signal: request.signal },
        ({ hitGroups, summary }: GroupsAnswer) => {
          truncated ||= isTruncated(summary);
          const items = hitGroups.map(({ properties, size }) => {
            const [words, inDocument] = [true, false].map((wanted) =>
              properties.find(({ name }) => name.startsWith("hit:") === wanted),
            );
            return { text: (words as { value: string }).value, document: inDocument?.value ?? "", hits: size };
          });
          return { items, more: hasNext(summary) };
        },
      );
      return { rows, truncated };
    },
    async page(request) {
      const { offset, limit, sort, context, signal } = request;
      const parameters = {
        ...(await search(request)),
        first: String(offset),
        number: String(limit),
        context: String(context),
        listvalues: `${annotation},punct`,
        // Pages fit together only if no two hits tie.
        sort: `${sorts[sort]}${document},hitposition`,
      };
      const lines = await askBlackLab(remote, "hits", { parameters, signal }, ({ hits }: HitsAnswer) =>
        hits.map((hit) => lineIn(annotation, hit)),
      );
      return { lines, span: lines.length };
    },
  };
}
