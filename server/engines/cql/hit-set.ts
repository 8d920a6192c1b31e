import { OlimError } from "../../../indexer/errors.js";
import type { Document } from "../../../indexer/store/documents.js";
import { lacking } from "../capabilities.js";
import { type Hit, type HitSet, type Snippet, sumOfHits, UNSENT_HIT } from "../engine.js";
import type { Concordancer, Counts, PatternRequest, RemoteCorpus, RemoteLine } from "./concordancer.js";
import { anyOfRuns } from "./pattern.js";
import { type Trace, tagsOf } from "./trace.js";

const PAGE = 1000;

export interface Connection {
  remote: RemoteCorpus;
  server: Concordancer;
  /** By the server's key. */
  documentOf(key: string): Document;
  trace(text: string): Trace;
}

function wordsOf(trace: Trace): Snippet["words"] {
  const words: Snippet["words"] = [];
  let punctuation = "";
  for (const { tag, tokens } of trace) {
    if (tag !== undefined) words.push({ gap: words.length > 0 ? `${punctuation} ` : "", printed: tokens.join(" ") });
    punctuation = tag === undefined ? punctuation + tokens.join(" ") : "";
  }
  return words;
}

function hitOf({ documentOf, trace }: Connection, { document, at, tokens, left, hit, right }: RemoteLine): Hit {
  const [{ start, end }, traced] = [documentOf(document), trace(tokens.join(" "))];
  return {
    start,
    end,
    tags: tagsOf(traced),
    snippet: { left, hit, right, at, width: tokens.length, words: wordsOf(traced) },
  };
}

/** The hits of a request, which the server has counted. With no request there are none. */
export function hitSetOf(
  connection: Connection,
  request: PatternRequest | undefined,
  { rows, truncated }: Counts,
): HitSet {
  const { server, remote, trace, documentOf } = connection;
  const counts = rows.map((row) => ({ ...row, tags: tagsOf(trace(row.text)) }));
  const total = sumOfHits(counts);
  const failure = (what: string): OlimError =>
    new OlimError("engine_failed", `${server.name} ${what}. Narrow the search.`);
  const stopped = `${server.name} stopped at its limit, so this result is partial: there are more than these ${total.toLocaleString("en")} hits. Narrow the search.`;

  return {
    total,
    partial: [truncated && stopped, remote.partial].filter(Boolean).join(" ") || undefined,
    countByTags: () => counts,
    async countByDocument() {
      const tagsByText = new Map(counts.map(({ text, tags }) => [text, tags]));
      const byDocument = (request ? (await server.count(request, true)).rows : []).map(({ text, document, hits }) => ({
        document: documentOf(document),
        tags: tagsByText.get(text) ?? tagsOf(trace(text)),
        hits,
      }));
      if (!truncated && sumOfHits(byDocument) !== total) throw failure("did not count all the hits text by text");
      return byDocument;
    },
    async filter(filter) {
      if (filter.kind !== "tags") throw lacking(server.name, filter.kind === "sample" ? "sample" : "text");
      const kept = counts.filter(({ tags }) => filter.keep(tags));
      if (kept.length === counts.length) return this;
      // The server has no tags to filter by, so it is asked for the very tokens of the hits that are kept.
      const runs = kept.map(({ text }) => trace(text).flatMap(({ tokens }) => tokens));
      const narrowed = kept.length > 0 ? { ...request, pattern: anyOfRuns(runs) } : undefined;
      return hitSetOf(connection, narrowed, { rows: kept, truncated });
    },
    async *page({ sort, seed }, { offset: first, limit, context = 0 }) {
      const end = Math.min(first + limit, total);
      for (let offset = first; request && offset < end; ) {
        const { lines, span } = await server.page({
          ...request,
          sort,
          seed,
          context,
          offset,
          limit: Math.min(PAGE, end - offset),
        });
        if (span <= 0) throw failure(`counted ${total} hits, but sent only ${offset}`);
        yield [
          ...lines.map((line) => hitOf(connection, line)),
          ...Array<Hit>(Math.max(0, span - lines.length)).fill(UNSENT_HIT),
        ];
        offset += span;
      }
    },
  };
}
