import type { Model } from "../spelling/model/model.js";
import type { Pack } from "../spelling/pack.js";
import { vocabularyOf } from "../spelling/vocabulary.js";
import { alignPieces, type WordPair } from "./align-pieces.js";
import { estimateStatistics, letterModelOf, type SharedStatistics } from "./estimate-statistics.js";
import { pairKey, tally } from "./examples.js";
import { selfTrain } from "./self-train.js";
import { MODEL_ONLY } from "./train.js";
import { trainContext } from "./train-context.js";
import { trainRankers } from "./train-rankers.js";

export interface CorpusTraining {
  /** It has a dictionary and no rules. */
  pack: Pack;
  /** Some of the dictionary's words. */
  sample: string[];
  /** The corpus's forms, with their counts. */
  text: Map<string, number>;
  /** The readings that the user has confirmed or added, and those rejected. */
  pairs: WordPair[];
  rejected: WordPair[];
  progress(done: number, total: number): void;
}

/**
 * Learns a spelling by self-training. Corrections are of the hardest words and not of running text, so they teach the
 * edits but not the ranking.
 */
export function trainOnCorpus({ pack, sample, text, pairs, rejected, progress }: CorpusTraining): Model {
  const vocabulary = vocabularyOf(pack.lexicon, pack.rules);
  const attested = [...text.keys()].filter((form) => vocabulary.entries(form).length > 0);
  const listLetters = letterModelOf([...new Set([...sample, ...attested.slice(0, sample.length)])]);
  const shared: SharedStatistics = { alphabet: pack.settings.alphabet, listLetters, text, keepsPairs: true };
  const labelled = alignPieces(tally(pairs, pairKey));
  const rankers = trainRankers([]);
  const guessed = selfTrain({
    labelled,
    shared,
    baseline: { vocabulary, inputFor: (token) => ({ ...token, ruleReadings: [] }) },
    rankers,
    isRankerTrained: false,
    rejected: new Set(rejected.map(pairKey)),
    progress,
  });
  return {
    interpolation: MODEL_ONLY,
    list: { words: [], counts: [] },
    joins: [],
    statistics: estimateStatistics(labelled, guessed, shared),
    rankers,
    context: trainContext([], rankers),
  };
}
