import type { Phrase, Plan, Term, Transition } from "../../query/plan.js";

/** A query for a program that knows nothing of Olim, in terms of its tokens. */
export type Pattern =
  | { kind: "token"; spellings: string[] }
  | { kind: "word" }
  /** Punctuation, or none. */
  | { kind: "pause" }
  /** Up to so many tokens of any kind. */
  | { kind: "gap"; maxTokens: number }
  | { kind: "sequence" | "choice"; parts: Pattern[] };

/** The runs of tokens that a term stands for. */
export type TokensOfTerm = (term: Term) => string[][];

const WORD: Pattern = { kind: "word" };

export function sequence(parts: Pattern[]): Pattern {
  const flat = parts.flatMap((part) => (part.kind === "sequence" ? part.parts : [part]));
  return flat.length === 1 ? flat[0] : { kind: "sequence", parts: flat };
}

/** Words in a row. Punctuation does not break a phrase. */
export function phrase(words: Pattern[]): Pattern {
  return sequence(words.flatMap((word, at) => (at > 0 ? [{ kind: "pause" } as const, word] : [word])));
}

export function choice(parts: Pattern[]): Pattern {
  const flat = parts.flatMap((part) => (part.kind === "choice" ? part.parts : [part]));
  const spellings = [...new Set(flat.flatMap((part) => (part.kind === "token" ? part.spellings : [])))];
  const others = [
    ...new Map(flat.filter(({ kind }) => kind !== "token").map((part) => [JSON.stringify(part), part])).values(),
  ];
  const all: Pattern[] = spellings.length > 0 ? [{ kind: "token", spellings }, ...others] : others;
  return all.length === 1 ? all[0] : { kind: "choice", parts: all };
}

/** Exactly these runs of tokens. Those that differ in one place are merged, as a server takes few alternatives. */
export function anyOfRuns(runs: string[][]): Pattern {
  let rows = runs.map((run) => run.map((token) => [token]));
  for (let back = 1; rows.some((row) => row.length >= back); back++) {
    const merged = new Map<string, string[][]>();
    for (const row of rows) {
      const at = row.length - back;
      const key = JSON.stringify(row.map((tokens, place) => (place === at ? [] : [...new Set(tokens)].sort())));
      if (merged.has(key)) merged.get(key)?.[at]?.push(...row[at]);
      else merged.set(key, row);
    }
    rows = [...merged.values()];
  }
  return choice(rows.map((row) => sequence(row.map((tokens) => ({ kind: "token", spellings: [...new Set(tokens)] })))));
}

/** A phrase's automaton as a regular expression, or none if no path leads through it. */
function phrasePattern({ transitions, end, before, after }: Phrase, tokensOf: TokensOfTerm): Pattern | undefined {
  const runs = new Map(transitions.map((transition) => [transition, transition.terms?.flatMap(tokensOf)]));
  const passable = transitions.filter((transition) => runs.get(transition)?.length !== 0);

  /** Each state's post-dominators: the states that every path from it to the end passes, itself first. */
  const passed = new Map<number, number[] | undefined>([[end, [end]]]);
  const leaving = (node: number): Transition[] => passable.filter(({ from, to }) => from === node && mustPass(to));
  const mustPass = (node: number): number[] | undefined => {
    if (!passed.has(node)) {
      const [first, ...others] = leaving(node).map(({ to }) => mustPass(to) as number[]);
      passed.set(node, first && [node, ...first.filter((later) => others.every((other) => other.includes(later)))]);
    }
    return passed.get(node);
  };

  // Alternatives rejoin at the next post-dominator, so that a shared tail is written once.
  const between = (node: number, last: number): Pattern[] => {
    if (node === last) return [];
    const meeting = (mustPass(node) as number[])[1];
    const paths = leaving(node).map((transition) => {
      const tokenRuns = runs.get(transition);
      return phrase([tokenRuns ? anyOfRuns(tokenRuns) : WORD, ...between(transition.to, meeting)]);
    });
    return [choice(paths), ...between(meeting, last)];
  };
  return mustPass(0) && phrase([...Array(before).fill(WORD), ...between(0, end), ...Array(after).fill(WORD)]);
}

/** None if nothing can match. A gap counts punctuation too, so NEAR is only approximated, and NOT NEAR is left out. */
export function patternOf(plan: Plan, tokensOf: TokensOfTerm): Pattern | undefined {
  if (plan.kind === "phrase") return phrasePattern(plan, tokensOf);
  if (plan.kind === "or") {
    const patterns = plan.plans.flatMap((part) => patternOf(part, tokensOf) ?? []);
    return patterns.length > 0 ? choice(patterns) : undefined;
  }
  if (plan.kind === "notNear") return patternOf(plan.left, tokensOf);
  const [left, right] = [patternOf(plan.left, tokensOf), patternOf(plan.right, tokensOf)];
  const gap: Pattern = { kind: "gap", maxTokens: plan.distance - 1 };
  return left && right && choice([sequence([left, gap, right]), sequence([right, gap, left])]);
}
