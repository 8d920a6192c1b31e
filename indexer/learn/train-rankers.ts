import { MEASURES, Measure } from "../spelling/model/measure-names.js";
import type { Rankers } from "../spelling/model/ranker.js";
import type { Trial } from "./folds.js";
import { thinned } from "./random.js";
import { type Course, type Lesson, trainNetwork } from "./train-network.js";

type Weights = Partial<Record<keyof typeof Measure, number>>;

/**
 * With no labels, ranking is a noisy channel: how likely the word is, and how likely it was to be spelt so.
 * A weight of -4 takes a cost at face value. Before anything is guessed, only the likeness of letters is known.
 */
const BY_LIKENESS: Weights = { Channel: -4, ListLetters: -1.2, Novelty: -2.8, Known: 1, Frequency: 2, None: -10 };
const BY_GUESSES: Weights = {
  ...BY_LIKENESS,
  Windows: -1,
  Forwards: -0.9,
  Backwards: -0.9,
  TaughtLetters: 1.7,
  Channel: -2.2,
  Novelty: -2,
  Unchanged: 0.5,
};

/** Where learning from labels starts. */
const BY_LABELS: Weights = {
  Windows: -1.4,
  Forwards: -0.7,
  Backwards: -0.7,
  Channel: -0.8,
  TaughtLetters: 0.4,
  ListLetters: -0.7,
  Novelty: -0.8,
  Known: 2.5,
  Frequency: 1,
  TaughtTokens: 0.5,
  Guessed: 0.3,
  PairShare: 2,
  Paired: 2,
  None: -2,
};

/** These count only where there is a pack. */
const BY_RULES: Weights = { RuledChance: 1, RuledConfirmed: 2 };

const MAX_LESSONS = 40_000;
const FEW_LESSONS = 3000;

function courseFor(lessons: number, start: Weights): Course {
  const prior = new Array<number>(MEASURES).fill(0);
  for (const [name, weight] of Object.entries({ ...start, ...BY_RULES }))
    prior[Measure[name as keyof Weights]] = weight;
  const epochs = lessons < FEW_LESSONS ? 10 : 4;
  return { prior, hidden: lessons === 0 ? 0 : 16, epochs, rate: 0.01, restraint: 2, traitBits: 17, traitRate: 0.05 };
}

function fixedRankers(weights: Weights): Rankers {
  const network = trainNetwork([], courseFor(0, weights));
  return { taught: network, untaught: network };
}

export const likenessRankers = (): Rankers => fixedRankers(BY_LIKENESS);

function lessonOf({ proposals, choices, labels }: Trial): Lesson {
  const right = new Array<number>(choices.count).fill(0);
  for (const label of labels) {
    const at = proposals.findIndex(({ word }) => word === label);
    right[at < 0 ? proposals.length : at] += 1 / labels.length;
  }
  // A common form counts for more than a rare one, but must not drown the rest.
  return { choices, right, weight: Math.min(Math.sqrt(labels.length), 5) };
}

export function trainRankers(trials: Trial[]): Rankers {
  if (trials.length === 0) return fixedRankers(BY_GUESSES);
  const train = (taught: boolean) => {
    const lessons = thinned(
      trials.filter((trial) => trial.taught === taught),
      MAX_LESSONS,
    ).map(lessonOf);
    return trainNetwork(lessons, courseFor(lessons.length, BY_LABELS));
  };
  return { taught: train(true), untaught: train(false) };
}
