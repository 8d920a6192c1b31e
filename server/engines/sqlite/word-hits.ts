import { firstAtLeast } from "../../../indexer/sorted.js";
import type { Document } from "../../../indexer/store/documents.js";
import type { Stretch } from "../../../indexer/store/postings.js";
import { room } from "../../../indexer/store/room.js";
import type { Cell, Hit, Hits, Order, Plan, Target } from "../engine.js";
import { aroundPage } from "./alphabetical.js";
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
  const byForm = new Map<number, Source>();
  for (const target of targets) {
    const { form, tag, except } = target;
    if (!isListed(target) && !byForm.has(form))
      byForm.set(form, { form, path: finder.paths.single(tag), except: except.slice() });
  }
  for (let at = 0; at < listed.length; at++) {
    for (let position = listed.starts[at]; position < listed.ends[at]; position++) {
      byForm.get(finder.text.formAt(position))?.except.push(position);
    }
  }
  const sources = [...byForm.values()];
  for (const source of sources)
    if (source.except.length > 1) source.except = [...new Set(source.except)].sort((a, b) => a - b);
  return { sources, listed };
}

function positionsIn(finder: Finder, { form, except }: Source, window?: Stretch): Uint32Array {
  const positions = finder.positions(form).between(window?.start, window?.end);
  if (except.length === 0 || positions.length === 0) return positions;
  const kept = room(positions.length);
  let [count, next] = [0, firstAtLeast(except, positions[0])];
  for (let at = 0; at < positions.length; at++) {
    while (next < except.length && except[next] < positions[at]) next++;
    if (next === except.length || except[next] !== positions[at]) kept[count++] = positions[at];
  }
  return kept.subarray(0, count);
}

/** Tells how many of a source's hits each of some rising stretches has, if it has any. */
function counter(
  finder: Finder,
  stretches: Stretch[],
): (source: Source, tell: (at: number, hits: number) => void) => void {
  const edges = new Uint32Array(2 * stretches.length);
  for (let at = 0; at < stretches.length; at++) {
    edges[2 * at] = stretches[at].start;
    edges[2 * at + 1] = stretches[at].end;
  }
  return (source, tell) => {
    if (source.except.length === 0 && finder.count(source.form) > 2 * stretches.length) {
      const ranks = finder.positions(source.form).ranksOf(edges);
      for (let at = 0; at < stretches.length; at++)
        if (ranks[2 * at + 1] > ranks[2 * at]) tell(at, ranks[2 * at + 1] - ranks[2 * at]);
      return;
    }
    const positions = positionsIn(finder, source);
    for (let next = 0; next < positions.length; ) {
      // An odd number of edges lies behind a position that is inside a stretch.
      const edge = firstAtLeast(edges, positions[next] + 1);
      const after = edge < edges.length ? firstAtLeast(positions, edges[edge], next) : positions.length;
      if (edge % 2 === 1) tell(edge >> 1, after - next);
      next = after;
    }
  };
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

  const countInStretches = stretches && counter(finder, stretches);
  const byTags = listHits(finder, listed).byTags();
  for (const source of sources) {
    let hits = countInStretches ? 0 : finder.count(source.form) - source.except.length;
    countInStretches?.(source, (_at, count) => {
      hits += count;
    });
    if (hits > 0) byTags.push({ tags: paths.tags[source.path], hits });
  }
  const total = byTags.reduce((sum, { hits }) => sum + hits, 0);

  const cells = (): Cell[] => {
    const inside = documents ?? catalogue.documents;
    const [found, count] = [listHits(finder, listed).cells(), counter(finder, inside)];
    for (const source of sources)
      count(source, (at, hits) => found.push({ document: inside[at], tags: paths.tags[source.path], hits }));
    return found;
  };

  const listsIn = (window: Stretch): HitList[] => {
    const lists = [within(listed, [window])];
    for (const source of sources) {
      const positions = positionsIn(finder, source, window);
      if (positions.length > 0) lists.push(listOf(positions, 1, source.path));
    }
    return lists;
  };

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

  const startsOf = (source: Source): Uint32Array => {
    const starts = positionsIn(finder, source);
    return stretches ? within(listOf(starts, 1, source.path), stretches).stretches().starts : starts;
  };

  const sortedPage = (order: Order, offset: number, limit: number): Iterable<Hit> => {
    const parts = sources.map((source) => ({ starts: startsOf(source) }));
    const { places, before } = aroundPage(finder, [...parts, listed.stretches()], order, offset, limit);
    const lists = parts.map(({ starts }, at) =>
      listOf(
        Uint32Array.from(places[at], (i) => starts[i]),
        1,
        sources[at].path,
      ),
    );
    const ofListed = new Set(places.at(-1));
    return listHits(finder, union([...lists, listed.filter((at) => ofListed.has(at))])).page(
      order,
      offset - before,
      limit,
    );
  };

  function* everyStretch(): ReturnType<Hits["stretches"]> {
    yield listed.stretches();
    for (const source of sources) {
      const starts = startsOf(source);
      for (let at = 0; at < starts.length; at += MOST_IN_A_WINDOW)
        yield listOf(starts.subarray(at, at + MOST_IN_A_WINDOW), 1, source.path).stretches();
    }
  }

  const page = (order: Order, offset: number, limit: number): Iterable<Hit> => {
    const inOrder = all ? undefined : inDocumentOrder(catalogue, order.sort);
    const chosen = documents && new Set(documents);
    const runs = inOrder && runsOf(chosen ? inOrder.filter((document) => chosen.has(document)) : inOrder);
    // A first page needs only the first runs.
    const isShort = runs && isWorthSkipping(Math.ceil(runs.length * Math.min(1, (offset + limit) / total)));
    if (isShort) return inRuns(runs, offset, limit);
    const isNarrow = !all && !runs && order.sort !== "random" && limit < total / 2;
    return isNarrow ? sortedPage(order, offset, limit) : asList().page(order, offset, limit);
  };

  return {
    total,
    byTags: () => byTags,
    cells,
    page,
    stretches: everyStretch,
    filter: (keep) => asList().filter(keep),
    sample: (size, seed) => asList().sample(size, seed),
    rankOf: (order, start) => asList().rankOf(order, start),
  };
}
