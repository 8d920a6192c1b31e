import type { Attachment } from "../../../indexer/clickhouse/client.js";
import { table } from "../../../indexer/clickhouse/cluster.js";
import type { Document } from "../../../indexer/store/documents.js";
import { piecesOf } from "../../../indexer/text/tokenise.js";
import { starredSpans } from "../../annotations/stars.js";
import { filterDocuments } from "../../query/filter.js";
import type { SearchContext, TagCount } from "../../results/results.js";
import { doubtfulOutOfContext, hasSpelling } from "../../search/tags.js";
import type { Plan } from "../engine.js";
import { H } from "./combine.js";
import { type Finder, findPlans, needsPrints, withinLimit } from "./compile.js";
import { randomKey } from "./order.js";
import type { ShardQuery, Shards } from "./shards.js";
import type { ShardText } from "./text.js";

export interface Searcher extends ShardText, Pick<Finder, "held"> {
  shards: Shards;
}

/** The query for a search's hits. One with no documents asks no shard, and so has no hit. */
export type Selection = ShardQuery;

function narrowed(hits: Selection, condition: string, attached?: Record<string, Attachment>): Selection {
  return {
    ...hits,
    sql: `SELECT doc, h FROM (${hits.sql}) WHERE ${condition}`,
    attached: { ...hits.attached, ...attached },
  };
}

export async function countByTags(shards: Shards, hits: Selection): Promise<TagCount[]> {
  const sums = new Map<string, TagCount>();
  const sql = `SELECT ${H.tags} AS tags, count() FROM (${hits.sql}) GROUP BY tags`;
  for (const [tags, count] of await shards.gather({ ...hits, sql })) {
    sums.set(String(tags), { tags, hits: count + (sums.get(String(tags))?.hits ?? 0) });
  }
  return [...sums.values()];
}

async function withTags(
  shards: Shards,
  hits: Selection,
  name: string,
  keep: (tags: number[]) => boolean,
): Promise<Selection> {
  const rows = (await countByTags(shards, hits)).filter(({ tags }) => keep(tags)).map(({ tags }) => [`[${tags}]`]);
  return narrowed(hits, `toString(${H.tags}) IN (SELECT tags FROM ${name})`, {
    [name]: { columns: "tags String", rows },
  });
}

function onlyStarred({ snapshot }: SearchContext, hits: Selection): Selection {
  const rows = [...starredSpans(snapshot).keys()].map((span) => span.split(" "));
  const span = `(toUInt64(doc + ${H.start}), toUInt64(doc + ${H.end}))`;
  return narrowed(hits, `${span} IN (SELECT s, e FROM stars)`, { stars: { columns: "s UInt64, e UInt64", rows } });
}

/** The `size` hits that come first in the random order. */
async function sampled(shards: Shards, hits: Selection, size: number, seed: number): Promise<Selection> {
  const sql = `SELECT ${randomKey(seed)} AS lot, 0 FROM (${hits.sql}) ORDER BY lot LIMIT ${size}`;
  let left = size;
  for await (const [last] of shards.merge({ ...hits, sql }))
    if (--left === 0) return narrowed(hits, `${randomKey(seed)} <= ${last}`);
  return hits;
}

async function printsIn(
  { shards, printed }: Searcher,
  plans: Plan[],
  scope: Omit<ShardQuery, "sql">,
): Promise<Finder["printsOf"]> {
  const steps = plans.flatMap(({ phrases }) => phrases.flatMap((phrase) => phrase.transitions.filter(needsPrints)));
  const prints = new Map(steps.flatMap(({ terms = [] }) => terms.map(({ form }) => [form, new Set<number>()])));
  if (prints.size > 0) {
    const rows = await shards.gather({
      ...scope,
      sql: `SELECT DISTINCT form, intDiv(print, 2) FROM ${table(shards.cluster, "words")}
        WHERE form IN (SELECT form FROM forms) AND doc IN (SELECT doc FROM documents)`,
      attached: { forms: { columns: "form UInt32", rows: [...prints.keys()].map((form) => [form]) } },
    });
    for (const [form, print] of rows) prints.get(form)?.add(print);
  }
  return (form) =>
    [...(prints.get(form) ?? [])].map((print) => ({ print, word: piecesOf(printed(form, print)).join("") }));
}

/** Applies a search's settings in the same order as the SQLite engine does. */
export async function select(searcher: Searcher, question: SearchContext, plans: Plan[]): Promise<Selection> {
  const { shards } = searcher;
  const { snapshot, search, expansion, signal } = question;
  const inTextOrder = (documents?: Document[]): Document[] => {
    const chosen = new Set(documents);
    return snapshot.catalogue.inTextOrder.filter((document) => !documents || chosen.has(document));
  };
  const sampledFrom =
    search.sample === undefined
      ? question.documents
      : filterDocuments(snapshot.catalogue, { ...search, years: undefined, undated: false, cell: [] });
  const scope = { documents: inTextOrder(sampledFrom), signal };
  const { list, terms } = findPlans(
    {
      words: table(shards.cluster, "words"),
      countOf: ({ tag }) => expansion.matches[tag].form.count,
      printsOf: await printsIn(searcher, plans, scope),
      held: searcher.held,
    },
    plans,
  );
  if (!list) return { sql: "", documents: [] };

  let hits: Selection = { ...scope, sql: withinLimit(list.sql), attached: { terms } };
  if (search.hideDoubtful)
    hits = await withTags(shards, hits, "sure", (tags) => !doubtfulOutOfContext(expansion, tags));
  if (search.starred) hits = onlyStarred(question, hits);
  if (search.sample !== undefined) {
    hits = { ...(await sampled(shards, hits, search.sample, search.seed)), documents: inTextOrder(question.documents) };
  }
  return search.spelling === undefined
    ? hits
    : withTags(shards, hits, "spelt", hasSpelling(expansion, search.spelling));
}
