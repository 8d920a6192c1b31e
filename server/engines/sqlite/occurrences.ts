import { firstAtLeast } from "../../../indexer/sorted.js";
import { checkpoint } from "../../../indexer/store/open.js";
import { room } from "../../../indexer/store/room.js";
import { piecesOf } from "../../../indexer/text/tokenise.js";
import type { Target } from "../engine.js";
import { union, within } from "./combine.js";
import type { Finder } from "./finder.js";
import { HitList } from "./list.js";

const NO_HITS = new HitList(0);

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

/** Where a target may be, in the texts searched or between them. */
export function placesOf({ positions, stretches }: Finder, { form, only }: Target): Uint32Array {
  if (only !== undefined) return positions(form).between(only, only + 1);
  return positions(form).between(stretches?.[0]?.start, stretches?.at(-1)?.end);
}

/** A target's hits, among some or all of its places. */
export function occurrences(finder: Finder, target: Target, places = placesOf(finder, target)): HitList {
  if (places.length === 0) return NO_HITS;
  const all = listOf(places, target.width, finder.paths.single(target.tag));
  const list = finder.stretches ? within(all, finder.stretches) : all;
  const test = testOf(finder, target);
  return test ? list.filter((at) => test(list.starts[at])) : list;
}

type Side = "after" | "before";

const FILTER_SIZE = 4096;
const FIRST_ROOM = 1 << 14;

/** Lengthens the hit at a place of `list` by a target, if that takes the occurrence there. */
function lengthener(finder: Finder, list: HitList, target: Target, side: Side, into: HitList): (at: number) => void {
  const { paths } = finder;
  const [width, own, test] = [target.width, paths.single(target.tag), testOf(finder, target)];
  const longerPaths: number[] = [];
  return (at) => {
    const start = side === "after" ? list.starts[at] : list.starts[at] - width;
    const end = side === "after" ? list.ends[at] + width : list.ends[at];
    if (test && !test(side === "after" ? end - width : start)) return;
    const shorter = list.paths[at];
    longerPaths[shorter] ??= side === "after" ? paths.join(shorter, 0, own) : paths.join(own, 0, shorter);
    into.push(start, end, longerPaths[shorter]);
  };
}

/** Looks at the word beside each hit, so the positions of a common word are never read for a rare one's sake. */
function byText(finder: Finder, list: HitList, targets: Target[], side: Side): HitList {
  const longer = new HitList(Math.min(list.length, FIRST_ROOM));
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
  const widest = wide.length > 0 ? list.widest() : 0;
  const lists = wide.map((target) => byPositions(finder, list, target, side, widest));
  return union(single.length > 0 ? [byText(finder, list, single, side), ...lists] : lists);
}
