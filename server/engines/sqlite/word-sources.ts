import { firstAtLeast } from "../../../indexer/sorted.js";
import type { Span } from "../../../indexer/span.js";
import type { Plan, Target } from "../engine.js";
import { outermost, union } from "./combine.js";
import type { Finder } from "./finder.js";
import type { HitList } from "./list.js";
import { occurrences } from "./occurrences.js";
import { room } from "./room.js";

/** A form of one word, less the occurrences that are not hits of their own. */
export interface Source {
  form: number;
  path: number;
  /** Of the form, in all texts. */
  count: number;
  /** Some of its positions, in rising order. */
  except: number[];
}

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
export function sourcesOf(finder: Finder, targets: Target[]): { sources: Source[]; listed: HitList } {
  const isListed = ({ width, only }: Target): boolean => width > 1 || only !== undefined;
  const listed = outermost(union(targets.filter(isListed).map((target) => occurrences(finder, target))));
  const byForm = new Map<number, Source>();
  for (const target of targets) {
    const { form, tag, except } = target;
    if (!isListed(target) && !byForm.has(form))
      byForm.set(form, { form, path: finder.paths.single(tag), count: finder.count(form), except: except.slice() });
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

export function positionsIn(finder: Finder, { form, except }: Source, window?: Span): Uint32Array {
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
export function counter(
  finder: Finder,
  stretches: Span[],
): (source: Source, tell: (at: number, hits: number) => void) => void {
  const edges = room(2 * stretches.length);
  for (let at = 0; at < stretches.length; at++) {
    edges[2 * at] = stretches[at].start;
    edges[2 * at + 1] = stretches[at].end;
  }
  return (source, tell) => {
    if (source.count > 2 * stretches.length) {
      const ranks = finder.positions(source.form).ranksOf(edges);
      for (let at = 0, left = 0; at < edges.length && source.except.length > 0; at++) {
        while (left < source.except.length && source.except[left] < edges[at]) left++;
        ranks[at] -= left;
      }
      for (let at = 0; at < stretches.length; at++)
        if (ranks[2 * at + 1] > ranks[2 * at]) tell(at, ranks[2 * at + 1] - ranks[2 * at]);
      return;
    }
    const positions = positionsIn(finder, source);
    for (let next = 0, edge = 0; next < positions.length; ) {
      // An odd number of edges lies behind a position that is inside a stretch.
      edge = firstAtLeast(edges, positions[next] + 1, edge);
      let after = edge < edges.length ? next + 1 : positions.length;
      while (after < positions.length && positions[after] < edges[edge]) after++;
      if (edge % 2 === 1) tell(edge >> 1, after - next);
      next = after;
    }
  };
}
