import { ANY_WORD, type Near, type Phrase, type Plan, type Term, type Transition } from "../../query/plan.js";
import { analysePhrase, type Cut } from "./analyse-phrase.js";
import { distinct, near, notNear, outermost, union, widened } from "./combine.js";
import type { Execution } from "./execution.js";
import { extendByTerms } from "./extend.js";
import { HitList } from "./hit-list.js";
import { candidatePositions, occurrences } from "./occurrences.js";
import { type ProximityFilter, prefilter } from "./prefilter.js";

function everyWord(execution: Execution): HitList {
  const spans = execution.scope ?? execution.catalogue.documents;
  const list = new HitList(
    execution.arena.allocate,
    spans.reduce((sum, { start, end }) => sum + end - start, 0),
  );
  const [sequence, unbroken] = [execution.sequences.single(ANY_WORD), execution.barrierTest()];
  for (const { start, end } of spans) {
    for (let at = start; at < end; at++) if (unbroken(at, at + 1)) list.push(at, at + 1, sequence);
  }
  return list;
}

/** Extends hits that are in state `origin`, by every path, as far as state `goal`. */
function extended(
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

function nearCut(execution: Execution, cut: Cut | undefined, reach: number): ProximityFilter[] {
  const terms = (): Term[] => cut?.transitions.flatMap((transition) => transition.terms ?? []) ?? [];
  const positions = (): Uint32Array[] => terms().map((term) => candidatePositions(execution, term));
  return cut ? [{ count: cut.occurrences, positions, reach }] : [];
}

/** Starts from the postings of the phrase's rarest cut, prefilters them, and extends what is left in both directions. */
function findPhrase(execution: Execution, phrase: Phrase, partners: ProximityFilter[]): HitList {
  const { transitions, cuts, end, before, after, widest } = analysePhrase(execution, phrase);
  if (end === 0) return widened(execution, everyWord(execution), 0, after - 1);
  const rarest = cuts[0]?.transitions ?? [];
  const next = cuts.find((cut) => !cut.transitions.some((transition) => rarest.includes(transition)));
  const filters = [
    ...partners.map((partner) => ({ ...partner, reach: partner.reach + widest })),
    ...nearCut(execution, next, widest - 1),
  ];
  const hitsOf = (terms: Term[]): HitList => {
    const all = terms.map((term) => candidatePositions(execution, term));
    const kept = filters.reduce((lists, filter) => prefilter(lists, filter, execution.arena.allocate), all);
    return distinct(union(terms.map((term, at) => occurrences(execution, term, kept[at]))));
  };
  const found = rarest.map(({ from, to, terms }) => {
    const toEnd = extended(execution, transitions, terms ? hitsOf(terms) : everyWord(execution), to, end, "after");
    return extended(execution, transitions, toEnd, from, 0, "before");
  });
  return outermost(widened(execution, union(found), before, after));
}

function findNear(execution: Execution, { kind, left, right, distance }: Near): HitList {
  const partner = kind === "near" && right.kind === "phrase" ? analysePhrase(execution, right) : undefined;
  const first = execute(execution, left, partner && nearCut(execution, partner.cuts[0], partner.widest + distance));
  const { starts } = first.spans();
  const nearFirst = { count: starts.length, positions: () => [starts], reach: first.widest() + distance };
  return (kind === "near" ? near : notNear)(execution, first, execute(execution, right, [nearFirst]), distance);
}

/** The hits of a plan. Those that are out of reach of `partners` may be left out. */
export function execute(execution: Execution, plan: Plan, partners: ProximityFilter[] = []): HitList {
  switch (plan.kind) {
    case "phrase":
      return findPhrase(execution, plan, partners);
    case "near":
    case "notNear":
      return findNear(execution, plan);
    case "or":
      return outermost(union(plan.plans.map((part) => execute(execution, part, partners))));
  }
}
