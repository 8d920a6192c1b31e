import type { Vocabulary } from "../vocabulary.js";
import { extractFeatures, type RankerInput } from "./features.js";
import { type Hypothesis, hypothesisGenerator } from "./hypotheses.js";
import { type FeatureRows, type Network, probabilitiesOf } from "./network.js";
import { isSeen, type Statistics } from "./statistics.js";

/** Forms seen in training and unseen forms have separate rankers. */
export interface Rankers {
  seen: Network;
  unseen: Network;
}

/** A form's hypotheses with their features. */
export interface HypothesisSet<Item = Hypothesis> {
  hypotheses: Item[];
  features: FeatureRows;
  seen: boolean;
}

export function hypothesisSetBuilder(
  statistics: Statistics,
  vocabulary: Vocabulary,
): (input: RankerInput) => HypothesisSet {
  const propose = hypothesisGenerator(statistics, vocabulary);
  return (input) => {
    const hypotheses = propose(input.form, input.ruleReadings);
    const features = extractFeatures(input, hypotheses, statistics, vocabulary);
    return { hypotheses, features, seen: isSeen(input.form, statistics) };
  };
}

/** The hypotheses with their probabilities, the likeliest first. The rest of the mass is "none is right". */
export function rankHypotheses<Item>({ hypotheses, features, seen }: HypothesisSet<Item>, rankers: Rankers) {
  const probabilities = probabilitiesOf(seen ? rankers.seen : rankers.unseen, features);
  return hypotheses.map((hypothesis, at) => ({ ...hypothesis, p: probabilities[at] })).sort((a, b) => b.p - a.p);
}

const MAX_READINGS = 5;
/** A rare reading of a common form is still met often, and context can pick it out. */
const MIN_SHARE = { seen: 0.01, unseen: 0.05 };

/** The ranked hypotheses that are likely enough to search for. */
export function prune<Ranked extends { p: number }>(best: Ranked[], seen: boolean): Ranked[] {
  const minProbability = best[0].p * (seen ? MIN_SHARE.seen : MIN_SHARE.unseen);
  return best.filter(({ p }, at) => at < MAX_READINGS && p >= minProbability);
}
