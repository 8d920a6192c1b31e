import { fieldMaker, type Rankers, ranked } from "../spelling/model/ranker.js";
import type { Notify } from "../spelling/pack.js";
import { alignLetters, type Pair } from "./align-letters.js";
import type { Reader } from "./folds.js";
import { type AlignedPair, type Background, gather } from "./gather.js";
import { likenessRankers } from "./train-rankers.js";

export interface Study {
  labelled: AlignedPair[];
  background: Background;
  reader: Reader;
  rankers: Rankers;
  progress: Notify;
}

/**
 * How many forms each round reads, and the least probability of a guess that is kept. Without labels there is more
 * to find out, the commonest forms show it first, and the probabilities run high.
 */
const PLANS = {
  labelled: { rounds: [4000, 8000, 8000], leastConfidence: 0.3 },
  unlabelled: { rounds: [1000, 1000, 1500, 1500, 2000, 2000, 4000, 4000], leastConfidence: 0.55 },
};

/**
 * Guesses the readings of the unlabelled text's commonest forms. The forms are dealt into two halves, and each
 * half is read in turn by a model of the other's guesses, so that no guess can confirm itself.
 */
export function selfTeach({ labelled, background, reader, rankers, progress }: Study): AlignedPair[] {
  const taught = new Set(labelled.map(({ form }) => form));
  const forms = [...background.text]
    .filter(([form]) => !taught.has(form) && /\p{L}/u.test(form))
    .sort((a, b) => b[1] - a[1]);
  const { rounds, leastConfidence } = labelled.length > 0 ? PLANS.labelled : PLANS.unlabelled;
  const halves: AlignedPair[][] = [[], []];
  for (const [round, size] of rounds.entries()) {
    progress(`Studying the unlabelled text: round ${round + 1} of ${rounds.length}`);
    const half = round % 2;
    const fieldOf = fieldMaker(gather(labelled, halves[1 - half], background), reader.vocabulary);
    const judges = labelled.length === 0 && round < halves.length ? likenessRankers() : rankers;
    const guesses: (Pair & { count: number })[] = [];
    for (const [form, count] of forms.filter((_, at) => at % 2 === half).slice(0, size)) {
      const [{ word, p }] = ranked(fieldOf(reader.ask({ form, capital: false })), judges);
      if (p >= leastConfidence) guesses.push({ form, modern: word, count });
    }
    halves[half] = alignLetters([...labelled, ...guesses]).slice(labelled.length);
  }
  return halves.flat();
}
