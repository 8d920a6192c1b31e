import { type Choices, chancesOf, type Network } from "../spelling/model/network.js";
import { seededRandom, shuffle } from "./random.js";

export interface Lesson {
  choices: Choices;
  /** How often each choice was the right one, as shares that sum to 1. */
  right: number[];
  weight: number;
}

export interface Course {
  /** The linear weights to start from and to be drawn back to. They are all there is without lessons. */
  prior: number[];
  hidden: number;
  epochs: number;
  rate: number;
  /** How strongly the weights are drawn back, against the sum of all lessons. */
  restraint: number;
  traitBits: number;
  traitRate: number;
}

const BATCH = 8;
const MIN_ERROR = 0.002;
/** Adam's two rates of forgetting. */
const [MOMENTUM, MEMORY] = [0.9, 0.995];
/** Keeps a trait's first few lessons from moving it a full step each. */
const TRAIT_CAUTION = 0.5;

function untrained({ prior, hidden }: Course, traitBits: number, random: () => number): Network {
  const inputs = prior.length;
  const weights = new Float32Array(inputs + hidden * (inputs + 2));
  weights.set(prior);
  for (let at = inputs; at < weights.length; at++) {
    const isOutput = (at - inputs) % (inputs + 2) === inputs + 1;
    weights[at] = isOutput ? 0 : (random() - 0.5) * Math.sqrt(12 / inputs);
  }
  return { inputs, hidden, weights, traitWeights: new Float32Array(2 ** traitBits) };
}

/** Adds to `gradient` that of one choice's score, times `error`. */
function addGradient(
  { inputs, hidden, weights }: Network,
  measures: Float32Array,
  choice: number,
  activations: Float32Array,
  error: number,
  gradient: Float64Array,
): void {
  const first = choice * inputs;
  for (let input = 0; input < inputs; input++) gradient[input] += error * measures[first + input];
  for (let unit = 0, row = inputs; unit < hidden; unit++, row += inputs + 2) {
    const activation = activations[choice * hidden + unit];
    if (activation <= 0) continue;
    const passed = error * weights[row + inputs + 1];
    for (let input = 0; input < inputs; input++) gradient[row + input] += passed * measures[first + input];
    gradient[row + inputs] += passed;
    gradient[row + inputs + 1] += error * activation;
  }
}

function adam(weights: Float32Array, { prior }: Course, pull: number): (gradient: Float64Array, rate: number) => void {
  const means = new Float64Array(weights.length);
  const squares = new Float64Array(weights.length);
  const rest = new Float64Array(weights.length);
  rest.set(prior);
  let steps = 0;
  return (gradient, rate) => {
    const step = (rate * Math.sqrt(1 - MEMORY ** ++steps)) / (1 - MOMENTUM ** steps);
    for (let at = 0; at < weights.length; at++) {
      const slope = gradient[at] + pull * (weights[at] - rest[at]);
      means[at] = MOMENTUM * means[at] + (1 - MOMENTUM) * slope;
      squares[at] = MEMORY * squares[at] + (1 - MEMORY) * slope * slope;
      weights[at] -= (step * means[at]) / (Math.sqrt(squares[at]) + 1e-4);
    }
    gradient.fill(0);
  };
}

function adagrad(weights: Float32Array): (choices: Choices, choice: number, error: number, rate: number) => void {
  const squares = new Float32Array(weights.length).fill(TRAIT_CAUTION);
  return ({ count, traits }, choice, error, rate) => {
    const each = traits.length / count;
    for (let at = choice * each; at < (choice + 1) * each; at++) {
      if (traits[at] === 0) continue;
      const cell = traits[at] & (weights.length - 1);
      squares[cell] += error * error;
      weights[cell] -= (rate * error) / Math.sqrt(squares[cell]);
    }
  };
}

/** Minimises cross-entropy, which is what makes the probabilities mean what they say. */
export function trainNetwork(lessons: Lesson[], course: Course): Network {
  const random = seededRandom(2);
  const network = untrained(course, Math.min(course.traitBits, Math.ceil(Math.log2(lessons.length + 1)) + 7), random);
  const gradient = new Float64Array(network.weights.length);
  const widest = lessons.reduce((most, { choices }) => Math.max(most, choices.count), 0);
  const activations = new Float32Array(widest * course.hidden);
  const descend = adam(network.weights, course, (course.restraint * BATCH) / lessons.length);
  const adjustTraits = adagrad(network.traitWeights);
  const order = [...lessons];
  const steps = course.epochs * lessons.length;
  for (let step = 0; step < steps; step++) {
    if (step % order.length === 0) shuffle(order, random);
    const { choices, right, weight } = order[step % order.length];
    const left = 1 - step / steps;
    for (const [choice, chance] of chancesOf(network, choices, activations).entries()) {
      const error = weight * (chance - right[choice]);
      if (Math.abs(error) < MIN_ERROR) continue;
      addGradient(network, choices.measures, choice, activations, error, gradient);
      adjustTraits(choices, choice, error, course.traitRate * left);
    }
    if (step % BATCH === BATCH - 1) descend(gradient, course.rate * left);
  }
  return network;
}
