import { openInput, readWhole } from "../../read/input.js";
import { damaged, decodeContainer, encodeContainer } from "./container.js";
import type { ContextModel } from "./context.js";
import { HashedCounts } from "./counts.js";
import { lazily } from "./lazy.js";
import type { Model } from "./model.js";
import type { Network } from "./network.js";
import { NgramModel } from "./ngrams.js";
import type { Statistics } from "./statistics.js";

/** Weights are stored as whole multiples of these. Those in big tables are many, and each matters little. */
const COARSE_STEP = 2 ** -6;
const FINE_STEP = 2 ** -16;

function quantise(weights: Float32Array, unit: number): Int32Array {
  const numbers = new Int32Array(weights.length);
  for (let at = 0; at < weights.length; at++) numbers[at] = Math.round(weights[at] / unit);
  return numbers;
}

function dequantise(numbers: Int32Array, unit: number): Float32Array {
  const weights = new Float32Array(numbers.length);
  for (let at = 0; at < weights.length; at++) weights[at] = numbers[at] * unit;
  return weights;
}

function storeNetwork({ inputs, hidden, weights, sparseWeights }: Network) {
  return { inputs, hidden, weights: quantise(weights, FINE_STEP), traitWeights: quantise(sparseWeights, COARSE_STEP) };
}

function restoreNetwork({ inputs, hidden, weights, traitWeights }: ReturnType<typeof storeNetwork>): Network {
  return {
    inputs,
    hidden,
    weights: dequantise(weights, FINE_STEP),
    sparseWeights: dequantise(traitWeights, COARSE_STEP),
  };
}

/** The keys here are the file format, and never change. */
function store({ language, interpolation, list, joins, statistics, rankers, context }: Model) {
  return {
    language,
    say: interpolation,
    list,
    joins,
    letters: { ...statistics.letters, weights: quantise(statistics.letters.weights, COARSE_STEP) },
    forwards: statistics.forwards.data,
    backwards: statistics.backwards.data,
    taughtLetters: statistics.seenLetters.data,
    listLetters: statistics.listLetters.data,
    counts: statistics.counts.toData(),
    pairs: [...statistics.pairs],
    taughtRanker: storeNetwork(rankers.seen),
    untaughtRanker: storeNetwork(rankers.unseen),
    company: context.cooccurrences.toData(),
    usual: context.commonestReadings.toData(),
    contextRanker: storeNetwork(context.network),
  };
}

function restore(stored: ReturnType<typeof store>): Model {
  const { letters, forwards, backwards, taughtLetters, listLetters, counts, taughtRanker, untaughtRanker } = stored;
  const parts = [letters, forwards, backwards, taughtLetters, listLetters, counts, taughtRanker, untaughtRanker];
  // They are unpacked only later, in the middle of other work.
  if (![...parts, stored.company, stored.usual, stored.contextRanker].every(Boolean))
    throw new Error("A part is missing.");
  return {
    language: stored.language,
    interpolation: stored.say,
    list: stored.list,
    joins: stored.joins,
    statistics: lazily<Statistics>({
      letters: () => ({ ...stored.letters, weights: dequantise(stored.letters.weights, COARSE_STEP) }),
      forwards: () => new NgramModel(stored.forwards),
      backwards: () => new NgramModel(stored.backwards),
      seenLetters: () => new NgramModel(stored.taughtLetters),
      listLetters: () => new NgramModel(stored.listLetters),
      counts: () => new HashedCounts(stored.counts),
      pairs: () => new Map(stored.pairs),
    }),
    rankers: lazily<Model["rankers"]>({
      seen: () => restoreNetwork(stored.taughtRanker),
      unseen: () => restoreNetwork(stored.untaughtRanker),
    }),
    context: lazily<ContextModel>({
      cooccurrences: () => new HashedCounts(stored.company),
      commonestReadings: () => new HashedCounts(stored.usual),
      network: () => restoreNetwork(stored.contextRanker),
    }),
  };
}

export function encodeModel(model: Model): Buffer {
  return encodeContainer(store(model));
}

export interface LoadedModel {
  model: Model;
  digest: string;
}

/** `name` is for messages. */
export function decodeModel(bytes: Buffer, name: string): LoadedModel {
  const { content, digest } = decodeContainer(bytes, name);
  try {
    return { model: restore(content as ReturnType<typeof store>), digest };
  } catch {
    throw damaged(name);
  }
}

export async function readModel(path: string): Promise<LoadedModel> {
  return decodeModel(await readWhole(await openInput(path)), path);
}
