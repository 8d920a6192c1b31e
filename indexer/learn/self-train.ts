import { hypothesisSetBuilder, type Rankers, rankHypotheses } from "../spelling/model/ranker.js";
import type { Notify } from "../spelling/pack.js";
import { alignPieces, type WordPair } from "./align-pieces.js";
import { type CountedPair, estimateStatistics, type SharedStatistics } from "./estimate-statistics.js";
import type { RuleBaseline } from "./folds.js";
import { initialRankers } from "./train-rankers.js";

export interface SelfTrainingJob {
  labelled: CountedPair[];
  shared: SharedStatistics;
  baseline: RuleBaseline;
  rankers: Rankers;
  progress: Notify;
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
export function selfTrain({ labelled, shared, baseline, rankers, progress }: SelfTrainingJob): CountedPair[] {
  const seen = new Set(labelled.map(({ form }) => form));
  const forms = [...shared.text].filter(([form]) => !seen.has(form) && /\p{L}/u.test(form)).sort((a, b) => b[1] - a[1]);
  const { rounds, leastConfidence } = labelled.length > 0 ? SCHEDULES.labelled : SCHEDULES.unlabelled;
  const halves: CountedPair[][] = [[], []];
  for (const [round, size] of rounds.entries()) {
    progress(`Studying the unlabelled text: round ${round + 1} of ${rounds.length}`);
    const half = round % 2;
    const hypothesesOf = hypothesisSetBuilder(
      estimateStatistics(labelled, halves[1 - half], shared),
      baseline.vocabulary,
    );
    const roundRankers = labelled.length === 0 && round < halves.length ? initialRankers() : rankers;
    const guesses: (WordPair & { count: number })[] = [];
    for (const [form, count] of forms.filter((_, at) => at % 2 === half).slice(0, size)) {
      const [{ word, p }] = rankHypotheses(hypothesesOf(baseline.inputFor({ form, capital: false })), roundRankers);
      if (p >= leastConfidence) guesses.push({ form, modern: word, count });
    }
    halves[half] = alignPieces([...labelled, ...guesses]).slice(labelled.length);
  }
  return halves.flat();
}
