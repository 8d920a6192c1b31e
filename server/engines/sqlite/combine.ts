import { firstAtLeast } from "../../../indexer/sorted.js";
import type { Span } from "../../../indexer/span.js";
import type { Execution } from "./execution.js";
import { HitList, NO_HITS, TagSequences } from "./hit-list.js";

/** From this ratio of lengths, the longer list is copied in runs rather than hit by hit. */
const GALLOP_RATIO = 100;

function merge(short: HitList, long: HitList): HitList {
  const merged = new HitList(long.allocate, short.length + long.length);
  const { starts, ends, sequences } = merged;
  const inRuns = long.length > GALLOP_RATIO * short.length;
  let next = 0;
  for (let at = 0; at < short.length; at++) {
    const start = short.starts[at];
    if (inRuns) {
      merged.length = at + next;
      next = merged.copyRange(long, next, firstAtLeast(long.starts, start, next, long.length));
    }
    for (; next < long.length && long.starts[next] < start; next++) {
      starts[at + next] = long.starts[next];
      ends[at + next] = long.ends[next];
      sequences[at + next] = long.sequences[next];
    }
    starts[at + next] = start;
    ends[at + next] = short.ends[at];
    sequences[at + next] = short.sequences[at];
  }
  merged.length = short.length + next;
  merged.copyRange(long, next, long.length);
  return merged;
}

/** Merges the two shortest lists again and again (Huffman's order, with two queues), so a long one is copied few times. */
export function union(lists: HitList[]): HitList {
  const given = lists.filter(({ length }) => length > 0).sort((a, b) => a.length - b.length);
  const merged: HitList[] = [];
  let [nextGiven, nextMerged] = [0, 0];
  const shortest = (): HitList =>
    (given[nextGiven]?.length ?? Infinity) <= (merged[nextMerged]?.length ?? Infinity)
      ? given[nextGiven++]
      : merged[nextMerged++];
  for (let left = given.length; left > 1; left--) {
    merged.push(merge(shortest(), shortest()));
    // Lets the garbage collector have the lists that are done with.
    merged.fill(NO_HITS, Math.max(0, nextMerged - 2), nextMerged);
  }
  return merged.at(-1) ?? given[0] ?? NO_HITS;
}

/** Whether each hit starts and ends after the one before. */
function risesStrictly({ starts, ends, length }: HitList): boolean {
  for (let at = 1; at < length; at++) if (starts[at] === starts[at - 1] || ends[at] <= ends[at - 1]) return false;
  return true;
}

/** Drops repeats of a span, which would otherwise double at each word of a phrase. */
export function distinct(list: HitList): HitList {
  const { starts, ends } = list;
  const isRepeat = (at: number): boolean => {
    for (let others = at - 1; others >= 0 && starts[others] === starts[at]; others--)
      if (ends[others] === ends[at]) return true;
    return false;
  };
  return risesStrictly(list) ? list : list.filter((at) => !isRepeat(at));
}

/** Keeps one hit for a span of text, and none that lies inside another. Starts and ends then both rise. */
export function outermost(list: HitList): HitList {
  if (risesStrictly(list)) return list;
  const kept = new HitList(list.allocate, list.length);
  for (let i = 0; i < list.length; i++) {
    const last = kept.length - 1;
    if (last >= 0 && list.ends[i] <= kept.ends[last]) continue;
    if (last >= 0 && list.starts[i] === kept.starts[last]) kept.length--;
    kept.copy(list, i);
  }
  return kept;
}

/** Each hit with so many more words on either side, if its text has them. */
export function widened(execution: Execution, list: HitList, before: number, after: number): HitList {
  if (before + after === 0) return list;
  const { sequences } = execution;
  const unbroken = execution.barrierTest();
  const wider = new HitList(list.allocate, list.length);
  for (let i = 0; i < list.length; i++) {
    const [start, end] = [list.starts[i] - before, list.ends[i] + after];
    if (unbroken(start, end))
      wider.push(
        start,
        end,
        sequences.join(sequences.join(TagSequences.EMPTY, before, list.sequences[i]), after, TagSequences.EMPTY),
      );
  }
  return wider;
}

/** Each hit of either list, stretched to the nearest of the other that lies within `distance` words of it. */
export function near(execution: Execution, first: HitList, second: HitList, distance: number): HitList {
  const [sequences, unbroken] = [execution.sequences, execution.barrierTest()];
  const pair = (left: HitList, i: number, right: HitList, j: number, into: HitList): void => {
    into.push(
      left.starts[i],
      right.ends[j],
      sequences.join(left.sequences[i], right.starts[j] - left.ends[i], right.sequences[j]),
    );
  };
  const gapOf = (from: number, to: number): number =>
    to - from < distance && unbroken(from, to) ? to - from : distance;

  const toNearest = (anchors: HitList, others: HitList): HitList[] => {
    const backwards = new HitList(anchors.allocate, Math.min(anchors.length, others.length));
    const forwards = new HitList(anchors.allocate, Math.min(anchors.length, others.length));
    let ended = 0;
    let next = 0;
    for (let i = 0; i < anchors.length; i++) {
      while (ended < others.length && others.ends[ended] <= anchors.starts[i]) ended++;
      while (next < others.length && others.starts[next] < anchors.ends[i]) next++;
      const before = ended > 0 ? gapOf(others.ends[ended - 1], anchors.starts[i]) : distance;
      const after = next < others.length ? gapOf(anchors.ends[i], others.starts[next]) : distance;
      if (after < distance && after <= before) pair(anchors, i, others, next, forwards);
      else if (before < distance) pair(others, ended - 1, anchors, i, backwards);
    }
    return [backwards, forwards];
  };
  return outermost(union([...toNearest(first, second), ...toNearest(second, first)]));
}

/** The hits of the first list that have none of the second within `distance` words. */
export function notNear(execution: Execution, first: HitList, second: HitList, distance: number): HitList {
  const unbroken = execution.barrierTest();
  const isClose = (from: number, to: number): boolean => to - from < distance && unbroken(from, to);
  return first.filter((at) => {
    const before = firstAtLeast(second.ends, first.starts[at] + 1, 0, second.length) - 1;
    const after = firstAtLeast(second.starts, first.ends[at], 0, second.length);
    if (before >= 0 && isClose(second.ends[before], first.starts[at])) return false;
    return !(after < second.length && isClose(first.ends[at], second.starts[after]));
  });
}

/** The range of a list's hits that start in a span. */
export function rangeIn({ starts, length }: HitList, { start, end }: Span): Span {
  return { start: firstAtLeast(starts, start, 0, length), end: firstAtLeast(starts, end, 0, length) };
}

export function within(list: HitList, spans: Span[]): HitList {
  if (list.length < spans.length) {
    const ends = endsOf(spans);
    return list.filter((at) => spans[firstAtLeast(ends, list.starts[at] + 1)]?.start <= list.starts[at]);
  }
  const ranges = spans.map((span) => rangeIn(list, span));
  const kept = new HitList(
    list.allocate,
    ranges.reduce((sum, { start, end }) => sum + end - start, 0),
  );
  for (const { start, end } of ranges) kept.copyRange(list, start, end);
  return kept;
}

const knownEnds = new WeakMap<Span[], number[]>();

function endsOf(spans: Span[]): number[] {
  if (!knownEnds.has(spans))
    knownEnds.set(
      spans,
      spans.map(({ end }) => end),
    );
  return knownEnds.get(spans) as number[];
}
