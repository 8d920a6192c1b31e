import { type FeatureRows, type Network, probabilitiesOf } from "../spelling/model/network.js";
import { seededRandom, shuffle } from "./random.js";

export interface TrainingExample {
  features: FeatureRows;
  /** The target distribution over the candidates. */
  target: number[];
  weight: number;
}

export interface Hyperparameters {
  /** The initial linear weights, and the centre of the L2 penalty. With no examples they are the result. */
  prior: number[];
  hidden: number;
  epochs: number;
  learningRate: number;
  /** The L2 penalty, against the summed loss of all examples. */
  l2: number;
  sparseBits: number;
  sparseLearningRate: number;
}

const BATCH = 8;
const MIN_ERROR = 0.002;
/** Adam's decay rates. */
const [BETA_1, BETA_2] = [0.9, 0.995];
/** Keeps a sparse feature's first few updates small. */
const ADAGRAD_INITIAL_ACCUMULATOR = 0.5;

function initialNetwork({ prior, hidden }: Hyperparameters, sparseBits: number, random: () => number): Network {
  const inputs = prior.length;
  const weights = new Float32Array(inputs + hidden * (inputs + 2));
  weights.set(prior);
  for (let at = inputs; at < weights.length; at++) {
    const isOutput = (at - inputs) % (inputs + 2) === inputs + 1;
    weights[at] = isOutput ? 0 : (random() - 0.5) * Math.sqrt(12 / inputs);
  }
  return { inputs, hidden, weights, sparseWeights: new Float32Array(2 ** sparseBits) };
}

/** Adds to `gradient` that of one candidate's score, times `error`. */
function addGradient(
  { inputs, hidden, weights }: Network,
  dense: Float32Array,
  candidate: number,
  activations: Float32Array,
  error: number,
  gradient: Float64Array,
): void {
  const first = candidate * inputs;
  for (let input = 0; input < inputs; input++) gradient[input] += error * dense[first + input];
  for (let unit = 0, row = inputs; unit < hidden; unit++, row += inputs + 2) {
    const activation = activations[candidate * hidden + unit];
    if (activation <= 0) continue;
    const passed = error * weights[row + inputs + 1];
    for (let input = 0; input < inputs; input++) gradient[row + input] += passed * dense[first + input];
    gradient[row + inputs] += passed;
    gradient[row + inputs + 1] += error * activation;
  }
}

function adam(
  weights: Float32Array,
  { prior }: Hyperparameters,
  weightDecay: number,
): (gradient: Float64Array, rate: number) => void {
  const means = new Float64Array(weights.length);
  const squares = new Float64Array(weights.length);
  const priorWeights = new Float64Array(weights.length);
  priorWeights.set(prior);
  let steps = 0;
  return (gradient, rate) => {
    const step = (rate * Math.sqrt(1 - BETA_2 ** ++steps)) / (1 - BETA_1 ** steps);
    for (let at = 0; at < weights.length; at++) {
      const slope = gradient[at] + weightDecay * (weights[at] - priorWeights[at]);
      means[at] = BETA_1 * means[at] + (1 - BETA_1) * slope;
      squares[at] = BETA_2 * squares[at] + (1 - BETA_2) * slope * slope;
      weights[at] -= (step * means[at]) / (Math.sqrt(squares[at]) + 1e-4);
    }
    gradient.fill(0);
  };
}

function adagrad(
  weights: Float32Array,
): (features: FeatureRows, candidate: number, error: number, rate: number) => void {
  const squares = new Float32Array(weights.length).fill(ADAGRAD_INITIAL_ACCUMULATOR);
  return ({ count, sparse }, candidate, error, rate) => {
    const each = sparse.length / count;
    for (let at = candidate * each; at < (candidate + 1) * each; at++) {
      if (sparse[at] === 0) continue;
      const cell = sparse[at] & (weights.length - 1);
      squares[cell] += error * error;
      weights[cell] -= (rate * error) / Math.sqrt(squares[cell]);
    }
  };
}

/** Minimises cross-entropy, which calibrates the probabilities. Adam for dense weights, AdaGrad for sparse ones. */
export function trainNetwork(examples: TrainingExample[], hyperparameters: Hyperparameters): Network {
  const random = seededRandom(2);
  const network = initialNetwork(
    hyperparameters,
    Math.min(hyperparameters.sparseBits, Math.ceil(Math.log2(examples.length + 1)) + 7),
    random,
  );
  const gradient = new Float64Array(network.weights.length);
  const widest = examples.reduce((most, { features }) => Math.max(most, features.count), 0);
  const activations = new Float32Array(widest * hyperparameters.hidden);
  const descend = adam(network.weights, hyperparameters, (hyperparameters.l2 * BATCH) / examples.length);
  const updateSparse = adagrad(network.sparseWeights);
  const order = [...examples];
  const steps = hyperparameters.epochs * examples.length;
  for (let step = 0; step < steps; step++) {
    if (step % order.length === 0) shuffle(order, random);
    const { features, target, weight } = order[step % order.length];
    const left = 1 - step / steps;
    for (const [candidate, probability] of probabilitiesOf(network, features, activations).entries()) {
      const error = weight * (probability - target[candidate]);
      if (Math.abs(error) < MIN_ERROR) continue;
      addGradient(network, features.dense, candidate, activations, error, gradient);
      updateSparse(features, candidate, error, hyperparameters.sparseLearningRate * left);
    }
    if (step % BATCH === BATCH - 1) descend(gradient, hyperparameters.learningRate * left);
  }
  return network;
}
