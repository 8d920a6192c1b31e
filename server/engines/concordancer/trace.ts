import { ANY_WORD, type Phrase } from "../engine.js";
import type { Spelt } from "./pattern.js";

/** A hit's tokens in order: those of each target and of each word that none names, and punctuation, with no tag. */
export type Trace = { tag?: number; tokens: string[] }[];

/** A server parts a hit's tokens by spaces, so a token that holds some comes back as up to this many pieces. */
const MAX_PIECES = 8;

export const tagsOf = (trace: Trace): number[] => trace.flatMap(({ tag }) => tag ?? []);

/** Works out which way through a phrase a hit took, from its text. */
export function tracer(
  { steps, end, before, after }: Phrase,
  spelt: Spelt,
  punctuation: Set<string>,
): (text: string) => Trace | undefined {
  const anyWords = (count: number, first: number): Phrase["steps"] =>
    Array.from({ length: count }, (_, at) => ({ from: first + at, to: first + at + 1 }));
  // The words before the phrase lead up to node 0, and those after it lead on from far beyond its own nodes.
  const beyond = Math.max(end, ...steps.map(({ to }) => to)) + 1;
  const trailing = anyWords(after, beyond).map((step, at) => (at === 0 ? { ...step, from: end } : step));
  const last = trailing.at(-1)?.to ?? end;
  const ways = [...anyWords(before, -before), ...steps, ...trailing].map(({ from, to, targets }) => {
    const known = targets
      ?.toReversed()
      .flatMap((target) => spelt(target).map((tokens) => [tokens.join(" "), { tag: target.tag, tokens }] as const));
    return { from, to, known: known && new Map(known) };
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
        for (const { from, to, known } of isPause ? [] : ways) {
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
