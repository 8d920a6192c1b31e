import { firstAtLeast } from "../../../indexer/sorted.js";
import { checkCancelled } from "../../../indexer/store/database.js";
import type { Target } from "../engine.js";
import { union } from "./combine.js";
import type { Finder } from "./finder.js";
import { HitList } from "./list.js";
import { testOf } from "./occurrences.js";
import { room } from "./room.js";

type Side = "after" | "before";

const FILTER_SIZE = 2048;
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

/** Reading the text at one place costs about as much as passing this many positions. */
const COST_OF_THE_TEXT = 16;

/** Puts `form` wherever one of the rising `edges`, plus `shift`, is among the positions. */
function markMeetings(
  edges: Uint32Array,
  shift: number,
  positions: Uint32Array,
  form: number,
  into: Uint32Array,
): void {
  const isSparse = positions.length * COST_OF_THE_TEXT < edges.length;
  for (let own = 0, at = 0; own < positions.length && at < edges.length; own++) {
    const edge = positions[own] - shift;
    if (isSparse) at = firstAtLeast(edges, edge, at);
    else while (at < edges.length && edges[at] < edge) at++;
    for (; at < edges.length && edges[at] === edge; at++) into[at] = form;
  }
}

function neverFalls(values: Uint32Array): boolean {
  for (let at = 1; at < values.length; at++) if (values[at] < values[at - 1]) return false;
  return true;
}

/**
 * The form beside each hit, if it is one of those `wanted`. That is told by their positions or by the text,
 * whichever is less work: the positions of a common word are never read for a rare one's sake.
 */
function formsBeside(finder: Finder, list: HitList, wanted: number[], side: Side): Uint32Array {
  const { starts, ends } = list.stretches();
  const [edges, shift] = side === "after" ? [ends, 0] : [starts, -1];
  const forms = room(list.length);
  const count = wanted.reduce((sum, form) => sum + finder.count(form), 0);
  if (count > COST_OF_THE_TEXT * list.length || !neverFalls(edges)) finder.stream().formsAt(edges, shift, forms);
  else for (const form of wanted) markMeetings(edges, shift, finder.positions(form).between(), form, forms);
  return forms;
}

function byNeighbours(finder: Finder, list: HitList, targets: Target[], side: Side): HitList {
  const longer = new HitList(Math.min(list.length, FIRST_ROOM));
  const byForm = new Map<number, { targets: Target[]; lengtheners?: ((at: number) => void)[] }>();
  // A quick first test, which most words fail.
  const mayFit = room(FILTER_SIZE);
  for (const target of targets) {
    if (!byForm.has(target.form)) byForm.set(target.form, { targets: [] });
    byForm.get(target.form)?.targets.push(target);
    mayFit[target.form % FILTER_SIZE] = 1;
  }
  const forms = formsBeside(finder, list, [...byForm.keys()], side);
  let own: ReturnType<typeof byForm.get>;
  for (let at = 0; at < forms.length; at++) {
    if (mayFit[forms[at] % FILTER_SIZE] === 0) continue;
    if (own?.targets[0].form !== forms[at]) own = byForm.get(forms[at]);
    if (!own) continue;
    own.lengtheners ??= own.targets.map((target) => lengthener(finder, list, target, side, longer));
    for (let i = 0; i < own.lengtheners.length; i++) own.lengtheners[i](at);
  }
  return longer;
}

/** A wider form is not in the running text, but it is rare: each of its occurrences is looked for among the hits. */
function byPositions(finder: Finder, list: HitList, target: Target, side: Side, widest: number): HitList {
  checkCancelled(finder.db);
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
  return union(single.length > 0 ? [byNeighbours(finder, list, single, side), ...lists] : lists);
}
