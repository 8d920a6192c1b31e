import { checkpoint } from "../../../indexer/store/open.js";
import { CHUNK, firstAtLeast, type Positions } from "../../../indexer/store/positions.js";
import { piecesOf } from "../../../indexer/text/tokenise.js";
import type { Target } from "../engine.js";
import { union, within } from "./combine.js";
import type { Finder } from "./finder.js";
import { HitList } from "./list.js";

export function listOf(positions: Uint32Array, width: number, path: number): HitList {
  const list = new HitList(0);
  list.starts = positions;
  list.ends = new Uint32Array(positions.length);
  list.paths = new Uint32Array(positions.length).fill(path);
  list.length = positions.length;
  for (let i = 0; i < positions.length; i++) list.ends[i] = positions[i] + width;
  return list;
}

/** A test of an occurrence's position, if the target does not take them all. */
function testOf({ text }: Finder, { only, except, printed }: Target): ((position: number) => boolean) | undefined {
  if (only === undefined && except.length === 0 && !printed) return undefined;
  const left = new Set(except);
  return (position) =>
    (only === undefined || position === only) &&
    !left.has(position) &&
    (!printed || printed(piecesOf(text.wordAt(position)).join("")));
}

export function occurrences(finder: Finder, target: Target): HitList {
  const { stretches } = finder;
  const [from, to] =
    target.only === undefined ? [stretches?.[0]?.start, stretches?.at(-1)?.end] : [target.only, target.only + 1];
  const all = listOf(finder.positions(target.form).between(from, to), target.width, finder.paths.single(target.tag));
  const list = stretches ? within(all, stretches) : all;
  const test = testOf(finder, target);
  return test ? list.filter((at) => test(list.starts[at])) : list;
}

const chunk = new Uint32Array(CHUNK);

/**
 * Calls `met` with the index of each of `wanted`, which never fall, that is one of `positions` plus `shift`.
 * Chunks in which nothing is wanted stay packed, so a rare word is quickly tested against a common one.
 */
export function intersect(
  positions: Positions,
  shift: number,
  wanted: Uint32Array,
  met: (index: number) => void,
): void {
  const { firsts } = positions;
  let next = 0;
  for (let at = 0; at < firsts.length; at++) {
    if (wanted[next] < firsts[at] + shift) next = firstAtLeast(wanted, firsts[at] + shift, next);
    if (next >= wanted.length) return;
    if (at + 1 < firsts.length && firsts[at + 1] + shift <= wanted[next]) {
      at = firstAtLeast(firsts, wanted[next] - shift + 1, at) - 2;
      continue;
    }
    const count = positions.unpack(at, chunk);
    // A rare form's chunk spans far more of the wanted places than are worth stepping through.
    const isSparse = wanted[next + 16 * count] < chunk[count - 1];
    for (let i = 0; i < count; i++) {
      const position = chunk[i] + shift;
      if (isSparse) next = firstAtLeast(wanted, position, next);
      else while (next < wanted.length && wanted[next] < position) next++;
      for (; next < wanted.length && wanted[next] === position; next++) met(next);
    }
  }
}

/** Parts a list into lists whose ends never fall. Nearly always it is one already. */
function withRisingEnds(list: HitList): HitList[] {
  const { starts, ends, length } = list;
  let rising = 1;
  while (rising < length && ends[rising] >= ends[rising - 1]) rising++;
  if (rising >= length) return [list];
  const widths = new Set<number>();
  for (let at = 0; at < length; at++) widths.add(ends[at] - starts[at]);
  return [...widths].map((width) => list.filter((at) => ends[at] - starts[at] === width));
}

/** Each hit, lengthened by any of the targets that stands straight after it or straight before it. */
export function adjoined(finder: Finder, list: HitList, targets: Target[], side: "after" | "before"): HitList {
  if (list.length === 0) return list;
  const { paths } = finder;
  const lengthened = (part: HitList, target: Target): HitList => {
    checkpoint(finder.db);
    const { starts, ends } = part;
    const [width, own, test] = [target.width, paths.single(target.tag), testOf(finder, target)];
    const longer = new HitList();
    let [shorterPath, path] = [-1, 0];
    const met = (at: number): void => {
      if (test && !test(side === "after" ? ends[at] : starts[at] - width)) return;
      if (part.paths[at] !== shorterPath) {
        shorterPath = part.paths[at];
        path = side === "after" ? paths.join(shorterPath, 0, own) : paths.join(own, 0, shorterPath);
      }
      if (side === "after") longer.push(starts[at], ends[at] + width, path);
      else longer.push(starts[at] - width, ends[at], path);
    };
    intersect(
      finder.positions(target.form),
      side === "after" ? 0 : width,
      (side === "after" ? ends : starts).subarray(0, part.length),
      met,
    );
    return longer;
  };
  const parts = side === "after" ? withRisingEnds(list) : [list];
  return union(parts.flatMap((part) => targets.map((target) => lengthened(part, target))));
}
