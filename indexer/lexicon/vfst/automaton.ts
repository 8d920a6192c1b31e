/**
 * The transducer's input side as a deterministic automaton, built as it is walked, in two layers. A *part* state is a
 * set of the transducer's states in one part of a compound. A *word* state is the few part states that the letters so far can end
 * in. One layer would copy the large start of the lexicon into every state where a compound could go on.
 */

import { type AddArc, FINAL, filterBit, LazyDfa } from "../lazy-dfa/lazy-dfa.js";
import { insertSorted, SequenceInterner, withCapacity } from "../lazy-dfa/sequences.js";
import { NO_STATE, type WordAutomaton, walk } from "../lexicon.js";
import { BLOCKED, bannedAfterBoundary, flagsAfter, type Grammar, mayEnd } from "./grammar.js";
import { endOfArcs, FINAL_INPUT, inputOf, nextArc, outputOf, targetOf } from "./transducer.js";

/** The code of the arc from a part state to the start of the next part. */
const BOUNDARY = FINAL + 1;

/** A thread is a part state, shifted left, plus the boundaries crossed on the way to it; further ones are not counted. */
const COUNT_BITS = 2;
const MAX_COUNTED = (1 << COUNT_BITS) - 1;

/** A layer that holds more integers than this is cleared before the next word. */
export interface CacheLimits {
  parts: number;
  words: number;
}
const DEFAULT_CACHE_LIMITS: CacheLimits = { parts: 10_000_000, words: 1_000_000 };

function partAutomaton(grammar: Grammar): LazyDfa {
  const { cells, letters, boundary } = grammar;

  function explore(state: number, flags: number, addArc: AddArc): void {
    const end = endOfArcs(cells, state);
    for (let arc = state; arc < end; arc = nextArc(cells, state, arc)) {
      const input = inputOf(cells, arc);
      if (input === FINAL_INPUT) {
        if (mayEnd(flags)) addArc(FINAL, 0);
        continue;
      }
      const output = outputOf(cells, arc);
      const next = flagsAfter(grammar, flags, input, output);
      if (next === BLOCKED) continue;
      if (letters[input] !== 0) addArc(letters[input], targetOf(cells, arc), next);
      else if (output === boundary) addArc(BOUNDARY, targetOf(cells, arc), next);
      else explore(targetOf(cells, arc), next, addArc);
    }
  }

  return new LazyDfa(0, explore);
}

export class CompoundAutomaton implements WordAutomaton {
  private readonly grammar: Grammar;
  private readonly limits: CacheLimits;
  private parts: LazyDfa;
  /** A word state is its threads, ascending, and then the letter that may not start a new part. */
  private words = new SequenceInterner();
  /** By word state: the filter bits of the codes that may leave it; 0 until they are asked for. */
  private filters: Int32Array = new Int32Array(0);
  private reached: Int32Array = new Int32Array(64);

  constructor(grammar: Grammar, limits: CacheLimits = DEFAULT_CACHE_LIMITS) {
    this.grammar = grammar;
    this.limits = limits;
    this.parts = partAutomaton(grammar);
    this.clearWordStates();
  }

  /** Reading this may make all earlier states invalid, apart from the start itself. */
  get start(): number {
    const partsAreFull = this.parts.size > this.limits.parts;
    if (partsAreFull) this.parts = partAutomaton(this.grammar);
    if (partsAreFull || this.words.size > this.limits.words) this.clearWordStates();
    return 0;
  }

  step(state: number, code: number): number {
    if (((this.filters[state] || this.addFilter(state)) & filterBit(code)) === 0) return NO_STATE;
    const { parts, words } = this;
    const last = words.starts[state + 1] - 1;
    const mayStartPart = code !== words.values[last];
    let length = 0;
    for (let i = words.starts[state]; i < last; i++) {
      let part = words.values[i] >> COUNT_BITS;
      for (let crossed = words.values[i] & MAX_COUNTED; part !== NO_STATE; crossed++) {
        const target = parts.step(part, code);
        if (target !== NO_STATE) {
          this.reached = withCapacity(this.reached, length + 2);
          length = insertSorted(this.reached, length, (target << COUNT_BITS) | Math.min(crossed, MAX_COUNTED));
        }
        part = mayStartPart ? parts.step(part, BOUNDARY) : NO_STATE;
      }
    }
    if (length === 0) return NO_STATE;
    this.reached[length] = bannedAfterBoundary(code);
    const next = words.numberOf(this.reached, length + 1);
    if (next === this.filters.length) this.filters = withCapacity(this.filters, next + 1);
    return next;
  }

  accepts(state: number): boolean {
    return this.step(state, FINAL) !== NO_STATE;
  }

  /** Unlike a walk from `start`, this leaves all states valid. */
  acceptsWord(word: string): boolean {
    const state = walk(this, 0, word);
    return state !== NO_STATE && this.accepts(state);
  }

  /** The fewest compound boundaries that the letters so far need. */
  boundaries(state: number): number {
    const { starts, values } = this.words;
    let fewest = MAX_COUNTED;
    for (let i = starts[state]; i < starts[state + 1] - 1; i++) fewest = Math.min(fewest, values[i] & MAX_COUNTED);
    return fewest;
  }

  private addFilter(state: number): number {
    const { parts, words } = this;
    for (let i = words.starts[state]; i < words.starts[state + 1] - 1; i++) {
      for (let part = words.values[i] >> COUNT_BITS; part !== NO_STATE; part = parts.step(part, BOUNDARY)) {
        this.filters[state] |= parts.filter(part);
      }
    }
    return this.filters[state];
  }

  private clearWordStates(): void {
    this.words = new SequenceInterner();
    this.words.numberOf(Int32Array.of(0, 0), 2);
    this.filters = new Int32Array(1024);
  }
}
