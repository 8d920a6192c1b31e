import { mixHash } from "./hash.js";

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
export const BOUNDARY_SYMBOL = 0;
const BEFORE_START = -1;
const ROOT = 0;
const UNSEEN_PROBABILITY = 1 / 200;
/** For counts of 0, 1, 2 and more. */
const DISCOUNTS = [0, 0.8, 1.2, 1.5];

class NgramTrie {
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
    for (let slot = mixHash(parent, symbol) & mask; ; slot = (slot + 1) & mask) {
      const node = this.slots[slot];
      if (node === ROOT || (this.parents[node] === parent && this.symbols[node] === symbol)) return slot;
    }
  }
}

export function countNgrams(sequences: number[][], order: number): NgramData {
  const capacity = sequences.reduce((sum, { length }) => sum + (length + 1) * order, 2);
  const tree = new NgramTrie(capacity);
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
    count(context, BOUNDARY_SYMBOL);
  }
  return {
    order,
    distances: tree.parents.slice(0, tree.size).map((parent, node) => node - parent),
    symbols: tree.symbols.slice(0, tree.size),
    counts: counts.slice(0, tree.size),
  };
}

/** An arc has its state, its symbol, the state that it leads to, and its cost: all in one line of the cache. */
const ARC = 4;
/** A state has the state without its first symbol, the cost of backing off to that, and the bits of its arcs' symbols. */
const STATE = 3;
const bitOf = (symbol: number): number => 1 << (Math.imul(symbol, 0x9e3779b1) >>> 27);
const NO_ARC = -1;

/** An interpolated Kneser-Ney model, walked a symbol at a time. Costs are negative natural logarithms. */
export class NgramModel {
  readonly start = 1;
  /** The state after the last `step`; a field, so that the hot loop allocates nothing. */
  reached = ROOT;
  /** Open addressing. Each table is seen both as whole numbers and as costs. */
  private readonly arcs: Int32Array;
  private readonly arcCosts: Float32Array;
  private readonly states: Int32Array;
  private readonly stateCosts: Float32Array;

  constructor(readonly data: NgramData) {
    const { order, distances, symbols, counts } = data;
    const size = counts.length;
    this.arcs = new Int32Array(ARC << Math.ceil(Math.log2(1.5 * size))).fill(NO_ARC);
    this.arcCosts = new Float32Array(this.arcs.buffer);
    this.states = new Int32Array(STATE * size);
    this.stateCosts = new Float32Array(this.states.buffer);
    const { arcs, states } = this;
    const [totals, discounted] = [new Float64Array(size), new Float64Array(size)];
    for (let node = 1; node < size; node++) {
      totals[node - distances[node]] += counts[node];
      discounted[node - distances[node]] += DISCOUNTS[Math.min(counts[node], 3)];
    }
    const probabilities = new Float64Array(size).fill(UNSEEN_PROBABILITY);
    const depths = new Uint8Array(size);
    for (let node = 0; node < size; node++) {
      if (totals[node] > 0) this.stateCosts[STATE * node + 1] = Math.log(totals[node] / discounted[node]);
      if (node === ROOT) continue;
      const parent = node - distances[node];
      const shorter =
        parent === ROOT ? ROOT : Math.max(ROOT, arcs[this.arcOf(states[STATE * parent], symbols[node]) + 2]);
      states[STATE * node] = shorter;
      states[STATE * parent + 2] |= bitOf(symbols[node]);
      depths[node] = depths[parent] + 1;
      const kept = counts[node] - DISCOUNTS[Math.min(counts[node], 3)];
      if (counts[node] > 0) probabilities[node] = (kept + discounted[parent] * probabilities[shorter]) / totals[parent];
      const arc = this.arcOf(parent, symbols[node]);
      arcs[arc] = parent;
      arcs[arc + 1] = symbols[node];
      arcs[arc + 2] = depths[node] < order ? node : shorter;
      this.arcCosts[arc + 3] = -Math.log(probabilities[node]);
    }
  }

  /** Where the arc is, or would be. */
  private arcOf(state: number, symbol: number): number {
    const { arcs } = this;
    const mask = arcs.length - ARC;
    for (let arc = (mixHash(state, symbol) << 2) & mask; ; arc = (arc + ARC) & mask) {
      if (arcs[arc] === NO_ARC || (arcs[arc] === state && arcs[arc + 1] === symbol)) return arc;
    }
  }

  step(state: number, symbol: number): number {
    const bit = bitOf(symbol);
    let cost = 0;
    for (let context = state; ; context = this.states[STATE * context]) {
      // Most states have few arcs, so a bit mask test avoids most cache misses.
      const arc = (this.states[STATE * context + 2] & bit) === 0 ? NO_ARC : this.arcOf(context, symbol);
      if (arc !== NO_ARC && this.arcs[arc] !== NO_ARC) {
        this.reached = this.arcs[arc + 2];
        return cost + this.arcCosts[arc + 3];
      }
      cost += this.stateCosts[STATE * context + 1];
      if (context === ROOT) break;
    }
    this.reached = ROOT;
    return cost - Math.log(UNSEEN_PROBABILITY);
  }

  cost(sequence: number[]): number {
    let cost = 0;
    this.reached = this.start;
    for (const symbol of sequence) cost += this.step(this.reached, symbol);
    return cost + this.step(this.reached, BOUNDARY_SYMBOL);
  }
}

export function lettersOf(word: string): number[] {
  const letters: number[] = [];
  for (let at = 0; at < word.length; at++) letters.push(word.charCodeAt(at));
  return letters;
}
