import { checkpoint } from "../../../indexer/store/open.js";
import { firstAtLeast } from "../../../indexer/store/positions.js";
import { room } from "../../../indexer/store/room.js";
import { piecesOf } from "../../../indexer/text/tokenise.js";
import type { Target } from "../engine.js";
import { union, within } from "./combine.js";
import type { Finder } from "./finder.js";
import { HitList } from "./list.js";

export function listOf(positions: Uint32Array, width: number, path: number): HitList {
  const list = new HitList(positions.length, positions);
  list.paths.fill(path);
  list.length = positions.length;
  const { ends } = list;
  for (let i = 0; i < positions.length; i++) ends[i] = positions[i] + width;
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
  const { only } = target;
  const packed = finder.positions(target.form);
  const positions =
    only === undefined ? packed.between(stretches?.[0]?.start, stretches?.at(-1)?.end) : packed.between(only, only + 1);
  const all = listOf(positions, target.width, finder.paths.single(target.tag));
  const list = stretches ? within(all, stretches) : all;
  const test = testOf(finder, target);
  return test ? list.filter((at) => test(list.starts[at])) : list;
}

type Side = "after" | "before";

const FILTER_SIZE = 4096;

/** Lengthens the hit at a place of `list` by a target, if that takes the occurrence there. */
function lengthener(finder: Finder, list: HitList, target: Target, side: Side, into: HitList): (at: number) => void {
  const { paths } = finder;
  const [width, own, test] = [target.width, paths.single(target.tag), testOf(finder, target)];
  const longerPaths = new Map<number, number>();
  return (at) => {
    const start = side === "after" ? list.starts[at] : list.starts[at] - width;
    const end = side === "after" ? list.ends[at] + width : list.ends[at];
    if (test && !test(side === "after" ? end - width : start)) return;
    const shorter = list.paths[at];
    let path = longerPaths.get(shorter);
    if (path === undefined) {
      path = side === "after" ? paths.join(shorter, 0, own) : paths.join(own, 0, shorter);
      longerPaths.set(shorter, path);
    }
    into.push(start, end, path);
  };
}

/** Looks at the word beside each hit, so the positions of a common word are never read for a rare one's sake. */
function byText(finder: Finder, list: HitList, targets: Target[], side: Side): HitList {
  const longer = new HitList();
  const byForm = new Map<number, { targets: Target[]; lengtheners?: ((at: number) => void)[] }>();
  // A quick first test, which most words fail.
  const mayFit = new Uint8Array(FILTER_SIZE);
  for (const target of targets) {
    byForm.set(target.form, { targets: [...(byForm.get(target.form)?.targets ?? []), target] });
    mayFit[target.form % FILTER_SIZE] = 1;
  }
  const forms = room(list.length);
  finder.stream().formsAt(side === "after" ? list.ends : list.starts, side === "after" ? 0 : -1, forms);
  for (let at = 0; at < forms.length; at++) {
    const own = mayFit[forms[at] % FILTER_SIZE] === 1 ? byForm.get(forms[at]) : undefined;
    if (!own) continue;
    own.lengtheners ??= own.targets.map((target) => lengthener(finder, list, target, side, longer));
    for (const lengthen of own.lengtheners) lengthen(at);
  }
  return longer;
}

/** A wider form is not in the running text, but it is rare: each of its occurrences is looked for among the hits. */
function byPositions(finder: Finder, list: HitList, target: Target, side: Side, widest: number): HitList {
  checkpoint(finder.db);
  const longer = new HitList();
  const lengthen = lengthener(finder, list, target, side, longer);
  const { starts, ends, length } = list;
  const met: number[] = [];
  for (const position of finder.positions(target.form).between()) {
    const [first, last] =
      side === "after" ? [position - widest, position - 1] : [position + target.width, position + target.width];
    for (let at = firstAtLeast(starts, first, 0, length); at < length && starts[at] <= last; at++) {
      if (side === "before" || ends[at] === position) met.push(at);
    }
  }
  for (const at of met.sort((a, b) => a - b)) lengthen(at);
  return longer;
}

/** Each hit, lengthened by any of the targets that stands straight after it or straight before it. */
export function adjoined(finder: Finder, list: HitList, targets: Target[], side: Side): HitList {
  if (list.length === 0) return list;
  const [single, wide] = [targets.filter(({ width }) => width === 1), targets.filter(({ width }) => width > 1)];
  let widest = 0;
  for (let at = 0; wide.length > 0 && at < list.length; at++)
    widest = Math.max(widest, list.ends[at] - list.starts[at]);
  const lists = wide.map((target) => byPositions(finder, list, target, side, widest));
  return union(single.length > 0 ? [byText(finder, list, single, side), ...lists] : lists);
}
