import { ALONE, FIRST_PART, LAST_PART, MIDDLE_PART } from "./analysis.js";
import { NO_STATE, type WordAutomaton } from "./lexicon.js";
import type { WordMap } from "./word-map.js";

export const MAX_PARTS = 8;

/** An NFA state is a state of the word map times MAX_PARTS, plus the number of boundaries passed. */
const PART_BITS = 3;
const BOUNDARY_MASK = MAX_PARTS - 1;
/** States from here up are sets of NFA states, stored in the ring buffer. Lower ones are single NFA states. */
const FIRST_SET_STATE = 1 << 29;
const RING_SIZE = 1 << 22;
/** Bounds a set: in a run of one letter, the segmentations multiply. */
const MAX_SET_SIZE = 64;

/**
 * The words of a map and their compounds. The DFA is too large to build, so this simulates the NFA: a step follows
 * every segmentation of the letters so far. State sets go into a ring buffer, which wraps after about a million steps.
 */
export class Compounds implements WordAutomaton {
  readonly start: number;
  private readonly words: WordMap;
  /** By state of the word map: where the word that ends there may stand. */
  private readonly roles: Uint8Array;
  private readonly maxParts: number;
  private readonly ring = new Int32Array(RING_SIZE);
  private free = 0;

  constructor(words: WordMap, traitsOf: (value: number) => number, maxParts: number) {
    this.words = words;
    this.start = words.start << PART_BITS;
    this.roles = new Uint8Array(words.values.map((value) => value && traitsOf(value)));
    this.maxParts = maxParts;
  }

  step(state: number, code: number): number {
    if (this.free > RING_SIZE - 2 * MAX_SET_SIZE) this.free = 0;
    const { ring } = this;
    const first = this.free + 1;
    let end = first;
    if (state < FIRST_SET_STATE) end = this.advance(state, code, end);
    else {
      const at = state - FIRST_SET_STATE;
      for (let i = 1; i <= ring[at] && end - first < MAX_SET_SIZE; i++) end = this.advance(ring[at + i], code, end);
    }
    if (end === first) return NO_STATE;
    if (end === first + 1) return ring[first];
    ring[first - 1] = end - first;
    this.free = end;
    return FIRST_SET_STATE + first - 1;
  }

  accepts(state: number): boolean {
    if (state < FIRST_SET_STATE) return this.mayEnd(state);
    const at = state - FIRST_SET_STATE;
    for (let i = 1; i <= this.ring[at]; i++) if (this.mayEnd(this.ring[at + i])) return true;
    return false;
  }

  boundaries(state: number): number {
    if (state < FIRST_SET_STATE) return state & BOUNDARY_MASK;
    const at = state - FIRST_SET_STATE;
    let fewest = MAX_PARTS;
    for (let i = 1; i <= this.ring[at]; i++) fewest = Math.min(fewest, this.ring[at + i] & BOUNDARY_MASK);
    return fewest;
  }

  /** Where the last part starts, in each segmentation with the fewest parts. Longer last parts come first. */
  segmentations(word: string): { boundaries: number; lastPart: number }[] {
    const found: { boundaries: number; lastPart: number }[] = [];
    // A start is reached from the left, so its count is final by the time the loop comes to it.
    const fewest = [0];
    for (let from = 0; from < fewest.length; from++) {
      const boundaries = fewest[from];
      if (boundaries === undefined) continue;
      let state = this.words.start;
      for (let at = from; at < word.length; at++) {
        state = this.words.step(state, word.charCodeAt(at));
        if (state === NO_STATE) break;
        const nfaState = (state << PART_BITS) | boundaries;
        if (at + 1 === word.length && this.mayEnd(nfaState)) found.push({ boundaries, lastPart: from });
        if (this.mayContinue(nfaState)) fewest[at + 1] = Math.min(fewest[at + 1] ?? MAX_PARTS, boundaries + 1);
      }
    }
    const minBoundaries = Math.min(...found.map(({ boundaries }) => boundaries));
    return found.filter(({ boundaries }) => boundaries === minBoundaries);
  }

  /** Writes the successors of an NFA state into the ring at `end`, and returns the new end. */
  private advance(nfaState: number, code: number, end: number): number {
    const boundaries = nfaState & BOUNDARY_MASK;
    let next = end;
    const inPart = this.words.step(nfaState >> PART_BITS, code);
    if (inPart !== NO_STATE) this.ring[next++] = (inPart << PART_BITS) | boundaries;
    if (!this.mayContinue(nfaState)) return next;
    const inNextPart = this.words.step(this.words.start, code);
    if (inNextPart === NO_STATE) return next;
    const reached = (inNextPart << PART_BITS) | (boundaries + 1);
    for (let i = this.free + 1; i < next; i++) if (this.ring[i] === reached) return next;
    this.ring[next] = reached;
    return next + 1;
  }

  private mayContinue(nfaState: number): boolean {
    const boundaries = nfaState & BOUNDARY_MASK;
    const role = boundaries === 0 ? FIRST_PART : MIDDLE_PART;
    return (this.roles[nfaState >> PART_BITS] & role) !== 0 && boundaries + 1 < this.maxParts;
  }

  private mayEnd(nfaState: number): boolean {
    return (this.roles[nfaState >> PART_BITS] & (nfaState & BOUNDARY_MASK ? LAST_PART : ALONE)) !== 0;
  }
}
