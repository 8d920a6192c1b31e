import type { Document } from "../../../indexer/store/documents.js";
import { firstAtLeast } from "../../../indexer/store/positions.js";
import type { Stretch } from "../../../indexer/store/postings.js";
import type { Cell, Hit, Hits, Order, Plan, Target } from "../engine.js";
import { outermost, union, within } from "./combine.js";
import { type Finder, runsOf } from "./finder.js";
import type { HitList } from "./list.js";
import { listHits } from "./list-hits.js";
import { listOf, occurrences } from "./occurrences.js";
import { inDocumentOrder } from "./order.js";

/** A form of one word, less the occurrences that are not hits of their own. */
interface Source {
  form: number;
  path: number;
  except: number[];
}

/** Skipping through a form's positions costs about as much as unpacking this many of them. */
const COST_OF_A_SKIP = 12;
const MOST_IN_A_WINDOW = 1 << 16;

/** The targets of a query that is one word, in however many spellings and languages. */
export function targetsOfOneWord(plans: Plan[]): Target[] | undefined {
  const phrases = plans.flatMap((plan) => (plan.phrases.length === 1 ? plan.phrases : [undefined]));
  const isOneWord = phrases.every(
    (phrase) =>
      phrase &&
      phrase.end > 0 &&
      phrase.before + phrase.after === 0 &&
      phrase.steps.every(
        ({ from, to, targets }) => from === 0 && to === phrase.end && targets?.every(({ printed }) => !printed),
      ),
  );
  return isOneWord
    ? phrases.flatMap((phrase) => phrase?.steps.flatMap(({ targets }) => targets ?? []) ?? [])
    : undefined;
}

/** Wider forms and corrected occurrences are few, so they are listed, and what they cover is taken from the rest. */
function sourcesOf(finder: Finder, targets: Target[]): { sources: Source[]; listed: HitList } {
  const isListed = ({ width, only }: Target): boolean => width > 1 || only !== undefined;
  const listed = outermost(union(targets.filter(isListed).map((target) => occurrences(finder, target))));
  const byForm = new Map(
    targets
      .filter((target) => !isListed(target))
      .reverse()
      .map((target) => [target.form, { ...target, except: new Set(target.except) }]),
  );
  for (let at = 0; at < listed.length; at++) {
    for (let position = listed.starts[at]; position < listed.ends[at]; position++)
      byForm.get(finder.text.formAt(position))?.except.add(position);
  }
  const sources = [...byForm.values()].map(({ form, tag, except }) => ({
    form,
    path: finder.paths.single(tag),
    except: [...except].sort((a, b) => a - b),
  }));
  return { sources, listed };
}

/**
 * The hits of one word. They are counted and paged straight from the packed positions, so that a word with
 * millions of hits costs no more than a rare one; they are listed only when something needs them all.
 */
export function wordHits(
  finder: Finder,
  targets: Target[],
  documents: Document[] | undefined,
  listAll: () => HitList,
): Hits {
  const { paths, catalogue, stretches } = finder;
  const { sources, listed } = sourcesOf(finder, targets);
  const everywhere = sources.reduce((sum, { form }) => sum + finder.count(form), 0);
  let all: Hits | undefined;
  const asList = (): Hits => {
    all ??= listHits(finder, listAll());
    return all;
  };
  const isWorthSkipping = (skips: number): boolean =>
    skips * sources.length * COST_OF_A_SKIP <= everywhere || skips <= 2;
  if (stretches && !isWorthSkipping(stretches.length)) return asList();

  const countsIn = ({ form, except }: Source, inside: Stretch[], edges: number[]): number[] => {
    const ranks = finder.positions(form).ranksOf(edges);
    return inside.map(
      ({ start, end }, at) =>
        ranks[2 * at + 1] - ranks[2 * at] - (firstAtLeast(except, end) - firstAtLeast(except, start)),
    );
  };
  const edgesOf = (inside: Stretch[]): number[] => inside.flatMap(({ start, end }) => [start, end]);
  const edges = edgesOf(stretches ?? []);
  const byTags = [
    ...sources.map((source) => ({
      tags: paths.tags[source.path],
      hits: stretches
        ? countsIn(source, stretches, edges).reduce((sum, count) => sum + count, 0)
        : finder.count(source.form) - source.except.length,
    })),
    ...listHits(finder, listed).byTags(),
  ].filter(({ hits }) => hits > 0);
  const total = byTags.reduce((sum, { hits }) => sum + hits, 0);

  const cells = (): Cell[] => {
    const inside = documents ?? catalogue.documents;
    if (!isWorthSkipping(inside.length)) return asList().cells();
    const own = edgesOf(inside);
    const found = listHits(finder, listed).cells();
    for (const source of sources) {
      for (const [at, hits] of countsIn(source, inside, own).entries())
        if (hits > 0) found.push({ document: inside[at], tags: paths.tags[source.path], hits });
    }
    return found;
  };

  const listsIn = (window: Stretch): HitList[] => [
    within(listed, [window]),
    ...sources.flatMap(({ form, path, except }) => {
      const positions = finder.positions(form).between(window.start, window.end);
      const kept =
        except.length === 0
          ? positions
          : positions.filter((position) => except[firstAtLeast(except, position)] !== position);
      return kept.length > 0 ? [listOf(kept, 1, path)] : [];
    }),
  ];

  function* inRuns(runs: Stretch[], offset: number, limit: number): Generator<Hit> {
    const wordsPerHit = runs.reduce((sum, { start, end }) => sum + end - start, 0) / total;
    let [toSkip, toGive, widening] = [offset, Math.min(limit, total - offset), 1.5];
    for (const run of runs) {
      for (let start = run.start; start < run.end && toGive > 0; widening *= 2) {
        const end = Math.min(
          run.end,
          start + Math.ceil(wordsPerHit * Math.min((toSkip + toGive) * widening, MOST_IN_A_WINDOW)),
        );
        const lists = listsIn({ start, end });
        const count = lists.reduce((sum, { length }) => sum + length, 0);
        const list = count > toSkip ? union(lists) : undefined;
        for (let at = toSkip; list && at < count && toGive > 0; at++, toGive--) {
          yield { start: list.starts[at], end: list.ends[at], tags: paths.tags[list.paths[at]] };
        }
        toSkip = Math.max(0, toSkip - count);
        start = end;
      }
    }
  }

  const page = (order: Order, offset: number, limit: number): Iterable<Hit> => {
    const inOrder = all ? undefined : inDocumentOrder(catalogue, order.sort);
    const chosen = documents && new Set(documents);
    const runs = inOrder && runsOf(chosen ? inOrder.filter((document) => chosen.has(document)) : inOrder);
    // A first page needs only the first runs.
    const isShort = runs && isWorthSkipping(Math.ceil(runs.length * Math.min(1, (offset + limit) / total)));
    return isShort ? inRuns(runs, offset, limit) : asList().page(order, offset, limit);
  };

  return {
    total,
    byTags: () => byTags,
    cells,
    page,
    each: (visit) => asList().each(visit),
    filter: (keep) => asList().filter(keep),
    sample: (size, seed) => asList().sample(size, seed),
    rankOf: (order, start) => asList().rankOf(order, start),
  };
}
