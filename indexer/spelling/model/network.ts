/**
 * Scores one candidate among several: a linear function of its dense features, plus one ReLU layer over them, plus a
 * weight for each hashed sparse feature. A softmax over the scores gives probabilities.
 */
export interface Network {
  inputs: number;
  hidden: number;
  /** The linear weights; then, for each hidden unit, its input weights, its bias and its output weight. */
  weights: Float32Array;
  /** Its length is a power of two. */
  sparseWeights: Float32Array;
}

/**
 * A row for each candidate, all with the same numbers of dense and sparse features. A sparse feature of 0 is absent.
 */
export interface FeatureRows {
  count: number;
  dense: Float32Array;
  sparse: Int32Array;
}

/** `activations`, if given, receives the hidden units' values for every row. */
export function probabilitiesOf(network: Network, rows: FeatureRows, activations?: Float32Array): number[] {
  const { inputs, hidden, weights, sparseWeights } = network;
  const { count, dense, sparse } = rows;
  const sparsePerRow = sparse.length / count;
  const scores: number[] = [];
  for (let candidate = 0; candidate < count; candidate++) {
    const first = candidate * inputs;
    let score = 0;
    for (let input = 0; input < inputs; input++) score += weights[input] * dense[first + input];
    for (let unit = 0, row = inputs; unit < hidden; unit++, row += inputs + 2) {
      let sum = weights[row + inputs];
      for (let input = 0; input < inputs; input++) sum += weights[row + input] * dense[first + input];
      if (sum > 0) score += sum * weights[row + inputs + 1];
      if (activations) activations[candidate * hidden + unit] = sum;
    }
    for (let at = candidate * sparsePerRow, end = at + sparsePerRow; at < end; at++) {
      if (sparse[at] !== 0) score += sparseWeights[sparse[at] & (sparseWeights.length - 1)];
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
