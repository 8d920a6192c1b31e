import { hypothesisSetBuilder, type Rankers, rankHypotheses } from "../spelling/model/ranker.js";
import { alignPieces, type WordPair } from "./align-pieces.js";
import { type CountedPair, estimateStatistics, type SharedStatistics } from "./estimate-statistics.js";
import { pairKey } from "./examples.js";
import type { RuleBaseline } from "./folds.js";
import { initialRankers } from "./train-rankers.js";

export interface SelfTrainingJob {
  labelled: CountedPair[];
  shared: SharedStatistics;
  baseline: RuleBaseline;
  rankers: Rankers;
  isRankerTrained: boolean;
  /** The `pairKey`s of guesses that are known to be wrong. */
  rejected?: Set<string>;
  progress(round: number, rounds: number): void;
}

/**
 * How many forms each round reads, and the least probability of a guess that is kept. Without labels there is more
 * to find out, the commonest forms show it first, and the probabilities run high.
 */
const SCHEDULES = {
  labelled: { rounds: [4000, 8000, 8000], leastConfidence: 0.3 },
  unlabelled: { rounds: [1000, 1000, 1500, 1500, 2000, 2000, 4000, 4000], leastConfidence: 0.55 },
};

/**
 * Self-training: pseudo-labels the commonest forms of the unlabelled text. The forms are split into two halves, and
 * each is labelled by a model of the other's pseudo-labels, so that no label can reinforce itself.
 */
export function selfTrain(job: SelfTrainingJob): CountedPair[] {
  const { labelled, shared, baseline, rankers, isRankerTrained, rejected, progress } = job;
  const seen = new Set(labelled.map(({ form }) => form));
  const forms = [...shared.text].filter(([form]) => !seen.has(form) && /\p{L}/u.test(form)).sort((a, b) => b[1] - a[1]);
  const { rounds, leastConfidence } = isRankerTrained ? SCHEDULES.labelled : SCHEDULES.unlabelled;
  const halves: CountedPair[][] = [[], []];
  for (const [round, size] of rounds.entries()) {
    progress(round, rounds.length);
    const half = round % 2;
    const hypothesesOf = hypothesisSetBuilder(
      estimateStatistics(labelled, halves[1 - half], shared),
      baseline.vocabulary,
    );
    const roundRankers = !isRankerTrained && round < halves.length ? initialRankers() : rankers;
    const guesses: (WordPair & { count: number })[] = [];
    for (const [form, count] of forms.filter((_, at) => at % 2 === half).slice(0, size)) {
      const [{ word, p }] = rankHypotheses(hypothesesOf(baseline.inputFor({ form, capital: false })), roundRankers);
      if (p >= leastConfidence && !rejected?.has(pairKey({ form, modern: word })))
        guesses.push({ form, modern: word, count });
    }
    halves[half] = alignPieces([...labelled, ...guesses]).slice(labelled.length);
  }
  return halves.flat();
}
