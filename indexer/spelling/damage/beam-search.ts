import { NO_STATE } from "../../lexicon/lexicon.js";
import type { Dictionary } from "./dictionaries.js";
import type { LetterModel } from "./letter-model.js";
import { MAX_MOVE_COST, type Move, type MoveLattice, type MoveSet, STRIDE } from "./moves.js";
import { ROOT, type WeightedTrie } from "./weighted-trie.js";

export interface Beam {
  /** A hypothesis is dropped if it costs this much more than the best that has consumed as many letters. */
  width: number;
  /** The most hypotheses to keep for each letter. */
  size: number;
  /** The most results to give, and how much more than the best they may cost. */
  results: number;
  spread: number;
}

export const MAX_LENGTH = 40;
const MAX_HYPOTHESES = 1 << 16;
const MAX_BEAM_SIZE = 512;
/** Of each boundary in a compound. */
const BOUNDARY_COST = 4;
/** The letter model knows only the collection's words, so it steers a search of the lexicon loosely. */
const STEERING_WEIGHT = 0.7;

// The hypotheses of one search, as parallel arrays.
const states = new Int32Array(MAX_HYPOTHESES);
const costs = new Float64Array(MAX_HYPOTHESES);
/** The guide's state, and its part of the cost, which counts in the beam but not towards the limit. */
const guideStates = new Int32Array(MAX_HYPOTHESES);
const steerings = new Float64Array(MAX_HYPOTHESES);
const parents = new Int32Array(MAX_HYPOTHESES);
const hashes = new Int32Array(MAX_HYPOTHESES);
const damaged = new Uint8Array(MAX_HYPOTHESES);
const lastMoves: (Move | undefined)[] = Array.from({ length: MAX_HYPOTHESES });

// A row for each letter holds the best hypotheses that end there, in order of rank. The row after the last has the results.
const ROWS = MAX_LENGTH + 2;
const members = new Int32Array(ROWS * MAX_BEAM_SIZE);
const ranks = new Float64Array(ROWS * MAX_BEAM_SIZE);
const sizes = new Int32Array(ROWS);
/** The worst rank that can still enter each row. */
const bounds = new Float64Array(ROWS);
/** The bit of the letter that follows each row, and the least that it costs not to copy that letter. */
const nextBits = new Int32Array(ROWS);
const nextCosts = new Float64Array(ROWS);
const extended = new Int32Array(MAX_BEAM_SIZE);

/** The search under way. */
const search = { count: 0, end: 0, limit: Infinity, beam: { width: 0, size: 0, results: 0, spread: 0 } };

/** Puts a hypothesis into its row, in place of a worse one with the same output. Returns it, or -1 if it is no better. */
function enter(from: number, move: Move, row: number, rank: number, hash: number): number {
  if (search.count === MAX_HYPOTHESES) return -1;
  const { beam } = search;
  const isResult = row > search.end;
  const capacity = isResult ? beam.results : beam.size;
  const first = row * MAX_BEAM_SIZE;
  const last = first + sizes[row];
  let place = first;
  while (place < last && hashes[members[place]] !== hash) place++;
  if (place < last) {
    if (ranks[place] <= rank) return -1;
  } else if (sizes[row] < capacity) sizes[row]++;
  else place--;
  for (; place > first && ranks[place - 1] > rank; place--) {
    members[place] = members[place - 1];
    ranks[place] = ranks[place - 1];
  }
  const added = search.count++;
  members[place] = added;
  ranks[place] = rank;
  bounds[row] = Math.min(bounds[row], ranks[first] + (isResult ? beam.spread : beam.width));
  if (sizes[row] === capacity) bounds[row] = Math.min(bounds[row], ranks[first + capacity - 1]);
  parents[added] = from;
  hashes[added] = hash;
  damaged[added] = move.confusion === undefined ? damaged[from] : 1;
  lastMoves[added] = move;
  return added;
}

const mayBeResult = (from: number, move: Move, to: number): boolean =>
  to === search.end && (move.confusion !== undefined || damaged[from] === 1);

/** The best prefix may be no word, so a move to the last letter need only be good enough for the results. */
const boundAt = (to: number): number => (to === search.end ? Math.max(bounds[to], bounds[to + 1]) : bounds[to]);

