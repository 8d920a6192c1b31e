/** An arc of a lattice over tokens: it covers those from `start` up to `end`. */
export interface Arc {
  start: number;
  end: number;
  /** A log probability. */
  score: number;
  forward: number;
  backward: number;
  posterior: number;
}

function logAdd(a: number, b: number): number {
  const [high, low] = a > b ? [a, b] : [b, a];
  return high - low > 20 || low === -Infinity ? high : high + Math.log1p(Math.exp(low - high));
}

/**
 * The forward-backward algorithm: sets each arc's posterior probability. `leaving[n]` has the arcs that start at token
 * n, of which one at least covers that token alone. `link` scores two arcs that meet.
 */
export function forwardBackward<Own extends Arc>(leaving: Own[][], link: (before: Own, after: Own) => number): void {
  const { length } = leaving;
  const arriving: Own[][] = Array.from({ length: length + 1 }, () => []);
  const links: number[] = [];
  for (let at = 0; at < length; at++) {
    const befores = arriving[at];
    // A link that every path takes changes no posterior.
    const isForced = befores.length === 1 && leaving[at].length === 1 && !isSpanned(leaving, at);
    for (const arc of leaving[at]) {
      let sum = at === 0 ? 0 : -Infinity;
      for (const before of befores) {
        const score = isForced ? 0 : link(before, arc);
        links.push(score);
        sum = logAdd(sum, before.forward + score);
      }
      arc.forward = sum + arc.score;
      arc.backward = arc.end === length ? 0 : -Infinity;
      arriving[arc.end].push(arc);
    }
  }
  const total = arriving[length].reduce((sum, arc) => logAdd(sum, arc.forward), -Infinity);
  for (let at = length - 1; at >= 0; at--) {
    const befores = arriving[at];
    for (let i = leaving[at].length - 1; i >= 0; i--) {
      const arc = leaving[at][i];
      arc.posterior = Math.exp(arc.forward + arc.backward - total);
      for (let j = befores.length - 1; j >= 0; j--)
        befores[j].backward = logAdd(befores[j].backward, (links.pop() as number) + arc.score + arc.backward);
    }
  }
}

export const MAX_WIDTH = 3;

function isSpanned(leaving: Arc[][], at: number): boolean {
  for (let from = Math.max(0, at - MAX_WIDTH + 1); from < at; from++)
    for (const arc of leaving[from]) if (arc.end > at) return true;
  return false;
}
