export const MAX_WIDTH = 3;

/** An arc of a lattice over tokens. */
export interface Arc {
  /** How many tokens it covers, up to MAX_WIDTH. */
  width: number;
  /** A log probability. */
  score: number;
  posterior: number;
}

/** Scores two arcs that meet before token `at`. */
type Link<Own> = (before: Own, after: Own, at: number) => number;

function logAdd(a: number, b: number): number {
  const high = Math.max(a, b);
  const low = Math.min(a, b);
  return high - low > 20 || low === -Infinity ? high : high + Math.log1p(Math.exp(low - high));
}

// By the number of an arc within its stretch. `firsts` has that of each token's first arc.
const forward: number[] = [];
const backward: number[] = [];
const firsts: number[] = [];
/** For each link in turn: the numbers of its two arcs, and its score with that of the later arc. */
const earlier: number[] = [];
const later: number[] = [];
const scores: number[] = [];

/** Sets the posteriors of the tokens from `start` up to `end`. Every path has the one arc on either side of them. */
function weighStretch<Own extends Arc>(leaving: Own[][], start: number, end: number, link: Link<Own>): void {
  const from = Math.max(0, start - 1);
  const to = Math.min(leaving.length, end + 1);
  let arcs = 0;
  let links = 0;
  let total = -Infinity;
  for (let at = from; at < to; at++) {
    firsts[at - from] = arcs;
    for (const arc of leaving[at]) {
      let sum = at === from ? arc.score : -Infinity;
      for (let source = Math.max(from, at - MAX_WIDTH); source < at; source++) {
        const befores = leaving[source];
        for (let i = 0; i < befores.length; i++) {
          if (source + befores[i].width !== at) continue;
          earlier[links] = firsts[source - from] + i;
          later[links] = arcs;
          scores[links] = link(befores[i], arc, at) + arc.score;
          sum = logAdd(sum, forward[earlier[links]] + scores[links++]);
        }
      }
      const isLast = at + arc.width === to;
      if (isLast) total = logAdd(total, sum);
      forward[arcs] = sum;
      backward[arcs++] = isLast ? 0 : -Infinity;
    }
  }
  while (links-- > 0)
    backward[earlier[links]] = logAdd(backward[earlier[links]], scores[links] + backward[later[links]]);
  for (let at = start; at < end; at++) {
    let number = firsts[at - from];
    for (const arc of leaving[at]) arc.posterior = Math.exp(forward[number] + backward[number++] - total);
  }
}

/**
 * The forward-backward algorithm: sets each arc's posterior probability. `leaving[n]` has the arcs that start at token
 * n, of which one at least covers that token alone. An arc that every path takes is not touched, so it may be shared
 * between tokens, and must come with a posterior of 1. Such arcs part the lattice into stretches that are weighed alone.
 */
export function forwardBackward<Own extends Arc>(leaving: Own[][], link: Link<Own>): void {
  for (let start = 0; start < leaving.length; start++) {
    let end = start;
    for (let reach = start; end < leaving.length && (end < reach || leaving[end].length > 1); end++)
      for (const { width } of leaving[end]) reach = Math.max(reach, end + width);
    if (end > start) weighStretch(leaving, start, end, link);
    start = end;
  }
}
