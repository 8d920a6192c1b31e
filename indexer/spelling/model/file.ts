import { openInput, readWhole } from "../../read/input.js";
import { damaged, seal, unseal } from "./container.js";
import type { ContextModel } from "./context.js";
import { Counts } from "./counts.js";
import { lazily } from "./lazy.js";
import type { Model } from "./model.js";
import type { Network } from "./network.js";
import { Ngrams } from "./ngrams.js";
import type { Statistics } from "./statistics.js";

/** Weights are stored as whole multiples of these. Those in big tables are many, and each matters little. */
const COARSE = 2 ** -6;
const FINE = 2 ** -16;

function rounded(weights: Float32Array, unit: number): Int32Array {
  const numbers = new Int32Array(weights.length);
  for (let at = 0; at < weights.length; at++) numbers[at] = Math.round(weights[at] / unit);
  return numbers;
}

function restored(numbers: Int32Array, unit: number): Float32Array {
  const weights = new Float32Array(numbers.length);
  for (let at = 0; at < weights.length; at++) weights[at] = numbers[at] * unit;
  return weights;
}

function storeNetwork(network: Network) {
  return { ...network, weights: rounded(network.weights, FINE), traitWeights: rounded(network.traitWeights, COARSE) };
}

function restoreNetwork(stored: ReturnType<typeof storeNetwork>): Network {
  return { ...stored, weights: restored(stored.weights, FINE), traitWeights: restored(stored.traitWeights, COARSE) };
}

function store({ statistics, rankers, context, ...rest }: Model) {
  return {
    ...rest,
    letters: { ...statistics.letters, weights: rounded(statistics.letters.weights, COARSE) },
    forwards: statistics.forwards.data,
    backwards: statistics.backwards.data,
    taughtLetters: statistics.taughtLetters.data,
    listLetters: statistics.listLetters.data,
    counts: statistics.counts.toData(),
    pairs: [...statistics.pairs],
    taughtRanker: storeNetwork(rankers.taught),
    untaughtRanker: storeNetwork(rankers.untaught),
    company: context.company.toData(),
    usual: context.usual.toData(),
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
    say: stored.say,
    list: stored.list,
    joins: stored.joins,
    statistics: lazily<Statistics>({
      letters: () => ({ ...stored.letters, weights: restored(stored.letters.weights, COARSE) }),
      forwards: () => new Ngrams(stored.forwards),
      backwards: () => new Ngrams(stored.backwards),
      taughtLetters: () => new Ngrams(stored.taughtLetters),
      listLetters: () => new Ngrams(stored.listLetters),
      counts: () => new Counts(stored.counts),
      pairs: () => new Map(stored.pairs),
    }),
    rankers: lazily<Model["rankers"]>({
      taught: () => restoreNetwork(stored.taughtRanker),
      untaught: () => restoreNetwork(stored.untaughtRanker),
    }),
    context: lazily<ContextModel>({
      company: () => new Counts(stored.company),
      usual: () => new Counts(stored.usual),
      network: () => restoreNetwork(stored.contextRanker),
    }),
  };
}

export function encodeModel(model: Model): Buffer {
  return seal(store(model));
}

export interface OpenedModel {
  model: Model;
  digest: string;
}

/** `name` is for messages. */
export function decodeModel(bytes: Buffer, name: string): OpenedModel {
  const { content, digest } = unseal(bytes, name);
  try {
    return { model: restore(content as ReturnType<typeof store>), digest };
  } catch {
    throw damaged(name);
  }
}

export async function readModel(path: string): Promise<OpenedModel> {
  return decodeModel(await readWhole(await openInput(path)), path);
}
