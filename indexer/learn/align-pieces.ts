import { MAX_PIECE_LENGTH, priorCost } from "../spelling/model/letter-prior.js";

export interface WordPair {
  form: string;
  modern: string;
}

/** The modern piece for each old letter. */
export type Pieces = string[];

type PieceCost = (letter: string, piece: string) => number;

const ROUNDS = 3;
/** The weight of the letter prior, in pseudo-counts. */
const PRIOR_WEIGHT = 3;
/** How far an alignment may stray from the diagonal. */
const BAND = 3;

/** The cheapest way to share out the modern letters among the old, if there is one. */
export function alignPair({ form, modern }: WordPair, costOf: PieceCost): Pieces | undefined {
  if (form === modern) return form.split("");
  const width = modern.length + 1;
  const costs = new Float64Array((form.length + 1) * width).fill(Number.POSITIVE_INFINITY);
  const taken = new Uint8Array(costs.length);
  const growth = modern.length - form.length;
  costs[0] = 0;
  for (let old = 1; old <= form.length; old++) {
    const last = Math.min(modern.length, old + Math.max(0, growth) + BAND);
    for (let end = Math.max(0, old + Math.min(0, growth) - BAND); end <= last; end++) {
      const cell = old * width + end;
      for (let length = 0; length <= Math.min(end, MAX_PIECE_LENGTH); length++) {
        const before = costs[cell - width - length];
        if (before >= costs[cell]) continue;
        const cost = before + costOf(form[old - 1], modern.slice(end - length, end));
        // The margin keeps rounding from deciding between equals, such as which of two letters is dropped.
        if (cost >= costs[cell] - 1e-6) continue;
        costs[cell] = cost;
        taken[cell] = length;
      }
    }
  }
  if (!Number.isFinite(costs[costs.length - 1])) return undefined;
  const pieces: Pieces = [];
  for (let old = form.length, end = modern.length; old > 0; old--) {
    const length = taken[old * width + end];
    pieces.push(modern.slice(end - length, end));
    end -= length;
  }
  return pieces.reverse();
}

/** For each old letter, how often it stands for each piece. */
export function countPieces(aligned: { form: string; pieces: Pieces }[]): Map<string, Map<string, number>> {
  const counts = new Map<string, Map<string, number>>();
  for (const { form, pieces } of aligned) {
    for (const [at, piece] of pieces.entries()) {
      const ofLetter = counts.get(form[at]) ?? new Map<string, number>();
      counts.set(form[at], ofLetter.set(piece, (ofLetter.get(piece) ?? 0) + 1));
    }
  }
  return counts;
}

function costsFrom(counts: Map<string, Map<string, number>>): PieceCost {
  const tables = new Map<string, { total: number; costs: Map<string, number> }>();
  return (letter, piece) => {
    let table = tables.get(letter);
    if (!table) {
      const total = [...(counts.get(letter)?.values() ?? [])].reduce((sum, count) => sum + count, PRIOR_WEIGHT);
      table = { total, costs: new Map() };
      tables.set(letter, table);
    }
    let cost = table.costs.get(piece);
    if (cost === undefined) {
      // Leave-one-out, so that a pair cannot reinforce its own odd alignment.
      const seen = Math.max(0, (counts.get(letter)?.get(piece) ?? 0) - 1);
      cost = Math.log(table.total / (seen + PRIOR_WEIGHT * Math.exp(-priorCost(letter, piece))));
      table.costs.set(piece, cost);
    }
    return cost;
  };
}

/** Aligns by hard (Viterbi) EM, starting from the letter prior. A pair that cannot be aligned gets no pieces. */
export function alignPieces<Given extends WordPair>(pairs: Given[]): (Given & { pieces: Pieces })[] {
  let aligned: (Given & { pieces: Pieces })[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const costOf = costsFrom(countPieces(aligned));
    aligned = pairs.map((pair) => ({ ...pair, pieces: alignPair(pair, costOf) ?? [] }));
  }
  return aligned;
}
