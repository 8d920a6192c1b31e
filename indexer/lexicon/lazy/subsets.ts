import { NO_STATE } from "../lexicon.js";
import { insertSorted, Sequences, withRoom } from "./sequences.js";

export type AddArc = (code: number, target: number) => void;

/** Reports the arcs that leave one state of a non-deterministic automaton. */
export type Explore = (member: number, addArc: AddArc) => void;

/** An arc with this code marks a final state. No word holds it, as it is no UTF-16 code unit. */
export const FINAL = 0x10000;

// A row is: a filter of the codes that have arcs, the number of arcs, their codes ascending, their targets.
const FILTER = 0;
const ARC_COUNT = 1;
const CODES = 2;

/** Codes that share a bit only cost a look at the arcs. */
export function filterBit(code: number): number {
  return 1 << (code < 0x80 ? code : 27 + (code % 5));
}

/** The subset construction, done only for the states that are reached. State 0 is the start. */
export class Subsets {
  private readonly explore: Explore;
  private readonly sets = new Sequences();
  /** Where each state's row starts in `rows`; 0 until the state is explored. */
  private rowStarts: Int32Array = new Int32Array(1024);
  private rows: Int32Array = new Int32Array(1024);
  private rowsEnd = 1;

  private foundCodes: Int32Array = new Int32Array(64);
  private foundTargets: Int32Array = new Int32Array(64);
  private found = 0;
  private members: Int32Array = new Int32Array(64);

  constructor(start: number, explore: Explore) {
    this.explore = explore;
    this.sets.numberOf(Int32Array.of(start), 1);
  }

  /** How many integers are held. */
  get size(): number {
    return this.rowsEnd + this.sets.size;
  }

  step(state: number, code: number): number {
    const row = this.rowStarts[state] || this.addRow(state);
    const rows = this.rows;
    if ((rows[row + FILTER] & filterBit(code)) === 0) return NO_STATE;
    const count = rows[row + ARC_COUNT];
    let low = row + CODES;
    let high = low + count - 1;
    while (low <= high) {
      const middle = (low + high) >> 1;
      if (rows[middle] === code) return rows[middle + count];
      if (rows[middle] < code) low = middle + 1;
      else high = middle - 1;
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

  private readonly addArc: AddArc = (code, target) => {
    if (this.found === this.foundCodes.length) {
      this.foundCodes = withRoom(this.foundCodes, this.found + 1);
      this.foundTargets = withRoom(this.foundTargets, this.found + 1);
    }
    this.foundCodes[this.found] = code;
    this.foundTargets[this.found++] = target;
  };

  private addRow(state: number): number {
    this.found = 0;
    const { starts, values } = this.sets;
    for (let i = starts[state]; i < starts[state + 1]; i++) this.explore(values[i], this.addArc);

    this.members = withRoom(this.members, this.found);
    let count = 0;
    for (let i = 0; i < this.found; i++) count = insertSorted(this.members, count, this.foundCodes[i]);

    const row = this.rowsEnd;
    this.rowsEnd += CODES + 2 * count;
    this.rows = withRoom(this.rows, this.rowsEnd);
    this.rows[row + ARC_COUNT] = count;
    for (let i = 0; i < count; i++) this.rows[row + CODES + i] = this.members[i];
    for (let arc = row + CODES; arc < row + CODES + count; arc++) {
      this.rows[row + FILTER] |= filterBit(this.rows[arc]);
      this.rows[arc + count] = this.stateAfter(this.rows[arc]);
    }
    this.rowStarts = withRoom(this.rowStarts, this.sets.count);
    this.rowStarts[state] = row;
    return row;
  }

  private stateAfter(code: number): number {
    let length = 0;
    for (let i = 0; i < this.found; i++) {
      if (this.foundCodes[i] === code) length = insertSorted(this.members, length, this.foundTargets[i]);
    }
    return this.sets.numberOf(this.members, length);
  }
}
