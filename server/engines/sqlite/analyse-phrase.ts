import type { Phrase, Transition } from "../../query/plan.js";
import type { Execution } from "./execution.js";

/** A cut of the automaton: every path through the phrase takes one of these transitions. */
export interface Cut {
  transitions: Transition[];
  occurrences: number;
}

/** A phrase without its dead transitions, and with what choosing a starting point needs. */
export interface AnalysedPhrase extends Phrase {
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
    widthAt(from) + terms.reduce((max, { width }) => Math.max(max, width), 1);
  const widthAt = (node: number): number => {
    if (!widths.has(node)) widths.set(node, Math.max(0, ...transitions.filter(({ to }) => to === node).map(widthOf)));
    return widths.get(node) as number;
  };
  return widthAt(end);
}

/** The transitions that lie on some path from the start to the end. */
function liveTransitions({ transitions, end }: Phrase): Transition[] {
  const live = transitions.filter(({ terms }) => terms?.length !== 0);
  const reachable = (origin: number, tail: "from" | "to", head: "from" | "to"): Set<number> => {
    const nodes = new Set([origin]);
    for (const node of nodes) for (const transition of live) if (transition[tail] === node) nodes.add(transition[head]);
    return nodes;
  };
  const [forwards, backwards] = [reachable(0, "from", "to"), reachable(end, "to", "from")];
  return live.filter(({ from, to }) => forwards.has(from) && backwards.has(to));
}

export function analysePhrase(execution: Execution, phrase: Phrase): AnalysedPhrase {
  const transitions = liveTransitions(phrase);
  const widest = phrase.before + widestTo(phrase.end, transitions) + phrase.after;
  return { ...phrase, transitions, cuts: cutsOf(execution, transitions), widest };
}
