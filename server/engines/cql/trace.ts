import { ANY_WORD, type Phrase } from "../../query/plan.js";
import type { TokensOfTerm } from "./pattern.js";

/** A hit's tokens in order: those of each term and of each word that none names, and punctuation, with no tag. */
export type Trace = { tag?: number; tokens: string[] }[];

/** A server separates a hit's tokens by spaces, so a token that holds some comes back as up to this many pieces. */
const MAX_PIECES = 8;

export const tagsOf = (trace: Trace): number[] => trace.flatMap(({ tag }) => tag ?? []);

/** A server sends no tags, so they are recovered by running the phrase's automaton over a hit's text. */
export function tracer(
  { transitions, end, before, after }: Phrase,
  tokensOf: TokensOfTerm,
  punctuation: Set<string>,
): (text: string) => Trace | undefined {
  const anyWords = (count: number, first: number): Phrase["transitions"] =>
    Array.from({ length: count }, (_, at) => ({ from: first + at, to: first + at + 1 }));
  // The words before the phrase lead up to node 0, and those after it lead on from far beyond its own nodes.
  const beyond = Math.max(end, ...transitions.map(({ to }) => to)) + 1;
  const trailing = anyWords(after, beyond).map((transition, at) =>
    at === 0 ? { ...transition, from: end } : transition,
  );
  const last = trailing.at(-1)?.to ?? end;
  const edges = [...anyWords(before, -before), ...transitions, ...trailing].map(({ from, to, terms }) => {
    const known = terms
      ?.toReversed()
      .flatMap((term) => tokensOf(term).map((tokens) => [tokens.join(" "), { tag: term.tag, tokens }] as const));
    // In a line, though not in a count, Korp turns any white space inside a token into one plain space.
    const respaced = known?.map(([text, step]) => [text.replace(/\s+/g, " "), step] as const) ?? [];
    return { from, to, known: known && new Map([...respaced, ...known]) };
  });

  return (text) => {
    const pieces = text.split(" ");
    const deadEnds = new Set<string>();
    const walk = (node: number, at: number): Trace | undefined => {
      if (node === last || at === pieces.length) return node === last && at === pieces.length ? [] : undefined;
      if (deadEnds.has(`${node} ${at}`)) return undefined;
      deadEnds.add(`${node} ${at}`);
      for (let next = at + 1; next <= Math.min(pieces.length, at + MAX_PIECES); next++) {
        const token = pieces.slice(at, next).join(" ");
        const isPause = punctuation.has(token);
        const afterPause = isPause && at > 0 && walk(node, next);
        if (afterPause) return [{ tokens: [token] }, ...afterPause];
        for (const { from, to, known } of isPause ? [] : edges) {
          const taken = from === node && (known ? known.get(token) : { tag: ANY_WORD, tokens: [token] });
          const rest = taken && walk(to, next);
          if (rest) return [taken, ...rest];
        }
      }
      return undefined;
    };
    return walk(0 - before, 0);
  };
}
