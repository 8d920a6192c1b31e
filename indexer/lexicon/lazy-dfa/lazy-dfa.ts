import { NO_STATE } from "../lexicon.js";
import { INITIAL_CAPACITY, insertSorted, SequenceInterner, withCapacity } from "./sequences.js";

/** A state of the non-deterministic automaton is a node and, if the automaton has them, the flags set on the way. */
export type AddArc = (code: number, node: number, flags?: number) => void;

/** Reports the arcs that leave one state of the non-deterministic automaton. */
export type Explore = (node: number, flags: number, addArc: AddArc) => void;

/** An arc with this code marks a final state. No word holds it, as it is no UTF-16 code unit. */
export const FINAL = 0x10000;

// A row is: a filter of the codes that have arcs, the range of `nfaArcs` that holds those arcs, the number of codes,
// the codes ascending, and their targets. Most codes are never followed, so a target is made on first use.
const FILTER = 0;
const NFA_ARCS_FROM = 1;
const NFA_ARCS_TO = 2;
const CODE_COUNT = 3;
const CODES = 4;
const NOT_BUILT = -2;

/** A 32-bit prefilter of codes. A collision costs only a search of the arcs. */
export function filterBit(code: number): number {
  return 1 << (code < 0x80 ? code : 27 + (code % 5));
}

/** Like `insertSorted`, for pairs. */
function insertPair(pairs: Int32Array, length: number, first: number, second: number): number {
  let place = length;
  while (place > 0 && (pairs[place - 2] - first || pairs[place - 1] - second) > 0) place -= 2;
  if (place > 0 && pairs[place - 2] === first && pairs[place - 1] === second) return length;
  for (let i = length - 1; i >= place; i--) pairs[i + 2] = pairs[i];
  pairs[place] = first;
  pairs[place + 1] = second;
  return length + 2;
}

/** A lazy DFA: the subset construction, done only for the states that are reached. State 0 is the start. */
export class LazyDfa {
  private readonly explore: Explore;
  /** Each state's nodes and flags, in pairs. */
  private readonly sets = new SequenceInterner();
  /** Where each state's row starts in `rows`; 0 until the state is explored. */
  private rowStarts: Int32Array = new Int32Array(INITIAL_CAPACITY);
  private rows: Int32Array = new Int32Array(2 * INITIAL_CAPACITY);
  private rowsEnd = 1;
  /** Every arc that has been reported: its code, node and flags. */
  private nfaArcs: Int32Array = new Int32Array(8 * INITIAL_CAPACITY);
  private nfaArcsEnd = 0;
  private scratch: Int32Array = new Int32Array(INITIAL_CAPACITY);

  constructor(start: number, explore: Explore) {
    this.explore = explore;
    this.sets.numberOf(Int32Array.of(start, 0), 2);
  }

  /** How many integers are held. */
  get size(): number {
    return this.rowsEnd + this.nfaArcsEnd + this.sets.size;
  }

  step(state: number, code: number): number {
    const row = this.rowStarts[state] || this.addRow(state);
    const rows = this.rows;
    if ((rows[row + FILTER] & filterBit(code)) === 0) return NO_STATE;
    const count = rows[row + CODE_COUNT];
    let low = row + CODES;
    let high = low + count - 1;
    while (low <= high) {
      const middle = (low + high) >> 1;
      if (rows[middle] < code) low = middle + 1;
      else if (rows[middle] > code) high = middle - 1;
      else {
        if (rows[middle + count] === NOT_BUILT) rows[middle + count] = this.stateAfter(row, code);
        return rows[middle + count];
      }
    }
    return NO_STATE;
  }

  accepts(state: number): boolean {
    return this.step(state, FINAL) !== NO_STATE;
  }

  /** The `filterBit` of every code that leaves the state. */
  filter(state: number): number {
    const row = this.rowStarts[state] || this.addRow(state);
    return this.rows[row + FILTER];
  }

  private readonly addArc: AddArc = (code, node, flags = 0) => {
    if (this.nfaArcsEnd + 3 > this.nfaArcs.length) this.nfaArcs = withCapacity(this.nfaArcs, this.nfaArcsEnd + 3);
    this.nfaArcs[this.nfaArcsEnd++] = code;
    this.nfaArcs[this.nfaArcsEnd++] = node;
    this.nfaArcs[this.nfaArcsEnd++] = flags;
  };

  private addRow(state: number): number {
    const from = this.nfaArcsEnd;
    const { starts, values } = this.sets;
    for (let i = starts[state]; i < starts[state + 1]; i += 2) this.explore(values[i], values[i + 1], this.addArc);

    this.scratch = withCapacity(this.scratch, this.nfaArcsEnd - from);
    let count = 0;
    for (let arc = from; arc < this.nfaArcsEnd; arc += 3) count = insertSorted(this.scratch, count, this.nfaArcs[arc]);

    const row = this.rowsEnd;
    this.rowsEnd += CODES + 2 * count;
    this.rows = withCapacity(this.rows, this.rowsEnd);
    const { rows, scratch } = this;
    rows[row + NFA_ARCS_FROM] = from;
    rows[row + NFA_ARCS_TO] = this.nfaArcsEnd;
    rows[row + CODE_COUNT] = count;
    for (let i = 0; i < count; i++) {
      rows[row + FILTER] |= filterBit(scratch[i]);
      rows[row + CODES + i] = scratch[i];
      rows[row + CODES + count + i] = NOT_BUILT;
    }
    this.rowStarts[state] = row;
    return row;
  }

  private stateAfter(row: number, code: number): number {
    const { nfaArcs, rows, scratch } = this;
    let length = 0;
    for (let arc = rows[row + NFA_ARCS_FROM]; arc < rows[row + NFA_ARCS_TO]; arc += 3) {
      if (nfaArcs[arc] === code) length = insertPair(scratch, length, nfaArcs[arc + 1], nfaArcs[arc + 2]);
    }
    const state = this.sets.numberOf(scratch, length);
    this.rowStarts = withCapacity(this.rowStarts, this.sets.count);
    return state;
  }
}
