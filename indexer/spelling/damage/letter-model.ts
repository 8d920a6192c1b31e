const ORDER = 5;
const DISCOUNT = 0.8;
/** Symbol 0 ends a word, and symbol 1 is any letter outside the alphabet. */
const END = 0;
const OTHER = 1;
/** A letter outside the alphabet is one of about this many. */
const OTHER_LETTERS = 30;

/**
 * A character n-gram model of words, with interpolated absolute discounting, compiled into an automaton. A state is a
 * context that has been seen, and state 0 is the empty one.
 */
export class LetterModel {
  readonly start: number;
  /** By `arc`: the negative log probability of a letter, and the state after it. */
  readonly costs: Float32Array;
  readonly targets: Int32Array;
  private readonly symbols = new Uint16Array(0x10000).fill(OTHER);
  private readonly size: number;

  constructor(alphabet: string[], words: string[]) {
    const size = alphabet.length + 2;
    this.size = size;
    for (const [at, letter] of alphabet.entries()) this.symbols[letter.charCodeAt(0)] = at + 2;

    // A trie of the contexts. END also stands for the start of a word.
    const children = new Map<number, number>();
    const counts = new Map<number, number>();
    /** For each context, the one without its first symbol, which always has a lower number. */
    const shorter = [0];
    const advance = (contexts: number[], symbol: number): number[] => {
      const next = [0];
      for (let length = 0; length < Math.min(contexts.length, ORDER - 1); length++) {
        const arc = contexts[length] * size + symbol;
        if (!children.has(arc)) children.set(arc, shorter.push(next[length]) - 1);
        next.push(children.get(arc) as number);
      }
      return next;
    };
    const opening = advance([0], END);
    for (const word of words) {
      let contexts = opening;
      for (let at = 0; at <= word.length; at++) {
        const symbol = at < word.length ? this.symbols[word.charCodeAt(at)] : END;
        for (const context of contexts)
          counts.set(context * size + symbol, (counts.get(context * size + symbol) ?? 0) + 1);
        if (symbol !== END) contexts = advance(contexts, symbol);
      }
    }
    this.start = opening[1];

    const probabilities = new Float32Array(shorter.length * size);
    this.targets = new Int32Array(probabilities.length);
    for (const [arc, count] of counts) probabilities[arc] = count;
    for (const [arc, child] of children) this.targets[arc] = child;
    for (const [state, lower] of shorter.entries()) {
      let [total, reserved] = [1, 1];
      for (let arc = state * size; arc < (state + 1) * size; arc++) {
        total += probabilities[arc];
        if (probabilities[arc] > 0) reserved += DISCOUNT;
      }
      for (let symbol = 0; symbol < size; symbol++) {
        const arc = state * size + symbol;
        const uniform = 1 / size / (symbol === OTHER ? OTHER_LETTERS : 1);
        const backoff = state === 0 ? uniform : probabilities[lower * size + symbol];
        probabilities[arc] = (Math.max(0, probabilities[arc] - DISCOUNT) + reserved * backoff) / total;
        this.targets[arc] ||= this.targets[lower * size + symbol];
      }
    }
    for (let arc = 0; arc < probabilities.length; arc++) probabilities[arc] = -Math.log(probabilities[arc]);
    this.costs = probabilities;
  }

  arc(state: number, code: number): number {
    return state * this.size + this.symbols[code];
  }

  endCost(state: number): number {
    return this.costs[state * this.size + END];
  }

  /** The negative log probability of a whole word. */
  cost(word: string): number {
    let state = this.start;
    let cost = 0;
    for (let at = 0; at < word.length; at++) {
      const arc = this.arc(state, word.charCodeAt(at));
      cost += this.costs[arc];
      state = this.targets[arc];
    }
    return cost + this.endCost(state);
  }
}
