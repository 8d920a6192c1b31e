/** Scores from 0 to 1. One that has nothing to count is NaN. */

export interface LinePair {
  wanted: string;
  given: string;
}

/** Punctuation marks are words, and an apostrophe ends one. */
function scoredTokens(line: string): string[] {
  return line.match(/([,.;?!:)("…])\1*|-*[^\s,.;?!:)("…'’-]*['’]|-*[^\s,.;?!:)("…'’-]+|-+/g) ?? [];
}

export function lcsLength(a: string[], b: string[]): number {
  const row = new Int32Array(b.length + 1);
  for (const word of a) {
    let diagonal = 0;
    for (let at = 1; at <= b.length; at++) {
      const above = row[at];
      row[at] = word === b[at - 1] ? diagonal + 1 : Math.max(above, row[at - 1]);
      diagonal = above;
    }
  }
  return row[b.length];
}

/** The mean of two shares: of the wanted words that were given, and of the given words that were wanted. */
export function symmetrisedAccuracy(lines: LinePair[]): number {
  let [shared, wanted, given] = [0, 0, 0];
  for (const line of lines) {
    const [a, b] = [scoredTokens(line.wanted), scoredTokens(line.given)];
    shared += lcsLength(a, b);
    wanted += a.length;
    given += b.length;
  }
  return (shared / wanted + shared / given) / 2;
}

const CHRF_ORDER = 6;
const CHRF_BETA = 2;

function sharedNgrams(a: string, b: string, order: number): number {
  if (a === b) return Math.max(0, a.length - order + 1);
  const unmatched = new Map<string, number>();
  for (let at = 0; at + order <= a.length; at++) {
    const ngram = a.slice(at, at + order);
    unmatched.set(ngram, (unmatched.get(ngram) ?? 0) + 1);
  }
  let shared = 0;
  for (let at = 0; at + order <= b.length; at++) {
    const ngram = b.slice(at, at + order);
    const left = unmatched.get(ngram);
    if (!left) continue;
    unmatched.set(ngram, left - 1);
    shared++;
  }
  return shared;
}

export function fScore(precision: number, recall: number, beta = 1): number {
  if (precision === 0 || recall === 0) return 0;
  return ((1 + beta ** 2) * precision * recall) / (beta ** 2 * precision + recall);
}

export const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Popović's character n-gram F-score over the whole text, without white space. */
export function chrF(lines: LinePair[]): number {
  const squeezed = lines.map(({ wanted, given }) => [wanted.replace(/\s/g, ""), given.replace(/\s/g, "")]);
  const [precisions, recalls]: number[][] = [[], []];
  for (let order = 1; order <= CHRF_ORDER; order++) {
    let [shared, wanted, given] = [0, 0, 0];
    for (const [a, b] of squeezed) {
      shared += sharedNgrams(a, b, order);
      wanted += Math.max(0, a.length - order + 1);
      given += Math.max(0, b.length - order + 1);
    }
    if (wanted === 0 || given === 0) break;
    precisions.push(shared / given);
    recalls.push(shared / wanted);
  }
  return fScore(mean(precisions), mean(recalls), CHRF_BETA);
}
