/** What an engine is asked to find. A plan names forms by their ids, and knows nothing of spelling. */

/** A form to look for. */
export interface Term {
  form: number;
  /** How many positions it takes. */
  width: number;
  /** Comes back in the `tags` of each hit that it is part of. */
  tag: number;
  /** Only its occurrence at this position. */
  only?: number;
  /** Not its occurrences at these. */
  except: number[];
  /** Only where the word as printed passes this. */
  printed?: (word: string) => boolean;
}

/** In a hit's `tags`, stands for a word that no term names. */
export const ANY_WORD = -1;

/** Leads from one state of a phrase to a later one by any of its terms; with none given, by any word. */
export interface Transition {
  from: number;
  to: number;
  terms?: Term[];
}

/** An acyclic automaton over forms, from state 0 to state `end`, with so many words of any kind before and after. */
export interface Phrase {
  kind: "phrase";
  transitions: Transition[];
  end: number;
  before: number;
  after: number;
}

/**
 * near: each hit of either side, stretched to the nearest hit of the other within `distance` words.
 * notNear: the hits of `left` that have no hit of `right` so near.
 */
export interface Near {
  kind: "near" | "notNear";
  left: Plan;
  right: Plan;
  distance: number;
}

export interface Or {
  kind: "or";
  plans: Plan[];
}

export type Plan = Phrase | Near | Or;

export function or(plans: Plan[]): Plan {
  return plans.length === 1 ? plans[0] : { kind: "or", plans };
}

/**
 * One phrase that takes the transitions of any of these, which share their states up to `end`. So a phrase may run from
 * one language into another.
 */
export function interleave([first, ...others]: Phrase[]): Phrase {
  const transitions = first.transitions.map((own) => ({ ...own }));
  for (const other of others) {
    const shift = transitions.reduce((last, { from, to }) => Math.max(last, from, to), first.end) - first.end;
    const stateOf = (state: number): number => (state > first.end ? state + shift : state);
    for (const { terms, ...states } of other.transitions) {
      const [from, to] = [stateOf(states.from), stateOf(states.to)];
      const same = transitions.find((own) => own.from === from && own.to === to && !own.terms === !terms);
      if (!same) transitions.push({ from, to, ...(terms && { terms }) });
      else if (terms) same.terms = same.terms?.concat(terms);
    }
  }
  return { ...first, transitions };
}

/** A plan and all the plans inside it. */
export function nodesOf(plan: Plan): Plan[] {
  if (plan.kind === "phrase") return [plan];
  return [plan, ...(plan.kind === "or" ? plan.plans : [plan.left, plan.right]).flatMap(nodesOf)];
}

export function phrasesOf(plan: Plan): Phrase[] {
  return nodesOf(plan).filter((node) => node.kind === "phrase");
}

export function hasNear(plan: Plan): boolean {
  return nodesOf(plan).some(({ kind }) => kind === "near" || kind === "notNear");
}

export function filterTerms(plan: Plan, keep: (term: Term) => boolean): Plan {
  switch (plan.kind) {
    case "phrase":
      return { ...plan, transitions: plan.transitions.map((own) => ({ ...own, terms: own.terms?.filter(keep) })) };
    case "near":
    case "notNear":
      return { ...plan, left: filterTerms(plan.left, keep), right: filterTerms(plan.right, keep) };
    case "or":
      return { ...plan, plans: plan.plans.map((own) => filterTerms(own, keep)) };
  }
}

export const SORTS = ["text", "date", "hit", "left", "right", "random"] as const;
export type Sort = (typeof SORTS)[number];
