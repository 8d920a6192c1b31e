import { NO_STATE } from "../../lexicon/lexicon.js";
import type { Dictionary } from "./dictionaries.js";
import { MAX_MOVE_COST, type Move, type MoveLattice, type MoveSet, STRIDE } from "./moves.js";

export interface Beam {
  /** A hypothesis is dropped if it costs this much more than the best that has consumed as many letters. */
  width: number;
  /** The most hypotheses to keep for each letter. */
  size: number;
}

const MAX_HYPOTHESES = 1 << 15;
export const MAX_LENGTH = 40;
/** Of each boundary in a compound. */
const BOUNDARY_COST = 4;
/** How many hypotheses may drop a second letter at the edge of a word. */
const EDGE_DROPS = 30;
/** Widens the beam at the last letter. */
const END_SLACK = 4;
const SLOTS = 1 << 12;

// The hypotheses of one search, as parallel arrays. Those that end at the same letter form a linked list.
const states = new Int32Array(MAX_HYPOTHESES);
const costs = new Float64Array(MAX_HYPOTHESES);
/** The guide's state, and its part of the cost, which counts in the beam but not towards the limit. */
const guideStates = new Int32Array(MAX_HYPOTHESES);
const steerings = new Float64Array(MAX_HYPOTHESES);
const parents = new Int32Array(MAX_HYPOTHESES);
const hashes = new Int32Array(MAX_HYPOTHESES);
const links = new Int32Array(MAX_HYPOTHESES);
const lastMoves: Move[] = new Array(MAX_HYPOTHESES);
const heads = new Int32Array(MAX_LENGTH + 1);
const leastCosts = new Float64Array(MAX_LENGTH + 1);
const chosen = new Int32Array(MAX_HYPOTHESES);
const ends = new Uint8Array(MAX_HYPOTHESES);
/** A lossy hash table from a hypothesis's output and position to the hypothesis, to recombine equal ones. */
const slots = new Int32Array(SLOTS);
let count = 0;

/** What the search under way aims at, and its bounds. */
let [dictionary, width, limit] = [undefined as unknown as Dictionary, 0, 0];

function take(from: number, move: Move, to: number): void {
  const { automaton, weights, guide, guideWeight } = dictionary;
  const { output, truth } = move;
  let cost = costs[from] + move.cost;
  let guideState = guideStates[from];
  let steering = steerings[from];
  if (guide !== undefined) {
    let added = 0;
    for (let at = 0; at < truth.length; at++) {
      const arc = guide.arc(guideState, truth.charCodeAt(at));
      added += guideWeight * guide.costs[arc];
      guideState = guide.targets[arc];
    }
    cost += added;
    if (automaton !== undefined) steering += added;
  }
  const bound = Math.min(limit + steering, leastCosts[to] + width);
  if (cost > bound) return;

  let state = states[from];
  let hash = hashes[from];
  for (let at = 0; at < output.length; at++) {
    const code = output.charCodeAt(at);
    if (automaton !== undefined) state = automaton.step(state, code);
    if (state === NO_STATE) return;
    hash = Math.imul(hash ^ (hash >>> 15) ^ code, 0x9e3779b1);
  }
  if (weights !== undefined) cost += weights.least[state] - weights.least[states[from]];
  else if (automaton?.boundaries)
    cost += BOUNDARY_COST * (automaton.boundaries(state) - automaton.boundaries(states[from]));
  if (cost <= bound) add(from, move, to, state, cost, hash, guideState, steering);
}

/** Ends a word at a space that was lost, and starts the next. */
function restart(from: number, lostSpace: Move, at: number): void {
  const cost = costs[from] + endCost(from) + lostSpace.cost + dictionary.startCost;
  if (cost <= Math.min(limit, leastCosts[at] + width))
    add(from, lostSpace, at, states[0], cost, Math.imul(hashes[from] + 32, 0x85ebca6b), 0, 0);
}

function add(
  from: number,
  move: Move,
  to: number,
  state: number,
  cost: number,
  hash: number,
  guideState: number,
  steering: number,
): void {
  if (count === MAX_HYPOTHESES) return;
  // With the position in the slot, equal hashes there mean the same output at the same letter.
  const slot = ((hash >>> 16) + to * 97) & (SLOTS - 1);
  let own = slots[slot];
  if (own >= count || own === 0 || hashes[own] !== hash || ends[own] !== to) {
    own = slots[slot] = count++;
    links[own] = heads[to];
    heads[to] = own;
  } else if (costs[own] <= cost) return;
  states[own] = state;
  costs[own] = cost;
  guideStates[own] = guideState;
  steerings[own] = steering;
  parents[own] = from;
  hashes[own] = hash;
  ends[own] = to;
  lastMoves[own] = move;
  if (cost < leastCosts[to]) leastCosts[to] = cost;
}

