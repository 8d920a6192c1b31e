/** Rates per million words, and how sure they are. */

/** The normal quantile of a 95% interval. */
const Z = 1.96;
const PRIOR_FREEDOM = 2;

export interface TextCount {
  hits: number;
  words: number;
}

export const perMillion = (count: number, words: number): number => Math.round((count / words) * 1e8) / 100;

export const rateIfAnyWords = (count: number, words: number): number | null =>
  words > 0 ? perMillion(count, words) : null;

/** The squared residuals of the texts about their group's rate, over what chance alone would make them. */
function pooledDispersion(groups: TextCount[][]): { ratio: number; freedom: number } {
  let [observed, expected, freedom] = [0, 0, 0];
  for (const texts of groups) {
    const words = texts.reduce((sum, text) => sum + text.words, 0);
    const rate = texts.reduce((sum, text) => sum + text.hits, 0) / words;
    if (!(rate > 0)) continue;
    for (const text of texts) {
      observed += (text.hits - rate * text.words) ** 2;
      expected += rate * text.words * (1 - text.words / words);
    }
    freedom += texts.length - 1;
  }
  return { ratio: expected > 0 ? observed / expected : 1, freedom };
}

/**
 * How many times more the hits vary between the texts of a group than they would if words fell at random: the
 * dispersion of a quasi-Poisson model. Where few groups have two texts, it leans on the variation among all the texts.
 */
export function dispersionOf(groups: TextCount[][]): number {
  const [within, overall] = [pooledDispersion(groups), pooledDispersion([groups.flat()])];
  const weight = within.freedom / (within.freedom + PRIOR_FREEDOM);
  return Math.max(1, weight * within.ratio + (1 - weight) * overall.ratio);
}

/** The 95% interval of a count, by Byar's approximation, as if the hits came in clumps of `dispersion`. */
export function countInterval(hits: number, dispersion: number): { low: number; high: number } {
  const limit = (clumps: number, z: number): number =>
    clumps > 0 ? dispersion * clumps * Math.max(0, 1 - 1 / (9 * clumps) + z / (3 * Math.sqrt(clumps))) ** 3 : 0;
  return { low: limit(hits / dispersion, -Z), high: limit(hits / dispersion + 1, Z) };
}

/** Wilson's 95% interval of a share, from 0 to 1. */
export function shareInterval(part: number, whole: number): { low: number; high: number } {
  const centre = (part + Z ** 2 / 2) / (whole + Z ** 2);
  const half = (Z / (whole + Z ** 2)) * Math.sqrt((part * (whole - part)) / whole + Z ** 2 / 4);
  return { low: Math.max(0, centre - half), high: Math.min(1, centre + half) };
}
