/**
 * Scores one choice among several: a linear function of its measures, plus one hidden layer over them,
 * plus a weight for each of its hashed traits. A softmax over the scores gives probabilities.
 */
export interface Network {
  inputs: number;
  hidden: number;
  /** The linear weights; then, for each hidden unit, its input weights, its bias and its output weight. */
  weights: Float32Array;
  /** Its length is a power of two. */
  traitWeights: Float32Array;
}

/** Rival choices, one after another, each with the same number of measures and of traits. A trait of 0 is none. */
export interface Choices {
  count: number;
  measures: Float32Array;
  traits: Int32Array;
}

/** `activations`, if given, receives the hidden units' values for every choice. */
export function chancesOf(network: Network, choices: Choices, activations?: Float32Array): number[] {
  const { inputs, hidden, weights, traitWeights } = network;
  const { count, measures, traits } = choices;
  const traitsEach = traits.length / count;
  const scores: number[] = [];
  for (let choice = 0; choice < count; choice++) {
    const first = choice * inputs;
    let score = 0;
    for (let input = 0; input < inputs; input++) score += weights[input] * measures[first + input];
    for (let unit = 0, row = inputs; unit < hidden; unit++, row += inputs + 2) {
      let sum = weights[row + inputs];
      for (let input = 0; input < inputs; input++) sum += weights[row + input] * measures[first + input];
      if (sum > 0) score += sum * weights[row + inputs + 1];
      if (activations) activations[choice * hidden + unit] = sum;
    }
    for (let at = choice * traitsEach, end = at + traitsEach; at < end; at++) {
      if (traits[at] !== 0) score += traitWeights[traits[at] & (traitWeights.length - 1)];
    }
    scores.push(score);
  }
  return softmax(scores);
}

/** In place. */
function softmax(scores: number[]): number[] {
  let highest = scores[0];
  for (const score of scores) highest = Math.max(highest, score);
  let sum = 0;
  for (let at = 0; at < scores.length; at++) {
    scores[at] = Math.exp(scores[at] - highest);
    sum += scores[at];
  }
  for (let at = 0; at < scores.length; at++) scores[at] /= sum;
  return scores;
}
