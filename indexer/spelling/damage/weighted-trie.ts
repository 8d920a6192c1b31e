import { NO_STATE } from "../../lexicon/lexicon.js";

export const ROOT = 0;

/** A node's fields stand side by side, and its children after one another, so that a step reads little memory. */
const [LETTER, FIRST_CHILD, BITS, LEAST, FIELDS] = [0, 1, 2, 3, 4];

/**
 * A trie of words with their costs pushed towards the root, so that a prefix costs as much as its likeliest word. A
 * node's children are in order of cost.
 */
export class WeightedTrie {
  private readonly integers: Int32Array;
  private readonly floats: Float32Array;
  private readonly wordCosts: Float32Array;

  constructor(words: [word: string, cost: number][]) {
    const capacity = words.reduce((letters, [word]) => letters + word.length, 1);
    const [letters, children, siblings] = [0, 1, 2].map(() => new Int32Array(capacity));
    const [least, own] = [0, 1].map(() => new Float32Array(capacity).fill(Infinity));
    let size = 1;
    for (const [word, cost] of words.toSorted((a, b) => a[1] - b[1])) {
      least[ROOT] = Math.min(least[ROOT], cost);
      let node = ROOT;
      for (let at = 0; at < word.length; at++) {
        const code = word.charCodeAt(at);
        let last = ROOT;
        let child = children[node];
        for (; child !== ROOT && letters[child] !== code; child = siblings[child]) last = child;
        if (child === ROOT) {
          child = size++;
          letters[child] = code;
          least[child] = cost;
          if (last === ROOT) children[node] = child;
          else siblings[last] = child;
        }
        node = child;
      }
      own[node] = cost;
    }

    // Numbered breadth first, each node's children end where the next node's begin.
    this.integers = new Int32Array((size + 1) * FIELDS);
    this.floats = new Float32Array(this.integers.buffer);
    this.wordCosts = new Float32Array(size);
    const queue = new Int32Array(size);
    for (let node = ROOT, queued = 1; node < size; node++) {
      const old = queue[node];
      this.integers[node * FIELDS + LETTER] = letters[old];
      this.integers[node * FIELDS + FIRST_CHILD] = queued;
      this.floats[node * FIELDS + LEAST] = least[old];
      this.wordCosts[node] = own[old];
      for (let child = children[old]; child !== ROOT; child = siblings[child]) {
        this.integers[node * FIELDS + BITS] |= 1 << letters[child];
        queue[queued++] = child;
      }
    }
    this.integers[size * FIELDS + FIRST_CHILD] = size;
  }

  /** A node's children run from its first child up to that of the next node. */
  firstChild(node: number): number {
    return this.integers[node * FIELDS + FIRST_CHILD];
  }

  letter(node: number): number {
    return this.integers[node * FIELDS + LETTER];
  }

  /** Has the bit `1 << code` for the letter of each child. */
  letterBits(node: number): number {
    return this.integers[node * FIELDS + BITS];
  }

  /** The cost of the cheapest word that passes through a node. */
  least(node: number): number {
    return this.floats[node * FIELDS + LEAST];
  }

  /** Infinite if no word ends there. */
  wordCost(node: number): number {
    return this.wordCosts[node];
  }

  step(node: number, code: number): number {
    if ((this.letterBits(node) & (1 << code)) === 0) return NO_STATE;
    for (let child = this.firstChild(node), end = this.firstChild(node + 1); child < end; child++)
      if (this.letter(child) === code) return child;
    return NO_STATE;
  }

  walk(from: number, letters: string): number {
    let node = from;
    for (let at = 0; at < letters.length && node !== NO_STATE; at++) node = this.step(node, letters.charCodeAt(at));
    return node;
  }
}
