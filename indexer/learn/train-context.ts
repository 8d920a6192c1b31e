import { memoize } from "../memoize.js";
import {
  CONTEXT_FEATURES,
  type ContextModel,
  contextFeatureExtractor,
  countCooccurrences,
  emptyContextFeatures,
  type NeighbourAt,
  neighbourHashes,
  wordHashes,
} from "../spelling/model/context.js";
import { HashedCounts } from "../spelling/model/counts.js";
import { hashText } from "../spelling/model/hash.js";
import { prune, type Rankers, rankHypotheses } from "../spelling/model/ranker.js";
import { distinctPairs, isLabelled, type LabelledToken, type Sentence } from "./examples.js";
import { type Fold, tokenKey } from "./folds.js";
import { type Hyperparameters, type TrainingExample, trainNetwork } from "./train-network.js";

const HYPERPARAMETERS: Hyperparameters = {
  // Untrained, it leaves the probabilities as they are.
  prior: Array.from({ length: CONTEXT_FEATURES }, (_, extract) => Number(extract === 0)),
  hidden: 6,
  epochs: 3,
  learningRate: 0.003,
  l2: 10,
  sparseBits: 19,
  sparseLearningRate: 0.05,
};

function eachLabelled(
  sentences: Sentence[],
  commonestReadings: HashedCounts,
  visit: (token: LabelledToken, neighbourAt: NeighbourAt) => void,
): void {
  const hashesOf = memoize(Infinity, (form: string) => neighbourHashes(form, commonestReadings));
  // The entries of a glossary have no context.
  for (const sentence of sentences.filter(({ length }) => length > 1)) {
    const hashes = sentence.map(({ form }) => hashesOf(form));
    for (const [at, token] of sentence.entries()) {
      if (isLabelled(token)) visit(token, (offset) => hashes[at + offset]);
    }
  }
}

function countContexts(sentences: Sentence[]): Omit<ContextModel, "network"> {
  const commonestLast = distinctPairs(sentences).sort((a, b) => a.count - b.count);
  const commonestReadings = new HashedCounts();
  for (const [form, modern] of new Map(commonestLast.map((pair) => [pair.form, pair.modern]))) {
    if (form !== modern) commonestReadings.add(hashText(form), hashText(modern));
  }
  const cooccurrences = new HashedCounts();
  eachLabelled(sentences, commonestReadings, ({ modern }, neighbourAt) =>
    countCooccurrences(cooccurrences, wordHashes(modern), neighbourAt),
  );
  return { cooccurrences, commonestReadings };
}

function examplesOf({ sentences, others, heldOut }: Fold, rankers: Rankers): TrainingExample[] {
  const { cooccurrences, commonestReadings } = countContexts(others);
  const readingsOf = new Map(
    Array.from(heldOut, ([key, entry]) => [
      key,
      prune(rankHypotheses(entry, rankers), entry.seen).map(({ word, p }) => ({ modern: word, p })),
    ]),
  );
  const extract = contextFeatureExtractor(cooccurrences);
  const examples: TrainingExample[] = [];
  eachLabelled(sentences, commonestReadings, (token, neighbourAt) => {
    const readings = readingsOf.get(tokenKey(token)) ?? [];
    const right = readings.map(({ modern }) => Number(modern === token.modern));
    if (right.length < 2 || !right.includes(1)) return;
    examples.push({
      features: extract(readings, neighbourAt, emptyContextFeatures(readings.length)),
      target: right,
      weight: 1,
    });
  });
  return examples;
}

/** Trains on held-out predictions, which are as uncertain as those on a new text will be. */
export function trainContext(folds: Fold[], rankers: Rankers): ContextModel {
  const examples = folds.flatMap((fold) => examplesOf(fold, rankers));
  const sentences = folds.flatMap((fold) => fold.sentences);
  return { ...countContexts(sentences), network: trainNetwork(examples, HYPERPARAMETERS) };
}