function extend(from: number, moves: MoveSet, to: number): void {
  const slack = Math.min(limit + steerings[from], leastCosts[to] + width) - costs[from];
  if (slack < moves.leastCost) return;
  if (moves.silent !== undefined && moves.silent.cost <= slack) take(from, moves.silent, to);
  const { automaton, weights } = dictionary;
  let bits = moves.affordable[slack < MAX_MOVE_COST ? slack | 0 : MAX_MOVE_COST];
  if (weights !== undefined) bits &= weights.bits[states[from]];
  else if (bits & (bits - 1)) bits &= automaton?.letterBits?.(states[from]) ?? -1;
  for (; bits !== 0; bits &= bits - 1) {
    const own = moves.byBit[31 - Math.clz32(bits & -bits)];
    for (let i = 0; i < own.length && own[i].cost <= slack; i++) take(from, own[i], to);
  }
}

/** Puts the best hypotheses at a letter into `chosen`, the cheapest first, and returns how many they are. */
function prune(at: number, size: number): number {
  let kept = 0;
  let worst = leastCosts[at] + width;
  for (let own = heads[at]; own >= 0; own = links[own]) {
    if (costs[own] > worst) continue;
    let place = kept < size ? kept++ : kept - 1;
    for (; place > 0 && costs[chosen[place - 1]] > costs[own]; place--) chosen[place] = chosen[place - 1];
    chosen[place] = own;
    if (kept === size) worst = costs[chosen[kept - 1]];
  }
  return kept;
}

function endCost(own: number): number {
  const { automaton, weights, guide } = dictionary;
  if (weights) return weights.own[states[own]] - weights.least[states[own]];
  if (automaton) return automaton.accepts(states[own]) ? 0 : Infinity;
  return guide?.endCost(guideStates[own]) ?? 0;
}

/** The words of a dictionary that an observed string may stand for at no more than `maxCost`, the cheapest first. With `lostSpace`, a result may be several words. */
export function beamSearch(
  lattice: MoveLattice,
  words: Dictionary,
  beam: Beam,
  maxCost: number,
  results: number,
  lostSpace?: Move,
): Move[][] {
  if (words.startCost > maxCost) return [];
  const end = lattice.length / STRIDE - 1;
  dictionary = words;
  width = beam.width;
  limit = maxCost;
  heads.fill(-1, 0, end + 1);
  leastCosts.fill(Infinity, 0, end + 1);
  states[0] = words.automaton?.start ?? 0;
  costs[0] = leastCosts[0] = words.startCost;
  guideStates[0] = words.guide?.start ?? 0;
  hashes[0] = 1;
  links[0] = -1;
  heads[0] = 0;
  count = 1;

  for (let at = 0; at <= end; at++) {
    if (heads[at] < 0) continue;
    // The best prefix may be no word, so it sets no bound at the end.
    if (at === end) width = beam.width + END_SLACK;
    let kept = prune(at, beam.size);
    // Letters that the recogniser dropped come first, and only one run of them at a place.
    const dropped = lattice[at * STRIDE];
    const before = count;
    if (dropped !== undefined) for (let i = 0; i < kept; i++) extend(chosen[i], dropped, at);
    // A word's edges are cut off by margins and abbreviations, so more may be missing there.
    if (dropped !== undefined && (at === 0 || at === end) && words.weights !== undefined) {
      const once = count;
      for (let own = before; own < count && own < once + EDGE_DROPS; own++) extend(own, dropped, at);
    }
    if (lostSpace !== undefined && at > 0 && at < end - 1)
      for (let i = 0; i < kept; i++) restart(chosen[i], lostSpace, at);
    if (count > before && at < end) kept = prune(at, beam.size);
    for (let size = 1; size < STRIDE; size++) {
      const moves = lattice[at * STRIDE + size];
      if (moves !== undefined) for (let i = 0; i < kept; i++) extend(chosen[i], moves, at + size);
    }
  }

  const complete: { own: number; cost: number }[] = [];
  for (let own = heads[end]; own >= 0; own = links[own]) {
    const cost = costs[own] + endCost(own);
    if (cost - steerings[own] <= limit && cost < Infinity) complete.push({ own, cost });
  }
  complete.sort((a, b) => a.cost - b.cost);
  const paths: Move[][] = [];
  for (const { own, cost } of complete) {
    if (paths.length === results || cost > complete[0].cost + beam.width) break;
    const moves: Move[] = [];
    for (let step = own; step > 0; step = parents[step]) moves.push(lastMoves[step]);
    paths.push(moves.reverse());
  }
  return paths;
}
