import { NO_STATE, type WordAutomaton } from "../../lexicon/lexicon.js";
import { MAX_PIECE_LENGTH } from "./letter-prior.js";
import { type Lattice, type LatticeArc, MAX_ARC_COST, UNSEEN_SYMBOL } from "./letters.js";
import { BOUNDARY_SYMBOL, type NgramModel } from "./ngrams.js";

/** An arc for each old letter. */
export type ArcPath = LatticeArc[];

export interface BeamLimits {
  /** How many partial readings go on after each letter. */
  width: number;
  /** How much more than the cheapest they may cost. */
  margin: number;
  results: number;
}

interface BeamItem {
  cost: number;
  state: number;
  history: number;
  arc?: LatticeArc;
  previous?: BeamItem;
}

const SPACE = 32;
/** The weight of the n-gram cost, against 1 for the classifier's. */
const NGRAM_WEIGHT = 0.5;

function pathTo(last: BeamItem): ArcPath {
  const path: ArcPath = [];
  for (let step: BeamItem | undefined = last; step?.arc; step = step.previous) path.push(step.arc);
  return path.reverse();
}

export function wordOf(path: ArcPath): string {
  let word = "";
  for (const { piece } of path) word += piece;
  return word;
}

function advance(automaton: WordAutomaton, from: number, piece: string): number {
  let state = from;
  for (let at = 0; at < piece.length && state !== NO_STATE; at++) {
    const code = piece.charCodeAt(at);
    if (code !== SPACE) state = automaton.step(state, code);
    else state = automaton.accepts(state) ? automaton.start : NO_STATE;
  }
  return state;
}

function historyCost(ngrams: NgramModel, history: number, symbol: number, isLast: boolean): number {
  const cost = ngrams.step(history, symbol);
  return NGRAM_WEIGHT * (isLast ? cost + ngrams.step(ngrams.reached, BOUNDARY_SYMBOL) : cost);
}

/** Keeps `steps` in order of cost, and no longer than `width`. */
function insert(steps: BeamItem[], step: BeamItem, width: number): void {
  let at = Math.min(steps.length, width - 1);
  for (; at > 0 && steps[at - 1].cost > step.cost; at--) steps[at] = steps[at - 1];
  steps[at] = step;
}

/** Beam search over the product of a form's lattice and an automaton. The cheapest words come first. */
export function decode(
  lattice: Lattice,
  ngrams: NgramModel,
  automaton: WordAutomaton,
  beam: BeamLimits,
): Map<string, ArcPath> {
  let steps: BeamItem[] = [{ cost: 0, state: automaton.start, history: ngrams.start }];
  for (let at = 0; at < lattice.length; at++) {
    const isLast = at === lattice.length - 1;
    const arcs = lattice[at];
    const needed = arcs.map(({ piece }) =>
      piece === "" || piece.charCodeAt(0) === SPACE ? 0 : 1 << piece.charCodeAt(0),
    );
    const next: BeamItem[] = [];
    let limit = Number.POSITIVE_INFINITY;
    for (const previous of steps) {
      // Most arcs were unseen in training. They share one n-gram symbol, so its cost is computed once.
      let unseenCost = 0;
      let unseenHistory = 0;
      const possible = automaton.letterBits?.(previous.state) ?? -1;
      for (let place = 0; place < arcs.length; place++) {
        const arc = arcs[place];
        let cost = previous.cost + arc.cost;
        if (cost >= limit) break;
        if ((needed[place] & ~possible) !== 0) continue;
        const isSeen = arc.symbol !== UNSEEN_SYMBOL;
        if (!isSeen && unseenCost === 0) {
          unseenCost = historyCost(ngrams, previous.history, UNSEEN_SYMBOL, isLast);
          unseenHistory = ngrams.reached;
        }
        if (!isSeen && cost + unseenCost >= limit) continue;
        const state = advance(automaton, previous.state, arc.piece);
        if (state === NO_STATE || (isLast && !automaton.accepts(state))) continue;
        cost += isSeen ? historyCost(ngrams, previous.history, arc.symbol, isLast) : unseenCost;
        if (cost >= limit) continue;
        const history = isSeen ? ngrams.reached : unseenHistory;
        insert(next, { cost, state, history, arc, previous }, beam.width);
        limit = Math.min(next[0].cost + beam.margin, next.length === beam.width ? next[beam.width - 1].cost : limit);
      }
    }
    steps = next;
  }
  const found = new Map<string, ArcPath>();
  for (const step of steps) {
    if (found.size === beam.results || step.cost > steps[0].cost + beam.margin) break;
    const path = pathTo(step);
    const word = wordOf(path);
    if (!found.has(word)) found.set(word, path);
  }
  return found;
}

/** Forced decoding: the cheapest path that outputs `word`, with costly fallback arcs where the lattice has none. */
export function forcedPath(form: string, lattice: Lattice, word: string): ArcPath {
  const keeps = (arcs: LatticeArc[], at: number): LatticeArc | undefined =>
    arcs.find(({ piece }) => piece === word[at]);
  if (word === form) return lattice.map((arcs, at) => keeps(arcs, at) ?? fallbackArc(word[at]));
  let reached: (BeamItem | undefined)[] = [{ cost: 0, state: 0, history: 0 }];
  for (const [at, arcs] of lattice.entries()) {
    const next: (BeamItem | undefined)[] = new Array(word.length + 1).fill(undefined);
    const least = reached.reduce((cost, step) => Math.min(cost, step?.cost ?? cost), Number.POSITIVE_INFINITY);
    for (const [from, previous] of reached.entries()) {
      if (!previous || previous.cost > least + 2 * MAX_ARC_COST) continue;
      const isLast = at === lattice.length - 1;
      const longest = isLast ? word.length : Math.min(word.length, from + MAX_PIECE_LENGTH - 1);
      for (let to = isLast ? longest : from; to <= longest; to++) {
        const piece = word.slice(from, to);
        const arc = arcs.find((listed) => listed.piece === piece) ?? fallbackArc(piece);
        const cost = previous.cost + arc.cost;
        if (cost < (next[to]?.cost ?? Number.POSITIVE_INFINITY))
          next[to] = { cost, state: 0, history: 0, arc, previous };
      }
    }
    reached = next;
  }
  return pathTo(reached[word.length] as BeamItem);
}

function fallbackArc(piece: string): LatticeArc {
  const cost = MAX_ARC_COST + piece.length;
  return { piece, symbol: UNSEEN_SYMBOL, cost, channelCost: cost };
}
