import { ANY_WORD, type Phrase, type Plan, type Term, type Transition } from "../engine.js";
import { distinct, near, outermost, union, widened } from "./combine.js";
import type { Execution } from "./execution.js";
import { extendByTerms } from "./extend.js";
import { HitList } from "./hit-list.js";
import { candidatePositions, occurrences } from "./occurrences.js";
import { type ProximityFilter, prefilter } from "./prefilter.js";

function everyWord(execution: Execution): HitList {
  const spans = execution.scope ?? execution.catalogue.documents;
  const list = new HitList(spans.reduce((sum, { start, end }) => sum + end - start, 0));
  const [sequence, unbroken] = [execution.sequences.single(ANY_WORD), execution.barrierTest()];
  for (const { start, end } of spans) {
    for (let at = start; at < end; at++) if (unbroken(at, at + 1)) list.push(at, at + 1, sequence);
  }
  return list;
}

/** Some transitions, one of which every way through a phrase takes. */
interface Cut {
  transitions: Transition[];
  occurrences: number;
}

/** A phrase, ready to be looked for. */
interface Surveyed extends Phrase {
  /** The rarest first. */
  cuts: Cut[];
  /** The most words that a hit can have. */
  widest: number;
}

function cutsOf(execution: Execution, transitions: Transition[]): Cut[] {
  const depths = new Map([[0, 0]]);
  const depthOf = (node: number): number => {
    if (!depths.has(node))
      depths.set(
        node,
        Math.max(-Infinity, ...transitions.filter(({ to }) => to === node).map(({ from }) => depthOf(from) + 1)),
      );
    return depths.get(node) as number;
  };
  const costs = new Map(
    transitions.map((transition) => [
      transition,
      transition.terms?.reduce((sum, { form }) => sum + execution.count(form), 0) ?? Infinity,
    ]),
  );
  const costOf = (cut: Transition[]): number =>
    cut.reduce((sum, transition) => sum + (costs.get(transition) as number), 0);
  const cuts = [...new Set(transitions.map(({ from }) => depthOf(from)))].map((depth) =>
    transitions.filter(({ from, to }) => depthOf(from) <= depth && depthOf(to) > depth),
  );
  return cuts
    .map((cut) => ({ transitions: cut, occurrences: costOf(cut) }))
    .sort((a, b) => Number(a.occurrences > b.occurrences) - Number(a.occurrences < b.occurrences));
}

function widestTo(end: number, transitions: Transition[]): number {
  const widths = new Map([[0, 0]]);
  const widthOf = ({ from, terms = [] }: Transition): number =>
    at(from) + terms.reduce((most, { width }) => Math.max(most, width), 1);
  const at = (node: number): number => {
    if (!widths.has(node)) widths.set(node, Math.max(0, ...transitions.filter(({ to }) => to === node).map(widthOf)));
    return widths.get(node) as number;
  };
  return at(end);
}

/** The transitions that lie on some way from the start to the end. */
function usefulSteps({ transitions, end }: Phrase): Transition[] {
  const live = transitions.filter(({ terms }) => terms?.length !== 0);
  const reachable = (origin: number, tail: "from" | "to", head: "from" | "to"): Set<number> => {
    const nodes = new Set([origin]);
    for (const node of nodes) for (const transition of live) if (transition[tail] === node) nodes.add(transition[head]);
    return nodes;
  };
  const [forwards, backwards] = [reachable(0, "from", "to"), reachable(end, "to", "from")];
  return live.filter(({ from, to }) => forwards.has(from) && backwards.has(to));
}

/** Lengthens hits that stand at node `origin`, by every way, as far as node `goal`. */
function lengthened(
  execution: Execution,
  transitions: Transition[],
  list: HitList,
  origin: number,
  goal: number,
  side: "after" | "before",
): HitList {
  const [tail, head] = side === "after" ? (["from", "to"] as const) : (["to", "from"] as const);
  const reached = new Map([[origin, list]]);
  const by = (transition: Transition): HitList => {
    const shorter = at(transition[tail]);
    if (transition.terms) return extendByTerms(execution, shorter, transition.terms, side);
    return side === "after" ? widened(execution, shorter, 0, 1) : widened(execution, shorter, 1, 0);
  };
  const at = (node: number): HitList => {
    if (!reached.has(node))
      reached.set(node, distinct(union(transitions.filter((transition) => transition[head] === node).map(by))));
    return reached.get(node) as HitList;
  };
  return at(goal);
}

function surveyed(execution: Execution, phrase: Phrase): Surveyed {
  const transitions = usefulSteps(phrase);
  const widest = phrase.before + widestTo(phrase.end, transitions) + phrase.after;
  return { ...phrase, transitions: transitions, cuts: cutsOf(execution, transitions), widest };
}

function companyOf(execution: Execution, cut: Cut | undefined, reach: number): ProximityFilter[] {
  const terms = (): Term[] => cut?.transitions.flatMap((transition) => transition.terms ?? []) ?? [];
  const positions = (): Uint32Array[] => terms().map((term) => candidatePositions(execution, term));
  return cut ? [{ count: cut.occurrences, positions, reach }] : [];
}

/** Starts from the phrase's rarest word, where that has the `company` it needs, and looks for the others beside it. */
function findPhrase(execution: Execution, phrase: Surveyed, company: ProximityFilter[]): HitList {
  const { transitions, cuts, end, before, after, widest } = phrase;
  if (end === 0) return widened(execution, everyWord(execution), 0, after - 1);
  const rarest = cuts[0]?.transitions ?? [];
  const next = cuts.find((cut) => !cut.transitions.some((transition) => rarest.includes(transition)));
  const hitsOf = (terms: Term[]): HitList => {
    const all = terms.map((term) => candidatePositions(execution, term));
    const places = [...company, ...companyOf(execution, next, widest - 1)].reduce(prefilter, all);
    return distinct(union(terms.map((term, at) => occurrences(execution, term, places[at]))));
  };
  const found = rarest.map(({ from, to, terms }) => {
    const own = terms ? hitsOf(terms) : everyWord(execution);
    return lengthened(
      execution,
      transitions,
      lengthened(execution, transitions, own, to, end, "after"),
      from,
      0,
      "before",
    );
  });
  return outermost(widened(execution, union(found), before, after));
}

function findPlan(execution: Execution, { phrases, distances }: Plan): HitList {
  const [first, ...others] = phrases.map((phrase) => surveyed(execution, phrase));
  const [second] = others;
  const beside = second ? companyOf(execution, second.cuts[0], first.widest + distances[0] + second.widest) : [];
  let found = findPhrase(execution, first, beside);
  for (const [at, phrase] of others.entries()) {
    const { starts } = found.spans();
    const reach = found.widest() + distances[at] + phrase.widest;
    const own = findPhrase(execution, phrase, [{ count: starts.length, positions: () => [starts], reach }]);
    found = near(execution, found, own, distances[at]);
  }
  return found;
}

export function findPlans(execution: Execution, plans: Plan[]): HitList {
  const found = plans.map((plan) => findPlan(execution, plan));
  return found.length === 1 ? found[0] : outermost(union(found));
}
