/** The prior of a word's count falls off as in a Pitman-Yor process with this discount. */
const DISCOUNT = 0.5;
/** The shape of the negative binomial for damaged copies: the channel's rates are only estimates. */
const DISPERSION = 3;
/** A larger count is scaled down to this, which bounds the work. */
const MAX_COUNT = 200;

/**
 * A string was seen `seen` times, and damage to other words should produce it `expected` times. Returns the posterior
 * mean of how many of the occurrences are a word in its own right, which has the prior weight `base`. Recurring is
 * thus no proof of being a word: "tbe" is as common as "the" and the rate of "b" for "h" predict.
 */
export function intactCount(seen: number, expected: number, base: number): number {
  if (expected === 0) return seen;
  const scale = Math.max(1, seen / MAX_COUNT);
  const n = Math.max(1, Math.round(seen / scale));
  const mean = expected / scale;
  const weight = base / Math.max(1, Math.min(base, scale));
  const odds = mean / (mean + DISPERSION);
  // Terms are relative to that for no intact occurrence, as logarithms.
  let [term, top, sum, moment] = [0, 0, 1, 0];
  for (let intact = 1; intact <= n; intact++) {
    const damaged = n - intact + 1;
    const prior = intact === 1 ? weight : (intact - 1 - DISCOUNT + weight) / intact;
    term += Math.log((prior * damaged) / ((damaged - 1 + DISPERSION) * odds));
    if (term > top) {
      const shrink = Math.exp(top - term);
      [top, sum, moment] = [term, sum * shrink, moment * shrink];
    }
    sum += Math.exp(term - top);
    moment += intact * Math.exp(term - top);
  }
  return (seen * moment) / sum / n;
}