/** A trie's node stands for its string, so it serves as the hash. */
function reachNode(trie: WeightedTrie, from: number, move: Move, to: number, node: number, cost: number): void {
  let rank = cost;
  if (to === search.end) {
    const whole = cost + trie.wordCost(node) - trie.least(node);
    if (whole < bounds[to + 1] && mayBeResult(from, move, to)) enter(from, move, to + 1, whole, node);
    // What goes on from the last letter has to drop one more.
    rank += nextCosts[to];
    if (rank > bounds[to + 1]) return;
  } else if ((trie.letterBits(node) & nextBits[to]) === 0) rank += nextCosts[to];
  if (rank >= bounds[to]) return;
  const added = enter(from, move, to, rank, node);
  if (added < 0) return;
  states[added] = node;
  costs[added] = cost;
}

function extendInTrie(trie: WeightedTrie, from: number, moves: MoveSet, to: number): void {
  const node = states[from];
  const slack = boundAt(to) - costs[from];
  if (slack < moves.leastCost) return;
  const { silent } = moves;
  if (silent !== undefined && silent.cost <= slack) reachNode(trie, from, silent, to, node, costs[from] + silent.cost);
  const bits = moves.affordable[slack < MAX_MOVE_COST ? slack | 0 : MAX_MOVE_COST] & trie.letterBits(node);
  if (bits === 0) return;
  const damageCost = costs[from] - trie.least(node);
  for (let child = trie.firstChild(node), end = trie.firstChild(node + 1); child < end; child++) {
    const code = trie.letter(child);
    if ((bits & (1 << code)) === 0) continue;
    const left = boundAt(to) - damageCost - trie.least(child);
    if (left < moves.leastCost) break;
    const fitting = moves.byBit[code & 31];
    for (let i = 0; i < fitting.length && fitting[i].cost <= left; i++) {
      const move = fitting[i];
      if (move.first !== code) continue;
      const target = move.second === 0 ? child : trie.step(child, move.second);
      if (target !== NO_STATE) reachNode(trie, from, move, to, target, damageCost + move.cost + trie.least(target));
    }
  }
}

function takeGuided({ automaton, guide }: Dictionary, from: number, move: Move, to: number): void {
  const letters = guide as LetterModel;
  const { output, truth } = move;
  let guideState = guideStates[from];
  let byLetters = 0;
  for (let at = 0; at < truth.length; at++) {
    const arc = letters.arc(guideState, truth.charCodeAt(at));
    byLetters += letters.costs[arc];
    guideState = letters.targets[arc];
  }
  if (automaton !== undefined) byLetters *= STEERING_WEIGHT;
  const steering = automaton === undefined ? 0 : steerings[from] + byLetters;
  let cost = costs[from] + move.cost + byLetters;
  if (cost >= boundAt(to) || cost > search.limit + steering) return;

  let state = states[from];
  let hash = hashes[from];
  for (let at = 0; at < output.length; at++) {
    const code = output.charCodeAt(at);
    if (automaton !== undefined) state = automaton.step(state, code);
    if (state === NO_STATE) return;
    hash = Math.imul(hash ^ (hash >>> 15) ^ code, 0x9e3779b1);
  }
  if (automaton?.boundaries) cost += BOUNDARY_COST * (automaton.boundaries(state) - automaton.boundaries(states[from]));
  if (mayBeResult(from, move, to) && (automaton === undefined || automaton.accepts(state))) {
    const whole = automaton === undefined ? cost + letters.endCost(guideState) : cost;
    if (whole < bounds[to + 1] && whole <= search.limit + steering) enter(from, move, to + 1, whole, hash);
  }
  const added = cost < bounds[to] && cost <= search.limit + steering ? enter(from, move, to, cost, hash) : -1;
  if (added < 0) return;
  states[added] = state;
  costs[added] = cost;
  guideStates[added] = guideState;
  steerings[added] = steering;
}

function extendGuided(words: Dictionary, from: number, moves: MoveSet, to: number): void {
  const slack = Math.min(search.limit + steerings[from], boundAt(to)) - costs[from];
  if (slack < moves.leastCost) return;
  if (moves.silent !== undefined && moves.silent.cost <= slack) takeGuided(words, from, moves.silent, to);
  let bits = moves.affordable[slack < MAX_MOVE_COST ? slack | 0 : MAX_MOVE_COST];
  if (bits & (bits - 1)) bits &= words.automaton?.letterBits?.(states[from]) ?? -1;
  for (; bits !== 0; bits &= bits - 1) {
    const fitting = moves.byBit[31 - Math.clz32(bits & -bits)];
    for (let i = 0; i < fitting.length && fitting[i].cost <= slack; i++) takeGuided(words, from, fitting[i], to);
  }
}

