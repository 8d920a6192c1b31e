import type { Document } from "../../indexer/store/documents.js";
import { demandFor, isRemote } from "../engines/remote.js";
import { expand, languageIndexes } from "../query/expand.js";
import { filterDocuments } from "../query/filter.js";
import type { Search } from "../query/request.js";
import { localResults } from "../results/local.js";
import type { Results, SearchContext } from "../results/results.js";
import { contextReader } from "./context-reader.js";
import type { Snapshot } from "./corpus.js";

/** A search that has been run. Lines, counts, charts and exports are all drawn from its one set of hits. */
export interface SearchResult extends SearchContext {
  hits: Results;
}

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

export async function runSearch(snapshot: Snapshot, search: Search, signal?: AbortSignal): Promise<SearchResult> {
  const { catalogue, engine } = snapshot;
  if (isRemote(engine)) demandFor(engine, search);
  const expansion = await expand(snapshot, search);
  const notices = [...expansion.notices];
  const documents = filterDocuments(catalogue, search, notices);
  const reader = contextReader(snapshot, await languageIndexes(snapshot, true));
  const order = {
    sort: search.sort,
    seed: search.seed,
    collator: collatorFor(snapshot, documents ?? catalogue.documents),
  };
  const question = { snapshot, search, expansion, documents, order, reader, notices, signal };
  const hits = isRemote(engine) ? await engine.search(question) : localResults(question, engine);
  if (hits.partial) notices.push(hits.partial);
  return { ...question, hits };
}
