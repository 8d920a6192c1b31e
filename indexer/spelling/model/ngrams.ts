import { combine } from "./hash.js";

/**
 * A tree of n-grams. Node 0 is the empty one; node i is node `i - distances[i]` followed by `symbols[i]`.
 * Counts are Kneser-Ney's: of occurrences for the longest n-grams, of distinct predecessors for the rest.
 */
export interface NgramData {
  order: number;
  distances: Int32Array;
  symbols: Int32Array;
  counts: Int32Array;
}

/** Begins and ends every sequence. Other symbols are positive. */
export const EDGE = 0;
const BEFORE_START = -1;
const ROOT = 0;
const UNSEEN_SYMBOL = 1 / 200;
/** For counts of 0, 1, 2 and more. */
const DISCOUNTS = [0, 0.8, 1.2, 1.5];

class Tree {
  size = 1;
  readonly parents: Int32Array;
  readonly symbols: Int32Array;
  /** The same n-gram without its first symbol. It is always an earlier node. */
  readonly shorter: Int32Array;
  readonly depths: Uint8Array;
  private readonly slots: Int32Array;

  constructor(capacity: number) {
    this.parents = new Int32Array(capacity);
    this.symbols = new Int32Array(capacity);
    this.shorter = new Int32Array(capacity);
    this.depths = new Uint8Array(capacity);
    this.slots = new Int32Array(2 << Math.ceil(Math.log2(capacity)));
  }

  /** ROOT if there is none. */
  child(parent: number, symbol: number): number {
    return this.slots[this.slotOf(parent, symbol)];
  }

  add(parent: number, symbol: number): number {
    const node = this.size++;
    this.slots[this.slotOf(parent, symbol)] = node;
    this.parents[node] = parent;
    this.symbols[node] = symbol;
    this.depths[node] = this.depths[parent] + 1;
    this.shorter[node] = parent === ROOT ? ROOT : this.child(this.shorter[parent], symbol);
    return node;
  }

  private slotOf(parent: number, symbol: number): number {
    const mask = this.slots.length - 1;
    for (let slot = combine(parent, symbol) & mask; ; slot = (slot + 1) & mask) {
      const node = this.slots[slot];
      if (node === ROOT || (this.parents[node] === parent && this.symbols[node] === symbol)) return slot;
    }
  }
}

export function countNgrams(sequences: number[][], order: number): NgramData {
  const capacity = sequences.reduce((sum, { length }) => sum + (length + 1) * order, 2);
  const tree = new Tree(capacity);
  const counts = new Int32Array(capacity);
  const count = (context: number, symbol: number): number => {
    let node = tree.child(context, symbol);
    if (node === ROOT) {
      if (context !== ROOT) count(tree.shorter[context], symbol);
      node = tree.add(context, symbol);
    }
    counts[node]++;
    return node;
  };
  const start = tree.add(ROOT, BEFORE_START);
  for (const sequence of sequences) {
    let context = start;
    for (const symbol of sequence) {
      const node = count(context, symbol);
      context = tree.depths[node] < order ? node : tree.shorter[node];
    }
    count(context, EDGE);
  }
  return {
    order,
    distances: tree.parents.slice(0, tree.size).map((parent, node) => node - parent),
    symbols: tree.symbols.slice(0, tree.size),
    counts: counts.slice(0, tree.size),
  };
}

/** An interpolated Kneser-Ney model, walked a symbol at a time. Costs are negative natural logarithms. */
export class Ngrams {
  readonly start = 1;
  /** The state after the last `step`; a field, so that the hot loop allocates nothing. */
  reached = ROOT;
  private readonly tree: Tree;
  private readonly costs: Float32Array;
  private readonly backOffCosts: Float32Array;

  constructor(readonly data: NgramData) {
    const { distances, symbols, counts } = data;
    const size = counts.length;
    this.tree = new Tree(size);
    const totals = new Float64Array(size);
    const spared = new Float64Array(size);
    for (let node = 1; node < size; node++) {
      const parent = node - distances[node];
      this.tree.add(parent, symbols[node]);
      totals[parent] += counts[node];
      spared[parent] += DISCOUNTS[Math.min(counts[node], 3)];
    }
    const chances = new Float64Array(size).fill(UNSEEN_SYMBOL);
    this.costs = new Float32Array(size);
    this.backOffCosts = new Float32Array(size);
    for (let node = 0; node < size; node++) {
      if (totals[node] > 0) this.backOffCosts[node] = Math.log(totals[node] / spared[node]);
      if (counts[node] === 0) continue;
      const parent = this.tree.parents[node];
      const kept = counts[node] - DISCOUNTS[Math.min(counts[node], 3)];
      chances[node] = (kept + spared[parent] * chances[this.tree.shorter[node]]) / totals[parent];
      this.costs[node] = -Math.log(chances[node]);
    }
  }

  step(state: number, symbol: number): number {
    const { tree } = this;
    let cost = 0;
    for (let context = state; ; context = tree.shorter[context]) {
      const node = tree.child(context, symbol);
      if (node !== ROOT) {
        this.reached = tree.depths[node] < this.data.order ? node : tree.shorter[node];
        return cost + this.costs[node];
      }
      cost += this.backOffCosts[context];
      if (context === ROOT) break;
    }
    this.reached = ROOT;
    return cost - Math.log(UNSEEN_SYMBOL);
  }

  cost(sequence: number[]): number {
    let cost = 0;
    this.reached = this.start;
    for (const symbol of sequence) cost += this.step(this.reached, symbol);
    return cost + this.step(this.reached, EDGE);
  }
}

export function lettersOf(word: string): number[] {
  const letters: number[] = [];
  for (let at = 0; at < word.length; at++) letters.push(word.charCodeAt(at));
  return letters;
}
