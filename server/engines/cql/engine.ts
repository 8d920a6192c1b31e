import { formatNumber } from "../../../indexer/build/report.js";
import { OlimError } from "../../../indexer/errors.js";
import { type Db, sql } from "../../../indexer/store/database.js";
import type { Document } from "../../../indexer/store/documents.js";
import type { Results, SearchContext, TagCount } from "../../results/results.js";
import { doubtfulOutOfContext, hasSpelling, ticked } from "../../search/tags.js";
import type { Catalogue } from "../../store/catalogue.js";
import type { Plan } from "../engine.js";
import { type RemoteEngine, unsupported } from "../remote.js";
import type { AttributeValues, Concordancer, PatternRequest, Site } from "./concordancer.js";
import { lineOf, missingLine } from "./line.js";
import { anyOfRuns, patternOf, type TokensOfTerm } from "./pattern.js";
import { type Trace, tagsOf, tracer } from "./trace.js";

const PAGE = 1000;

interface Connection {
  db: Db;
  site: Site;
  server: Concordancer;
  valuesOf: Map<Document, AttributeValues>;
  byKey: Map<string, Document>;
}

/** A request, and what it found. With nothing to ask for, there is no request. */
interface Counted {
  request?: PatternRequest;
  byTags: TagCount[];
  truncated: boolean;
  trace(text: string): Trace;
}

function outOfDate({ server, site }: Connection): OlimError {
  const cause = `The corpus ${site.corpus} on ${server.name} has changed since Olim read its words, so hits could be missed`;
  return new OlimError("engine_failed", `${cause}. Run "olim connect" again; your corrections are kept.`);
}

function speltIn(db: Db): TokensOfTerm {
  const select = sql<{ token: string }>(db, "SELECT token FROM tokens WHERE form = ?");
  return ({ form, printed }) =>
    select
      .all(form)
      .map(({ token }) => token.split("\t"))
      .filter(([first]) => printed?.(first) ?? true);
}

async function counted(connection: Connection, question: SearchContext, [plan]: Plan[]): Promise<Counted> {
  const { db, server, site, valuesOf } = connection;
  const { search, expansion, documents, signal } = question;
  const spelt = speltIn(db);
  const follow = tracer(plan.phrases[0], spelt, new Set(site.punctuation));
  const trace = (text: string): Trace => {
    const found = follow(text);
    if (found) return found;
    throw new OlimError(
      "engine_failed",
      `${server.name} found "${text.slice(0, 80)}", which was not asked for. Run "olim connect" again.`,
    );
  };
  const pattern = patternOf(plan.phrases[0], spelt);
  if (!pattern || documents?.length === 0) return { byTags: [], truncated: false, trace };

  const among =
    documents && documents.length < valuesOf.size
      ? { chosen: documents.map((document) => valuesOf.get(document) as AttributeValues), all: [...valuesOf.values()] }
      : undefined;
  const { rows, truncated } = await server.count({ pattern, among, signal }, false);
  const fits = search.spelling === undefined ? () => true : hasSpelling(expansion, search.spelling);
  const kept = rows
    .map(({ text, hits }) => ({ text, hits, tags: tagsOf(trace(text)) }))
    .filter(({ tags }) => fits(tags) && !(search.hideDoubtful && doubtfulOutOfContext(expansion, tags)));
  // The server has no tags to narrow by, so it is asked for the very tokens of the hits that are kept.
  const narrowed =
    kept.length < rows.length
      ? anyOfRuns(kept.map(({ text }) => trace(text).flatMap(({ tokens }) => tokens)))
      : pattern;
  return {
    request: kept.length > 0 ? { pattern: narrowed, among, signal } : undefined,
    byTags: kept,
    truncated,
    trace,
  };
}

async function resultsOf(connection: Connection, question: SearchContext): Promise<Results> {
  const { server, site } = connection;
  const { expansion, search } = question;
  const { request, byTags, truncated, trace } = await counted(connection, question, ticked(expansion));
  const unticked = expansion.matches.some(({ unticked: off }) => off)
    ? (await counted(connection, question, expansion.plans)).byTags
    : byTags;
  const total = byTags.reduce((sum, { hits }) => sum + hits, 0);
  const stopped = `${server.name} stopped at its limit, so this result is partial: there are more than these ${formatNumber(total)} hits. Narrow the search.`;
  const documentOf = (key: string): Document => {
    const document = connection.byKey.get(key);
    if (!document) throw outOfDate(connection);
    return document;
  };
  const lacking = (what: string) => () => Promise.reject(unsupported(server.name, what));

  return {
    total,
    partial: [truncated && stopped, site.partial].filter(Boolean).join(" ") || undefined,
    byTags: () => byTags,
    untickedByTags: () => unticked,
    async cells() {
      const rows = request ? (await server.count(request, true)).rows : [];
      if (!truncated && rows.reduce((sum, { hits }) => sum + hits, 0) !== total) {
        throw new OlimError(
          "engine_failed",
          `${server.name} did not count all the hits text by text. Narrow the search.`,
        );
      }
      const tags = new Map([...new Set(rows.map(({ text }) => text))].map((text) => [text, tagsOf(trace(text))]));
      return rows.map(({ text, document, hits }) => ({
        document: documentOf(document),
        tags: tags.get(text) as number[],
        hits,
      }));
    },
    async *lines(from, most, style) {
      const end = Math.min(from + most, total);
      const shown = { sort: search.sort, seed: search.seed, context: style?.context ?? search.context };
      for (let offset = from; request && offset < end; ) {
        const { lines, span } = await server.page({
          ...request,
          ...shown,
          offset,
          limit: Math.min(PAGE, end - offset),
        });
        if (span <= 0) {
          throw new OlimError(
            "engine_failed",
            `${server.name} counted ${total} hits, but sent only ${offset}. Narrow the search.`,
          );
        }
        yield [
          ...lines.map((line) => lineOf(question, line, documentOf(line.document), trace(line.tokens.join(" ")))),
          ...Array.from({ length: span - lines.length }, () => missingLine(server.name)),
        ];
        offset += span;
      }
    },
    collocates: lacking("count collocates"),
    within: lacking("show the running text"),
    around: lacking("show the running text"),
  };
}

export function concordancerEngine(
  { db, catalogue }: { db: Db; catalogue: Catalogue },
  site: Site,
  server: Concordancer,
): RemoteEngine {
  const members = new Map(
    sql<{ id: number; member: string }>(db, "SELECT id, member FROM documents")
      .all()
      .map(({ id, member }) => [id, member]),
  );
  const valuesOf = new Map(
    catalogue.documents.map((document): [Document, AttributeValues] => [
      document,
      JSON.parse(members.get(document.id) as string),
    ]),
  );
  const byKey = new Map([...valuesOf].map(([document, values]) => [server.keyOf(values), document]));
  const connection = { db, site, server, valuesOf, byKey };
  const noText = (): never => {
    throw unsupported(server.name, "show or star the running text");
  };
  return {
    name: server.name,
    can: {
      read: false,
      correctPlaces: false,
      collocates: false,
      sample: false,
      changeTexts: false,
      sorts: server.sorts,
    },
    text: { formAt: noText, spelling: noText, wordAt: noText, gapBefore: noText, between: noText, reach: noText },
    fetchText: async () => noText(),
    async search(question) {
      if (question.expansion.plans[0].phrases.length > 1) {
        throw unsupported(server.name, "search with NEAR as Olim counts it", "Put a * for each word between instead.");
      }
      if ((await server.size(question.signal)) !== site.tokens) throw outOfDate(connection);
      return resultsOf(connection, question);
    },
  };
}
