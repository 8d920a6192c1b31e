import { ALONE, FIRST_PART, LAST_PART, MIDDLE_PART } from "./analysis.js";
import { NO_STATE, type WordAutomaton } from "./lexicon.js";
import type { WordMap } from "./word-map.js";

export const MAX_PARTS = 8;

/** A place is a state of the word map times MAX_PARTS, plus the number of boundaries passed. */
const PART_BITS = 3;
const BOUNDARY_MASK = MAX_PARTS - 1;
/** States from here up stand for several places, kept in the ring. Those below are a place themselves. */
const SEVERAL = 1 << 29;
const RING_SIZE = 1 << 22;
/** No state holds more: in a run of one letter, the places multiply. */
const MAX_PLACES = 64;

/**
 * The words of a map and the compounds made of them. Their deterministic automaton is too large to build or to keep,
 * so a step follows every way of dividing the letters so far. The places reached are written to a ring, which is
 * overwritten about a million steps later.
 */
export class Compounds implements WordAutomaton {
  readonly start: number;
  private readonly words: WordMap;
  /** By state of the word map: where the word that ends there may stand. */
  private readonly roles: Uint8Array;
  private readonly mostParts: number;
  private readonly ring = new Int32Array(RING_SIZE);
  private free = 0;

  constructor(words: WordMap, traitsOf: (value: number) => number, mostParts: number) {
    this.words = words;
    this.start = words.start << PART_BITS;
    this.roles = new Uint8Array(words.values.map((value) => value && traitsOf(value)));
    this.mostParts = mostParts;
  }

  step(state: number, code: number): number {
    if (this.free > RING_SIZE - 2 * MAX_PLACES) this.free = 0;
    const { ring } = this;
    const first = this.free + 1;
    let end = first;
    if (state < SEVERAL) end = this.advance(state, code, end);
    else {
      const at = state - SEVERAL;
      for (let i = 1; i <= ring[at] && end - first < MAX_PLACES; i++) end = this.advance(ring[at + i], code, end);
    }
    if (end === first) return NO_STATE;
    if (end === first + 1) return ring[first];
    ring[first - 1] = end - first;
    this.free = end;
    return SEVERAL + first - 1;
  }

  accepts(state: number): boolean {
    if (state < SEVERAL) return this.mayEnd(state);
    const at = state - SEVERAL;
    for (let i = 1; i <= this.ring[at]; i++) if (this.mayEnd(this.ring[at + i])) return true;
    return false;
  }

  boundaries(state: number): number {
    if (state < SEVERAL) return state & BOUNDARY_MASK;
    const at = state - SEVERAL;
    let fewest = MAX_PARTS;
    for (let i = 1; i <= this.ring[at]; i++) fewest = Math.min(fewest, this.ring[at + i] & BOUNDARY_MASK);
    return fewest;
  }

  /** Where the last part starts, in each division of the word that has the fewest parts. Longer last parts first. */
  divisions(word: string): { boundaries: number; lastPart: number }[] {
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
        const place = (state << PART_BITS) | boundaries;
        if (at + 1 === word.length && this.mayEnd(place)) found.push({ boundaries, lastPart: from });
        if (this.mayGoOn(place)) fewest[at + 1] = Math.min(fewest[at + 1] ?? MAX_PARTS, boundaries + 1);
      }
    }
    const least = Math.min(...found.map(({ boundaries }) => boundaries));
    return found.filter(({ boundaries }) => boundaries === least);
  }

  /** Writes the places that follow from one into the ring at `end`, and returns the new end. */
  private advance(place: number, code: number, end: number): number {
    const boundaries = place & BOUNDARY_MASK;
    let next = end;
    const inPart = this.words.step(place >> PART_BITS, code);
    if (inPart !== NO_STATE) this.ring[next++] = (inPart << PART_BITS) | boundaries;
    if (!this.mayGoOn(place)) return next;
    const inNextPart = this.words.step(this.words.start, code);
    if (inNextPart === NO_STATE) return next;
    const reached = (inNextPart << PART_BITS) | (boundaries + 1);
    for (let i = this.free + 1; i < next; i++) if (this.ring[i] === reached) return next;
    this.ring[next] = reached;
    return next + 1;
  }

  private mayGoOn(place: number): boolean {
    const boundaries = place & BOUNDARY_MASK;
    const role = boundaries === 0 ? FIRST_PART : MIDDLE_PART;
    return (this.roles[place >> PART_BITS] & role) !== 0 && boundaries + 1 < this.mostParts;
  }

  private mayEnd(place: number): boolean {
    return (this.roles[place >> PART_BITS] & (place & BOUNDARY_MASK ? LAST_PART : ALONE)) !== 0;
  }
}
