import { ANY_WORD, type Phrase, type Plan, type Step, type Target } from "../engine.js";
import { adjoined } from "./adjoin.js";
import { distinct, near, outermost, union, widened } from "./combine.js";
import type { Finder } from "./finder.js";
import { HitList } from "./list.js";
import { occurrences, placesOf } from "./occurrences.js";
import { type Company, sifted } from "./sieve.js";

function everyWord(finder: Finder): HitList {
  const stretches = finder.stretches ?? finder.catalogue.documents;
  const list = new HitList(stretches.reduce((sum, { start, end }) => sum + end - start, 0));
  const [path, unbroken] = [finder.paths.single(ANY_WORD), finder.unbroken()];
  for (const { start, end } of stretches) {
    for (let at = start; at < end; at++) if (unbroken(at, at + 1)) list.push(at, at + 1, path);
  }
  return list;
}

/** Some steps, one of which every way through a phrase takes. */
interface Cut {
  steps: Step[];
  occurrences: number;
}

/** A phrase, ready to be looked for. */
interface Surveyed extends Phrase {
  /** The rarest first. */
  cuts: Cut[];
  /** The most words that a hit can have. */
  widest: number;
}

function cutsOf(finder: Finder, steps: Step[]): Cut[] {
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
  return cuts
    .map((cut) => ({ steps: cut, occurrences: costOf(cut) }))
    .sort((a, b) => Number(a.occurrences > b.occurrences) - Number(a.occurrences < b.occurrences));
}

function widestTo(end: number, steps: Step[]): number {
  const widths = new Map([[0, 0]]);
  const widthOf = ({ from, targets = [] }: Step): number =>
    at(from) + targets.reduce((most, { width }) => Math.max(most, width), 1);
  const at = (node: number): number => {
    if (!widths.has(node)) widths.set(node, Math.max(0, ...steps.filter(({ to }) => to === node).map(widthOf)));
    return widths.get(node) as number;
  };
  return at(end);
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

function surveyed(finder: Finder, phrase: Phrase): Surveyed {
  const steps = usefulSteps(phrase);
  const widest = phrase.before + widestTo(phrase.end, steps) + phrase.after;
  return { ...phrase, steps, cuts: cutsOf(finder, steps), widest };
}

function companyOf(finder: Finder, cut: Cut | undefined, reach: number): Company[] {
  const targets = (): Target[] => cut?.steps.flatMap((step) => step.targets ?? []) ?? [];
  const positions = (): Uint32Array[] => targets().map((target) => placesOf(finder, target));
  return cut ? [{ count: cut.occurrences, positions, reach }] : [];
}

/** Starts from the phrase's rarest word, where that has the `company` it needs, and looks for the others beside it. */
function findPhrase(finder: Finder, phrase: Surveyed, company: Company[]): HitList {
  const { steps, cuts, end, before, after, widest } = phrase;
  if (end === 0) return widened(finder, everyWord(finder), 0, after - 1);
  const rarest = cuts[0]?.steps ?? [];
  const next = cuts.find((cut) => !cut.steps.some((step) => rarest.includes(step)));
  const hitsOf = (targets: Target[]): HitList => {
    const all = targets.map((target) => placesOf(finder, target));
    const places = [...company, ...companyOf(finder, next, widest - 1)].reduce(sifted, all);
    return distinct(union(targets.map((target, at) => occurrences(finder, target, places[at]))));
  };
  const found = rarest.map(({ from, to, targets }) => {
    const own = targets ? hitsOf(targets) : everyWord(finder);
    return lengthened(finder, steps, lengthened(finder, steps, own, to, end, "after"), from, 0, "before");
  });
  return outermost(widened(finder, union(found), before, after));
}

function findPlan(finder: Finder, { phrases, distances }: Plan): HitList {
  const [first, ...others] = phrases.map((phrase) => surveyed(finder, phrase));
  const [second] = others;
  const beside = second ? companyOf(finder, second.cuts[0], first.widest + distances[0] + second.widest) : [];
  let found = findPhrase(finder, first, beside);
  for (const [at, phrase] of others.entries()) {
    const { starts } = found.stretches();
    const reach = found.widest() + distances[at] + phrase.widest;
    const own = findPhrase(finder, phrase, [{ count: starts.length, positions: () => [starts], reach }]);
    found = near(finder, found, own, distances[at]);
  }
  return found;
}

export function findPlans(finder: Finder, plans: Plan[]): HitList {
  const found = plans.map((plan) => findPlan(finder, plan));
  return found.length === 1 ? found[0] : outermost(union(found));
}