/** Copies those of a row's hypotheses that are still in the beam, and no older than `since`, since the row may change. */
function toExtend(row: number, since = 0): number {
  let count = 0;
  const first = row * MAX_BEAM_SIZE;
  for (let place = first; place < first + sizes[row] && ranks[place] <= bounds[row]; place++)
    if (members[place] >= since) extended[count++] = members[place];
  return count;
}

function extendAll(words: Dictionary, count: number, moves: MoveSet | undefined, to: number): void {
  if (moves === undefined) return;
  const { trie } = words;
  if (trie !== undefined) for (let i = 0; i < count; i++) extendInTrie(trie, extended[i], moves, to);
  else for (let i = 0; i < count; i++) extendGuided(words, extended[i], moves, to);
}

/** Ends a word at a space that was lost, and starts the next. */
function restart(trie: WeightedTrie, count: number, lostSpace: Move, at: number): void {
  for (let i = 0; i < count; i++) {
    const from = extended[i];
    const cost = costs[from] + trie.wordCost(states[from]) - trie.least(states[from]) + lostSpace.cost;
    if (cost < bounds[at]) reachNode(trie, from, lostSpace, at, ROOT, cost + trie.least(ROOT));
  }
}

function begin(lattice: MoveLattice, words: Dictionary, beam: Beam, maxCost: number): void {
  const end = lattice.length / STRIDE - 1;
  search.count = 1;
  search.end = end;
  search.limit = maxCost;
  search.beam = beam;
  for (let row = 0; row <= end + 1; row++) {
    sizes[row] = 0;
    bounds[row] = words.automaton === undefined ? maxCost : Infinity;
  }
  for (let at = 0; at <= end && words.trie !== undefined; at++) {
    let least = MAX_MOVE_COST;
    for (let size = 0; size < STRIDE; size++) {
      const moves = lattice[at * STRIDE + size];
      if (moves !== undefined) least = Math.min(least, moves.leastDamage);
    }
    nextBits[at] = lattice[at * STRIDE + 1]?.intactBit ?? 0;
    nextCosts[at] = least;
  }
  states[0] = words.automaton?.start ?? ROOT;
  costs[0] = ranks[0] = words.startCost;
  guideStates[0] = words.guide?.start ?? 0;
  hashes[0] = words.trie ? ROOT : 1;
  members[0] = 0;
  sizes[0] = 1;
}

/**
 * The words of a dictionary that an observed string may be a damaged copy of, at no more than `maxCost`, the cheapest
 * first. With `lostSpace`, a result from a trie may be several words.
 */
export function beamSearch(
  lattice: MoveLattice,
  words: Dictionary,
  beam: Beam,
  maxCost: number,
  lostSpace?: Move,
): Move[][] {
  if (words.startCost > maxCost) return [];
  begin(lattice, words, beam, maxCost);
  const { end } = search;
  const { trie } = words;
  for (let at = 0; at <= end; at++) {
    if (sizes[at] === 0) continue;
    // Letters that the recogniser dropped come first, and only one run of them at a place.
    const before = search.count;
    let count = toExtend(at);
    extendAll(words, count, lattice[at * STRIDE], at);
    if (trie !== undefined && lostSpace !== undefined && at > 0 && at < end - 1) restart(trie, count, lostSpace, at);
    // A word's edges are cut off by margins and abbreviations, so more may be missing there.
    if (trie !== undefined && (at === 0 || at === end))
      extendAll(words, toExtend(at, before), lattice[at * STRIDE], at);
    if (search.count > before) count = toExtend(at);
    for (let size = 1; size < STRIDE; size++) extendAll(words, count, lattice[at * STRIDE + size], at + size);
  }

  const paths: Move[][] = [];
  for (let i = 0, count = toExtend(end + 1); i < count; i++) {
    const moves: Move[] = [];
    for (let step = extended[i]; step > 0; step = parents[step]) moves.push(lastMoves[step] as Move);
    paths.push(moves.reverse());
  }
  return paths;
}
