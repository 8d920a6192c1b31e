import type { WordMapData } from "./word-map.js";

/** The state from which no word can be reached. */
const DEAD = 0;
const MAX_STATES = 2 ** 26;
const MAX_CACHED_UNIONS = 2_000_000;

/** Letters and target states in turn, sorted by letter. */
type Arcs = number[];

/**
 * Builds minimal acyclic automata (DAFSAs) by hash-consing: states are immutable, and equal states are one state. So a
 * paradigm of a thousand endings is built once and shared by every stem that takes it.
 */
export class AutomatonBuilder {
  private readonly firstArc = [0];
  private readonly values: number[] = [];
  private readonly arcs: Arcs = [];
  private slots = new Int32Array(64).fill(-1);
  private readonly unions = new Map<number, number>();
  private readonly mergeValues: (a: number, b: number) => number;

  /** `mergeValues` gives the value of a word that was added with two different ones. */
  constructor(mergeValues: (a: number, b: number) => number) {
    this.mergeValues = mergeValues;
    this.state(0, []);
  }

  /** The state at which a word with this value ends. */
  leaf(value: number): number {
    return this.state(value, []);
  }

  /** The automaton that reads any key of `parts` and continues in that key's state. */
  join(parts: Map<string, number>): number {
    const heads = [...parts.keys()].sort();
    const build = (from: number, to: number, depth: number): number => {
      const endsHere = heads[from].length === depth;
      const here = endsHere ? (parts.get(heads[from]) as number) : DEAD;
      const arcs: Arcs = [];
      for (let first = endsHere ? from + 1 : from; first < to; ) {
        const letter = heads[first].charCodeAt(depth);
        let end = first + 1;
        while (end < to && heads[end].charCodeAt(depth) === letter) end++;
        const target = build(first, end, depth + 1);
        if (target !== DEAD) arcs.push(letter, target);
        first = end;
      }
      return arcs.length === 0 ? here : this.state(this.values[here], this.mergeArcs(arcs, this.arcsOf(here)));
    };
    return heads.length === 0 ? DEAD : build(0, heads.length, 0);
  }

  /** Adds an entry to `parts`, as a union with any state that `head` already has. */
  addPart(parts: Map<string, number>, head: string, state: number): void {
    if (state !== DEAD) parts.set(head, this.union(parts.get(head) ?? DEAD, state));
  }

  union(a: number, b: number): number {
    if (a === DEAD || a === b) return b;
    if (b === DEAD) return a;
    const key = Math.min(a, b) * MAX_STATES + Math.max(a, b);
    let state = this.unions.get(key);
    if (state === undefined) {
      const [x, y] = [this.values[a], this.values[b]];
      const value = x === 0 || y === 0 || x === y ? x || y : this.mergeValues(x, y);
      state = this.state(value, this.mergeArcs(this.arcsOf(a), this.arcsOf(b)));
      if (this.unions.size === MAX_CACHED_UNIONS) this.unions.clear();
      this.unions.set(key, state);
    }
    return state;
  }

  /** The minimal automaton under `root`, with each value mapped by `mapValue`. A word mapped to 0 is dropped. */
  finish(root: number, mapValue: (value: number) => number = (value) => value): WordMapData {
    const result = new AutomatonBuilder(this.mergeValues);
    const copies = new Int32Array(this.values.length).fill(-1);
    const copy = (state: number): number => {
      if (copies[state] < 0) {
        const arcs: Arcs = [];
        for (let i = this.firstArc[state]; i < this.firstArc[state + 1]; i += 2) {
          const target = copy(this.arcs[i + 1]);
          if (target !== DEAD) arcs.push(this.arcs[i], target);
        }
        copies[state] = result.state(this.values[state] && mapValue(this.values[state]), arcs);
      }
      return copies[state];
    };
    copy(root);
    return {
      firstArc: new Int32Array(result.firstArc.map((offset) => offset / 2)),
      values: new Int32Array(result.values),
      letters: new Uint16Array(result.arcs.filter((_, i) => i % 2 === 0)),
      targets: new Int32Array(result.arcs.filter((_, i) => i % 2 === 1)),
    };
  }

  private arcsOf(state: number): Arcs {
    return this.arcs.slice(this.firstArc[state], this.firstArc[state + 1]);
  }

  private mergeArcs(a: Arcs, b: Arcs): Arcs {
    if (b.length === 0) return a;
    const merged: Arcs = [];
    let [i, j] = [0, 0];
    while (i < a.length || j < b.length) {
      if (j === b.length || (i < a.length && a[i] < b[j])) merged.push(a[i++], a[i++]);
      else if (i === a.length || b[j] < a[i]) merged.push(b[j++], b[j++]);
      else {
        merged.push(a[i], this.union(a[i + 1], b[j + 1]));
        i += 2;
        j += 2;
      }
    }
    return merged;
  }

  private state(value: number, arcs: Arcs): number {
    const slot = this.slotOf(value, arcs);
    if (this.slots[slot] >= 0) return this.slots[slot];
    const state = this.values.push(value) - 1;
    for (const number of arcs) this.arcs.push(number);
    this.firstArc.push(this.arcs.length);
    this.slots[slot] = state;
    if (state * 2 > this.slots.length) this.growSlots();
    return state;
  }

  /** The slot of the hash table that holds this state, or the free one where it belongs. */
  private slotOf(value: number, arcs: Arcs): number {
    let hash = Math.imul(value + 1, 0x85ebca6b);
    for (const number of arcs) hash = Math.imul(hash ^ (hash >>> 15) ^ number, 0x9e3779b1);
    const mask = this.slots.length - 1;
    let slot = (hash ^ (hash >>> 15)) & mask;
    while (this.slots[slot] >= 0 && !this.equals(this.slots[slot], value, arcs)) slot = (slot + 1) & mask;
    return slot;
  }

  private equals(state: number, value: number, arcs: Arcs): boolean {
    const first = this.firstArc[state];
    if (this.values[state] !== value || this.firstArc[state + 1] - first !== arcs.length) return false;
    for (let i = 0; i < arcs.length; i++) if (this.arcs[first + i] !== arcs[i]) return false;
    return true;
  }

  private growSlots(): void {
    this.slots = new Int32Array(this.slots.length * 4).fill(-1);
    for (let state = 0; state < this.values.length; state++) {
      this.slots[this.slotOf(this.values[state], this.arcsOf(state))] = state;
    }
  }
}

/** A word map that gives each key of `table` its value, as an index from 1 into the distinct `values`. */
export interface WordTable<Value> {
  map: WordMapData;
  values: Value[];
}

export function wordTableOf<Value>(entries: Iterable<[string, Value]>): WordTable<Value> {
  const builder = new AutomatonBuilder(Math.max);
  const values = new Interner<Value>();
  const parts = new Map<string, number>();
  for (const [word, value] of entries) parts.set(word, builder.leaf(values.numberOf(value)));
  return { map: builder.finish(builder.join(parts)), values: values.all };
}

/** Numbers values from 1, giving equal JSON the same number. */
export class Interner<Value> {
  readonly all: Value[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(value: Value): number {
    const key = JSON.stringify(value);
    let number = this.numbers.get(key);
    if (number === undefined) {
      number = this.all.push(value);
      this.numbers.set(key, number);
    }
    return number;
  }

  at(number: number): Value {
    return this.all[number - 1];
  }
}
