import type { Casing } from "../text/reading.js";
import type { Candidate } from "./candidates.js";
import type { Ranking } from "./settings.js";

export interface RankedCandidate extends Candidate {
  /** What is added to the cost of the edits, or taken from it, by name. */
  terms: { frequency: number; compound: number; name: number; unknown: number };
  total: number;
  p: number;
  /** Whether it becomes a reading. */
  kept: boolean;
}

/** A short form reaches some word of the lexicon by chance and a long one does not, so length counts. */
function costOfGuess(word: string, casing: Casing, ranking: Ranking): number {
  const base = casing === "name" ? ranking.unknownNameCost : ranking.unknownWordCost;
  return base + ranking.unknownLetterCost * word.length - (casing === "capital" ? ranking.capitalDiscount : 0);
}

function termsOf(candidate: Candidate, casing: Casing, ranking: Ranking): RankedCandidate["terms"] {
  return {
    frequency: -ranking.frequencyWeight * Math.log1p(candidate.frequency / ranking.rareFrequency),
    compound: ranking.compoundCost * candidate.boundaries,
    name: candidate.name && casing === "lower" ? ranking.lowerCaseNameCost : 0,
    unknown: candidate.known ? 0 : costOfGuess(candidate.word, casing, ranking),
  };
}

/** Turns candidates into probabilities, the likeliest first. Those that are kept sum to 1; the rest have 0. */
export function rank(candidates: Candidate[], casing: Casing, ranking: Ranking): RankedCandidate[] {
  const ranked = candidates
    .map((candidate) => {
      const terms = termsOf(candidate, casing, ranking);
      const total = candidate.cost + terms.frequency + terms.compound + terms.name + terms.unknown;
      const { word, cost, edits, known, name, boundaries, frequency } = candidate;
      return { word, cost, edits, known, name, boundaries, frequency, terms, total, p: 0, kept: false };
    })
    .sort((a, b) => a.total - b.total);

  const weight = ({ total }: RankedCandidate): number => Math.exp(ranked[0].total - total);
  const sum = (list: RankedCandidate[]): number => list.reduce((total, candidate) => total + weight(candidate), 0);
  // A candidate that costs no less than the best and has more compound boundaries is a chance segmentation.
  const simple = ranked.filter(
    ({ boundaries, cost }) => !ranked[0].known || boundaries <= ranked[0].boundaries || cost < ranked[0].cost,
  );
  const minWeight = ranking.leastProbability * sum(simple);
  const kept = simple.filter(
    (candidate, at) => at === 0 || (at < ranking.mostReadings && weight(candidate) >= minWeight),
  );
  const keptWeight = sum(kept);
  for (const candidate of kept) {
    candidate.kept = true;
    candidate.p = weight(candidate) / keptWeight;
  }
  return ranked;
}
