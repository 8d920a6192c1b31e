import { ANY_WORD, type Phrase, type Plan, type Step } from "../engine.js";
import { distinct, near, outermost, union, widened } from "./combine.js";
import type { Finder } from "./finder.js";
import { HitList } from "./list.js";
import { adjoined, occurrences } from "./occurrences.js";

function everyWord(finder: Finder): HitList {
  const stretches = finder.stretches ?? finder.catalogue.documents;
  const list = new HitList(stretches.reduce((sum, { start, end }) => sum + end - start, 0));
  const [path, unbroken] = [finder.paths.single(ANY_WORD), finder.unbroken()];
  for (const { start, end } of stretches) {
    for (let at = start; at < end; at++) if (unbroken(at, at + 1)) list.push(at, at + 1, path);
  }
  return list;
}

/** Some steps, one of which every way through the phrase takes: of all such sets, that with the fewest occurrences. */
function rarestCut(finder: Finder, steps: Step[]): Step[] {
  const depths = new Map([[0, 0]]);
  const depthOf = (node: number): number => {
    if (!depths.has(node))
      depths.set(
        node,
        Math.max(-Infinity, ...steps.filter(({ to }) => to === node).map(({ from }) => depthOf(from) + 1)),
      );
    return depths.get(node) as number;
  };
  const costs = new Map(
    steps.map((step) => [step, step.targets?.reduce((sum, { form }) => sum + finder.count(form), 0) ?? Infinity]),
  );
  const costOf = (cut: Step[]): number => cut.reduce((sum, step) => sum + (costs.get(step) as number), 0);
  const cuts = [...new Set(steps.map(({ from }) => depthOf(from)))].map((depth) =>
    steps.filter(({ from, to }) => depthOf(from) <= depth && depthOf(to) > depth),
  );
  return cuts.reduce((best, cut) => (costOf(cut) < costOf(best) ? cut : best), cuts[0] ?? []);
}

/** The steps that lie on some way from the start to the end. */
function usefulSteps({ steps, end }: Phrase): Step[] {
  const live = steps.filter(({ targets }) => targets?.length !== 0);
  const reachable = (origin: number, tail: "from" | "to", head: "from" | "to"): Set<number> => {
    const nodes = new Set([origin]);
    for (const node of nodes) for (const step of live) if (step[tail] === node) nodes.add(step[head]);
    return nodes;
  };
  const [forwards, backwards] = [reachable(0, "from", "to"), reachable(end, "to", "from")];
  return live.filter(({ from, to }) => forwards.has(from) && backwards.has(to));
}

/** Lengthens hits that stand at node `origin`, by every way, as far as node `goal`. */
function lengthened(
  finder: Finder,
  steps: Step[],
  list: HitList,
  origin: number,
  goal: number,
  side: "after" | "before",
): HitList {
  const [tail, head] = side === "after" ? (["from", "to"] as const) : (["to", "from"] as const);
  const reached = new Map([[origin, list]]);
  const by = (step: Step): HitList => {
    const shorter = at(step[tail]);
    if (step.targets) return adjoined(finder, shorter, step.targets, side);
    return side === "after" ? widened(finder, shorter, 0, 1) : widened(finder, shorter, 1, 0);
  };
  const at = (node: number): HitList => {
    if (!reached.has(node)) reached.set(node, distinct(union(steps.filter((step) => step[head] === node).map(by))));
    return reached.get(node) as HitList;
  };
  return at(goal);
}

/** Starts from the phrase's rarest word, and looks for the others only beside it. */
function findPhrase(finder: Finder, phrase: Phrase): HitList {
  const { end, before, after } = phrase;
  if (end === 0) return widened(finder, everyWord(finder), 0, after - 1);
  const steps = usefulSteps(phrase);
  const found = rarestCut(finder, steps).map(({ from, to, targets }) => {
    const own = targets ? distinct(union(targets.map((target) => occurrences(finder, target)))) : everyWord(finder);
    return lengthened(finder, steps, lengthened(finder, steps, own, to, end, "after"), from, 0, "before");
  });
  return outermost(widened(finder, union(found), before, after));
}

export function findPlans(finder: Finder, plans: Plan[]): HitList {
  const found = plans.map(({ phrases, distances }) =>
    phrases.map((phrase) => findPhrase(finder, phrase)).reduce((a, b, at) => near(finder, a, b, distances[at - 1])),
  );
  return found.length === 1 ? found[0] : outermost(union(found));
}
