/** The one path from a search to its hits, whatever the engine. */
import type { Document } from "../../indexer/store/documents.js";
import { formOf } from "../../indexer/text/fold.js";
import { requireCapability, unsupported } from "../engines/capabilities.js";
import type { Engine, HitSet } from "../engines/engine.js";
import { expand, type TextCondition } from "../query/expand.js";
import { filterDocuments } from "../query/filter.js";
import type { Plan } from "../query/plan.js";
import type { Search } from "../query/request.js";
import { starredSpans } from "../store/stars.js";
import { taggedSpans } from "../store/user-tags.js";
import type { SearchContext, SearchResult } from "./context.js";
import type { Snapshot } from "./corpus.js";
import { withoutDoubtful } from "./doubt.js";
import { withCollocate } from "./neighbourhoods.js";
import { damageNotices } from "./quality.js";
import { hasSpelling } from "./tags.js";

const collators = new Map<string, Intl.Collator>();

/** The language that most of the searched text is in decides the alphabetical order. */
function collatorFor({ catalogue, languages }: Snapshot, documents: Document[]): Intl.Collator {
  const words = new Map(languages.map(({ code }) => [code, 0]));
  for (const document of words.size > 1 ? documents : []) {
    const { code } = catalogue.languageOf(document);
    words.set(code, (words.get(code) ?? 0) + document.words);
  }
  const [[code] = ["en"]] = [...words].sort((a, b) => b[1] - a[1]);
  if (!collators.has(code)) collators.set(code, new Intl.Collator([code, "en"]));
  return collators.get(code) as Intl.Collator;
}

function refuseUnsupported(engine: Engine, search: Search): void {
  if (search.starred || search.tag.length > 0 || search.untagged) requireCapability(engine, "text");
  if (search.collocate !== undefined) requireCapability(engine, "collocates");
  if (search.sample !== undefined) requireCapability(engine, "sample");
  const { sorts } = engine.capabilities;
  if (!sorts.includes(search.sort))
    throw unsupported(engine.name, `sort by ${search.sort}`, `Sort by one of ${sorts.join(", ")}.`);
}

/** The engine's hits of a plan, less the doubtful ones if those are hidden. */
async function countedHits(context: SearchContext, plan: Plan, documents: Document[] | undefined): Promise<HitSet> {
  const hits = await context.snapshot.engine.search(plan, { documents, signal: context.signal });
  return context.search.hideDoubtful ? withoutDoubtful(context, hits) : hits;
}

/** Those of some documents that meet a condition of AND or NOT. */
async function documentsMeeting(
  context: SearchContext,
  condition: TextCondition,
  documents: Document[],
): Promise<Document[]> {
  if (condition.kind === "has") {
    const hits = await countedHits(context, condition.plan, documents);
    const warning = "The server did not find every hit, so it is not certain which texts have a word.";
    if (hits.partial && !context.notices.includes(warning)) context.notices.push(warning);
    const having = new Set((await hits.countByDocument()).map(({ document }) => document));
    return documents.filter((document) => having.has(document));
  }
  const first = await documentsMeeting(context, condition.left, documents);
  const both = new Set(await documentsMeeting(context, condition.right, first));
  return first.filter((document) => both.has(document) === (condition.kind === "and"));
}

/** A sample is drawn before the filters of a chart's cell and of the user's tags, so that each count opens its lines. */
async function findHits(context: SearchContext, plan: Plan): Promise<HitSet> {
  const { snapshot, search, expansion, documents } = context;
  const { sample, seed, spelling, collocate } = search;
  const population =
    sample === undefined
      ? documents
      : filterDocuments(snapshot.catalogue, { ...search, years: undefined, undated: false, cell: [] });

  const { condition } = expansion;
  const scope = condition
    ? await documentsMeeting(context, condition, population ?? snapshot.catalogue.documents)
    : population;

  let hits = await countedHits(context, plan, scope);
  if (search.starred) hits = await hits.filter({ kind: "spans", spans: starredSpans(snapshot), keep: true });
  if (sample !== undefined) hits = await hits.filter({ kind: "sample", size: sample, seed });
  if (sample !== undefined && documents) hits = await hits.filter({ kind: "documents", documents });
  if (search.tag.length > 0)
    hits = await hits.filter({ kind: "spans", spans: taggedSpans(snapshot, search.tag), keep: true });
  if (search.untagged) hits = await hits.filter({ kind: "spans", spans: taggedSpans(snapshot), keep: false });
  if (spelling !== undefined) hits = await hits.filter({ kind: "tags", keep: hasSpelling(expansion, spelling) });
  if (collocate !== undefined) hits = await withCollocate(context, hits, formOf(collocate));
  return hits;
}

export async function runSearch(snapshot: Snapshot, search: Search, signal?: AbortSignal): Promise<SearchResult> {
  refuseUnsupported(snapshot.engine, search);
  const expansion = await expand(snapshot, search);
  const notices = [...expansion.notices];
  const documents = filterDocuments(snapshot.catalogue, search, notices);
  const searched = documents ?? snapshot.catalogue.documents;
  notices.push(...damageNotices(searched));
  const collator = collatorFor(snapshot, searched);
  const order = { sort: search.sort, seed: search.seed, collator };
  const context = { snapshot, search, expansion, documents, order, notices, signal };

  const hits = await findHits(context, expansion.plan);
  const fullCounts = expansion.fullPlan && (await findHits(context, expansion.fullPlan)).countByTags();
  if (hits.partial) notices.push(hits.partial);
  return { ...context, hits, fullCounts };
}
