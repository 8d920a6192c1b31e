import { evenSample } from "../sample.js";
import { FEATURE_COUNT, Feature } from "../spelling/model/feature-names.js";
import type { Rankers } from "../spelling/model/ranker.js";
import type { HeldOutForm } from "./folds.js";
import { type Hyperparameters, type TrainingExample, trainNetwork } from "./train-network.js";

type Weights = Partial<Record<keyof typeof Feature, number>>;

/**
 * With no labels, ranking is a noisy channel: P(word) × P(form | word). A weight of -4 undoes the scaling of a cost.
 * Before the first pseudo-labels, only the letter prior is known.
 */
const INITIAL_UNSUPERVISED: Weights = {
  Channel: -4,
  ListLetters: -1.2,
  Novelty: -2.8,
  Known: 1,
  Frequency: 2,
  None: -10,
};
const UNSUPERVISED: Weights = {
  ...INITIAL_UNSUPERVISED,
  Windows: -1,
  Forwards: -0.9,
  Backwards: -0.9,
  SeenLetters: 1.7,
  Channel: -2.2,
  Novelty: -2,
  Unchanged: 0.5,
};

/** The prior of supervised training. */
const SUPERVISED_PRIOR: Weights = {
  Windows: -1.4,
  Forwards: -0.7,
  Backwards: -0.7,
  Channel: -0.8,
  SeenLetters: 0.4,
  ListLetters: -0.7,
  Novelty: -0.8,
  Known: 2.5,
  Frequency: 1,
  SeenTokens: 0.5,
  Guessed: 0.3,
  PairShare: 2,
  Paired: 2,
  None: -2,
};

/** These count only where there is a pack. */
const RULE_PRIOR: Weights = { RuleProbability: 1, RuleConfirmed: 2 };

const MAX_EXAMPLES = 40_000;
const FEW_EXAMPLES = 3000;

function hyperparametersFor(examples: number, start: Weights): Hyperparameters {
  const prior = new Array<number>(FEATURE_COUNT).fill(0);
  for (const [name, weight] of Object.entries({ ...start, ...RULE_PRIOR }))
    prior[Feature[name as keyof Weights]] = weight;
  const epochs = examples < FEW_EXAMPLES ? 10 : 4;
  return {
    prior,
    hidden: examples === 0 ? 0 : 16,
    epochs,
    learningRate: 0.01,
    l2: 2,
    sparseBits: 17,
    sparseLearningRate: 0.05,
  };
}

function fixedRankers(weights: Weights): Rankers {
  const network = trainNetwork([], hyperparametersFor(0, weights));
  return { seen: network, unseen: network };
}

export const initialRankers = (): Rankers => fixedRankers(INITIAL_UNSUPERVISED);

function exampleOf({ hypotheses, features, labels }: HeldOutForm): TrainingExample {
  const target = new Array<number>(features.count).fill(0);
  for (const label of labels) {
    const at = hypotheses.findIndex(({ word }) => word === label);
    target[at < 0 ? hypotheses.length : at] += 1 / labels.length;
  }
  // A common form counts for more than a rare one, but must not drown the rest.
  return { features, target, weight: Math.min(Math.sqrt(labels.length), 5) };
}

export function trainRankers(heldOut: HeldOutForm[]): Rankers {
  if (heldOut.length === 0) return fixedRankers(UNSUPERVISED);
  const train = (seen: boolean) => {
    const examples = evenSample(
      heldOut.filter((entry) => entry.seen === seen),
      MAX_EXAMPLES,
    ).map(exampleOf);
    return trainNetwork(examples, hyperparametersFor(examples.length, SUPERVISED_PRIOR));
  };
  return { seen: train(true), unseen: train(false) };
}
