import { BARRIER } from "../../../indexer/store/codec.js";
import type { Db } from "../../../indexer/store/open.js";
import { positionsOf, type Stretch } from "../../../indexer/store/postings.js";
import type { Text } from "../../../indexer/store/text.js";
import { piecesOf } from "../../../indexer/text/tokenise.js";
import { ANY_WORD, type Phrase, type Plan, type Target } from "../engine.js";
import { followedBy, near, outermost, union, widened, within } from "./combine.js";
import { HitList, type Paths } from "./list.js";

export interface Finder {
  db: Db;
  text: Text;
  paths: Paths;
  /** The documents to search, in the order of their positions. */
  stretches: Stretch[];
  /** Whether those are all there are. */
  everywhere: boolean;
}

function occurrences({ db, text, paths }: Finder, target: Target): HitList {
  const { form, width, only, except, printed } = target;
  const positions = only === undefined ? positionsOf(db, form) : Uint32Array.of(only);
  const list = new HitList(positions.length);
  const path = paths.single(target.tag);
  for (const position of positions) list.push(position, position + width, path);
  if (except.length === 0 && !printed) return list;
  const left = new Set(except);
  return list.filter(
    (at) => !left.has(positions[at]) && (!printed || printed(piecesOf(text.wordAt(positions[at])).join(""))),
  );
}

function everyWord({ text, paths, stretches }: Finder): HitList {
  const list = new HitList(stretches.reduce((sum, { start, end }) => sum + end - start, 0));
  const path = paths.single(ANY_WORD);
  for (const { start, end } of stretches) {
    for (let at = start; at < end; at++) if (text.formAt(at) !== BARRIER) list.push(at, at + 1, path);
  }
  return list;
}

function findPhrase(finder: Finder, { steps, end, before, after }: Phrase): HitList {
  const { text, paths } = finder;
  if (end === 0) return widened(everyWord(finder), 0, after - 1, text, paths);
  const reached = new Map<number, HitList>();

  const byStep = ({ from, targets }: Phrase["steps"][number]): HitList => {
    const left = from === 0 ? undefined : upTo(from);
    if (!targets) return left ? widened(left, 0, 1, text, paths) : everyWord(finder);
    if (left?.length === 0) return left;
    const own = union(targets.map((target) => occurrences(finder, target)));
    if (left) return followedBy(left, own, paths);
    return finder.everywhere ? own : within(own, finder.stretches);
  };

  const upTo = (node: number): HitList => {
    if (!reached.has(node)) reached.set(node, distinct(union(steps.filter(({ to }) => to === node).map(byStep))));
    return reached.get(node) as HitList;
  };
  return outermost(widened(upTo(end), before, after, text, paths));
}

/** Drops repeats of a stretch, which would otherwise double at each word of a phrase. */
function distinct(list: HitList): HitList {
  const { starts, ends } = list;
  const isRepeat = (at: number): boolean => {
    for (let other = at - 1; other >= 0 && starts[other] === starts[at]; other--)
      if (ends[other] === ends[at]) return true;
    return false;
  };
  for (let at = 1; at < list.length; at++)
    if (starts[at] === starts[at - 1]) return list.filter((each) => !isRepeat(each));
  return list;
}

export function findPlans(finder: Finder, plans: Plan[]): HitList {
  const found = plans.map(({ phrases, distances }) =>
    phrases
      .map((phrase) => findPhrase(finder, phrase))
      .reduce((a, b, at) => near(a, b, distances[at - 1], finder.text, finder.paths)),
  );
  return found.length === 1 ? found[0] : outermost(union(found));
}
