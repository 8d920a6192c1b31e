import { NO_STATE } from "../lexicon.js";
import { FIRST_ROOM, insertSorted, Sequences, withRoom } from "./sequences.js";

/** A state of the non-deterministic automaton is a node and, if the automaton has them, the flags set on the way. */
export type AddArc = (code: number, node: number, flags?: number) => void;

/** Reports the arcs that leave one state of the non-deterministic automaton. */
export type Explore = (node: number, flags: number, addArc: AddArc) => void;

/** An arc with this code marks a final state. No word holds it, as it is no UTF-16 code unit. */
export const FINAL = 0x10000;

// A row is: a filter of the codes that have arcs, the range of `found` that holds those arcs, the number of codes,
// the codes ascending, and their targets. Most codes are never followed, so a target is made on first use.
const FILTER = 0;
const FOUND_FROM = 1;
const FOUND_TO = 2;
const CODE_COUNT = 3;
const CODES = 4;
const NOT_MADE = -2;

/** Codes that share a bit only cost a look at the arcs. */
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

/** The subset construction, done only for the states that are reached. State 0 is the start. */
export class Subsets {
  private readonly explore: Explore;
  /** Each state's nodes and flags, in pairs. */
  private readonly sets = new Sequences();
  /** Where each state's row starts in `rows`; 0 until the state is explored. */
  private rowStarts: Int32Array = new Int32Array(FIRST_ROOM);
  private rows: Int32Array = new Int32Array(2 * FIRST_ROOM);
  private rowsEnd = 1;
  /** Every arc that has been reported: its code, node and flags. */
  private found: Int32Array = new Int32Array(8 * FIRST_ROOM);
  private foundEnd = 0;
  private scratch: Int32Array = new Int32Array(FIRST_ROOM);

  constructor(start: number, explore: Explore) {
    this.explore = explore;
    this.sets.numberOf(Int32Array.of(start, 0), 2);
  }

  /** How many integers are held. */
  get size(): number {
    return this.rowsEnd + this.foundEnd + this.sets.size;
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
        if (rows[middle + count] === NOT_MADE) rows[middle + count] = this.stateAfter(row, code);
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
    if (this.foundEnd + 3 > this.found.length) this.found = withRoom(this.found, this.foundEnd + 3);
    this.found[this.foundEnd++] = code;
    this.found[this.foundEnd++] = node;
    this.found[this.foundEnd++] = flags;
  };

  private addRow(state: number): number {
    const from = this.foundEnd;
    const { starts, values } = this.sets;
    for (let i = starts[state]; i < starts[state + 1]; i += 2) this.explore(values[i], values[i + 1], this.addArc);

    this.scratch = withRoom(this.scratch, this.foundEnd - from);
    let count = 0;
    for (let arc = from; arc < this.foundEnd; arc += 3) count = insertSorted(this.scratch, count, this.found[arc]);

    const row = this.rowsEnd;
    this.rowsEnd += CODES + 2 * count;
    this.rows = withRoom(this.rows, this.rowsEnd);
    const { rows, scratch } = this;
    rows[row + FOUND_FROM] = from;
    rows[row + FOUND_TO] = this.foundEnd;
    rows[row + CODE_COUNT] = count;
    for (let i = 0; i < count; i++) {
      rows[row + FILTER] |= filterBit(scratch[i]);
      rows[row + CODES + i] = scratch[i];
      rows[row + CODES + count + i] = NOT_MADE;
    }
    this.rowStarts[state] = row;
    return row;
  }

  private stateAfter(row: number, code: number): number {
    const { found, rows, scratch } = this;
    let length = 0;
    for (let arc = rows[row + FOUND_FROM]; arc < rows[row + FOUND_TO]; arc += 3) {
      if (found[arc] === code) length = insertPair(scratch, length, found[arc + 1], found[arc + 2]);
    }
    const state = this.sets.numberOf(scratch, length);
    this.rowStarts = withRoom(this.rowStarts, this.sets.count);
    return state;
  }
}
