import type { Document } from "../../indexer/store/documents.js";
import { formOf } from "../../indexer/text/fold.js";
import type { Snapshot } from "../corpus.js";
import { ANY_WORD, type Hits, type Order, type Plan } from "../engines/engine.js";
import { type Expansion, expand, inLanguages, type Match, names } from "../query/expand.js";
import { chosenDocuments } from "../query/filter.js";
import { type Search, splitSpelling } from "../query/request.js";
import { lemmasNear } from "./collocates.js";
import { type Reader, readerOf } from "./reader.js";
import { starredStretches } from "./stars.js";

/** A search that has been run. Lines, counts, charts and exports are all drawn from its one set of hits. */
export interface Found {
  snapshot: Snapshot;
  search: Search;
  expansion: Expansion;
  /** The documents searched, if not all. */
  documents?: Document[];
  hits: Hits;
  /** The hits as they would be with every spelling ticked. */
  withUnticked(): Hits;
  order: Order;
  reader: Reader;
  notices: string[];
}

/** Below this, in its context, a form more likely is another word. */
const DOUBT = 0.5;

/** The matches of a hit, each with its position. A word that no query word names has no match. */
export function* matchesOf(
  { matches }: Expansion,
  start: number,
  tags: number[],
): Generator<{ match?: Match; position: number }> {
  let position = start;
  for (const tag of tags) {
    const match = tag === ANY_WORD ? undefined : matches[tag];
    yield { match, position };
    position += match?.form.width ?? 1;
  }
}

export function isDoubtful(
  { expansion, reader }: Pick<Found, "expansion" | "reader">,
  start: number,
  tags: number[],
): boolean {
  for (const { match, position } of matchesOf(expansion, start, tags)) {
    if (!match || match.certain) continue;
    const fitting = reader
      .inContext(match, position)
      .filter(({ modern }) => match.fitting.some((own) => own.modern === modern));
    if ((match.fitting.length > 0 ? fitting.reduce((sum, { p }) => sum + p, 0) : match.p) < DOUBT) return true;
  }
  return false;
}

/** The spelling of a whole hit: its query words' forms, with … for other words between them. */
export function spellingOf({ matches }: Expansion, tags: number[]): string {
  const forms = tags.map((tag) => (tag === ANY_WORD ? "…" : matches[tag].form.form));
  return forms.filter((form, at) => form !== "…" || forms[at - 1] !== "…").join(" ");
}

function hasSpelling(expansion: Expansion, spelling: string): (tags: number[]) => boolean {
  const known = new Map<number[], boolean>();
  const test = (tags: number[]): boolean => {
    if (splitSpelling(spelling).word === undefined) return spellingOf(expansion, tags) === formOf(spelling);
    return tags.some(
      (tag) => tag !== ANY_WORD && names([spelling], expansion.matches[tag].word, expansion.matches[tag].form.form),
    );
  };
  return (tags) => {
    if (!known.has(tags)) known.set(tags, test(tags));
    return known.get(tags) as boolean;
  };
}

function ticked({ plans, matches }: Expansion): Plan[] {
  return plans.map((plan) => ({
    ...plan,
    phrases: plan.phrases.map((phrase) => ({
      ...phrase,
      steps: phrase.steps.map((step) => ({ ...step, targets: step.targets?.filter(({ tag }) => !matches[tag].off) })),
    })),
  }));
}

/** The language that most of the searched text is in decides the alphabetical order. */
function collatorFor({ catalogue }: Snapshot, documents: Document[]): Intl.Collator {
  const words = new Map<string, number>();
  for (const document of documents) {
    const { code } = catalogue.languageOf(document);
    words.set(code, (words.get(code) ?? 0) + document.words);
  }
  return new Intl.Collator([...[...words].sort((a, b) => b[1] - a[1]).map(([code]) => code), "en"]);
}

export async function find(snapshot: Snapshot, search: Search): Promise<Found> {
  const { catalogue, engine } = snapshot;
  const expansion = await expand(snapshot, search);
  const notices = [...expansion.notices];
  const documents = chosenDocuments(catalogue, search, notices);
  const reader = readerOf(snapshot, await inLanguages(snapshot, true));

  const run = (plans: Plan[]): Hits => {
    // A sample is drawn before a chart's cell narrows it, so that the cell opens the lines that it counted.
    const sampledFrom =
      search.sample === undefined
        ? documents
        : chosenDocuments(catalogue, { ...search, years: undefined, undated: false, cell: [] });
    let hits = engine.find(plans, sampledFrom);
    if (search.hideDoubtful) hits = hits.filter((start, _, tags) => !isDoubtful({ expansion, reader }, start, tags));
    if (search.starred) {
      const starred = starredStretches(snapshot);
      hits = hits.filter((start, end) => starred.has(`${start} ${end}`));
    }
    if (search.sample !== undefined) {
      const chosen = new Set(documents ?? catalogue.documents);
      hits = hits.sample(search.sample, search.seed).filter((start) => chosen.has(catalogue.documentAt(start)));
    }
    if (search.spelling !== undefined) {
      const fits = hasSpelling(expansion, search.spelling);
      hits = hits.filter((_start, _end, tags) => fits(tags));
    }
    if (search.collocate === undefined) return hits;
    const [near, lemma] = [lemmasNear(snapshot, reader, search.window), formOf(search.collocate)];
    return hits.filter((start, end) => near(start, end).has(lemma));
  };

  const hits = run(ticked(expansion));
  const withUnticked = (): Hits => (expansion.matches.some(({ off }) => off) ? run(expansion.plans) : hits);
  const order = {
    sort: search.sort,
    seed: search.seed,
    collator: collatorFor(snapshot, documents ?? catalogue.documents),
  };
  return { snapshot, search, expansion, documents, hits, withUnticked, order, reader, notices };
}
