import { CostHeap } from "../../../indexer/spelling/heap.js";
import { BARRIER } from "../../../indexer/store/codec.js";
import { firstAtLeast, type Stretch } from "../../../indexer/store/postings.js";
import type { Text } from "../../../indexer/store/text.js";
import { HitList, Paths } from "./list.js";

function merge(a: HitList, b: HitList): HitList {
  const merged = new HitList(a.length + b.length);
  let [i, j] = [0, 0];
  while (i < a.length && j < b.length) {
    if (a.starts[i] <= b.starts[j]) merged.copy(a, i++);
    else merged.copy(b, j++);
  }
  while (i < a.length) merged.copy(a, i++);
  while (j < b.length) merged.copy(b, j++);
  return merged;
}

/** The shortest lists are merged first, so that a long one is copied few times. */
export function union(lists: HitList[]): HitList {
  const heap = new CostHeap<{ cost: number; list: HitList }>();
  for (const list of lists) if (list.length > 0) heap.push({ cost: list.length, list });
  for (;;) {
    const [a, b] = [heap.pop(), heap.pop()];
    if (!a || !b) return a?.list ?? new HitList();
    heap.push({ cost: a.cost + b.cost, list: merge(a.list, b.list) });
  }
}

/** Each hit of `left` together with each of `right` that starts where it ends. */
export function followedBy(left: HitList, right: HitList, paths: Paths): HitList {
  const joined = new HitList();
  let first = 0;
  for (let i = 0; i < left.length; i++) {
    while (first < right.length && right.starts[first] <= left.starts[i]) first++;
    for (let j = first; j < right.length && right.starts[j] <= left.ends[i]; j++) {
      if (right.starts[j] === left.ends[i])
        joined.push(left.starts[i], right.ends[j], paths.join(left.paths[i], 0, right.paths[j]));
    }
  }
  return joined;
}

function allWords(text: Text, from: number, to: number): boolean {
  for (let at = from; at < to; at++) if (text.formAt(at) === BARRIER) return false;
  return true;
}

/** Each hit with so many more words on either side, if its text has them. */
export function widened(list: HitList, before: number, after: number, text: Text, paths: Paths): HitList {
  if (before + after === 0) return list;
  const wider = new HitList();
  for (let i = 0; i < list.length; i++) {
    const [start, end] = [list.starts[i], list.ends[i]];
    if (!allWords(text, start - before, start) || !allWords(text, end, end + after)) continue;
    wider.push(
      start - before,
      end + after,
      paths.join(paths.join(Paths.EMPTY, before, list.paths[i]), after, Paths.EMPTY),
    );
  }
  return wider;
}

/** Keeps one hit for a stretch of text, and none that lies inside another. Starts and ends then both rise. */
export function outermost(list: HitList): HitList {
  const kept = new HitList(list.length);
  for (let i = 0; i < list.length; i++) {
    const last = kept.length - 1;
    if (last >= 0 && list.ends[i] <= kept.ends[last]) continue;
    if (last >= 0 && list.starts[i] === kept.starts[last]) kept.length--;
    kept.copy(list, i);
  }
  return kept;
}

/** Each hit of either list, stretched to the nearest of the other that lies within `distance` words of it. */
export function near(a: HitList, b: HitList, distance: number, text: Text, paths: Paths): HitList {
  const pair = (first: HitList, i: number, second: HitList, j: number, into: HitList): void => {
    into.push(
      first.starts[i],
      second.ends[j],
      paths.join(first.paths[i], second.starts[j] - first.ends[i], second.paths[j]),
    );
  };
  const gapOf = (from: number, to: number): number =>
    to - from < distance && allWords(text, from, to) ? to - from : distance;

  const toNearest = (own: HitList, other: HitList): HitList[] => {
    const [backwards, forwards] = [new HitList(), new HitList()];
    let [ended, next] = [0, 0];
    for (let i = 0; i < own.length; i++) {
      while (ended < other.length && other.ends[ended] <= own.starts[i]) ended++;
      while (next < other.length && other.starts[next] < own.ends[i]) next++;
      const before = ended > 0 ? gapOf(other.ends[ended - 1], own.starts[i]) : distance;
      const after = next < other.length ? gapOf(own.ends[i], other.starts[next]) : distance;
      if (after < distance && after <= before) pair(own, i, other, next, forwards);
      else if (before < distance) pair(other, ended - 1, own, i, backwards);
    }
    return [backwards, forwards];
  };
  return outermost(union([...toNearest(a, b), ...toNearest(b, a)]));
}

/** The range of a list's hits that start in a stretch. */
export function rangeIn(list: HitList, { start, end }: Stretch): Stretch {
  const starts = list.starts.subarray(0, list.length);
  return { start: firstAtLeast(starts, start), end: firstAtLeast(starts, end) };
}

export function within(list: HitList, stretches: Stretch[]): HitList {
  const kept = new HitList();
  for (const stretch of stretches) {
    const { start, end } = rangeIn(list, stretch);
    for (let at = start; at < end; at++) kept.copy(list, at);
  }
  return kept;
}
