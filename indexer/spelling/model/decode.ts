import { NO_STATE, type WordAutomaton } from "../../lexicon/lexicon.js";
import { HIGHEST_COST, type Lattice, type Option, UNSEEN_SYMBOL } from "./letters.js";
import { LONGEST_PIECE } from "./likeness.js";
import { EDGE, type Ngrams } from "./ngrams.js";

/** An option for each old letter. */
export type Path = Option[];

export interface Beam {
  /** How many partial readings go on after each letter. */
  width: number;
  /** How much dearer than the cheapest they may be. */
  margin: number;
  results: number;
}

interface Step {
  cost: number;
  state: number;
  history: number;
  option?: Option;
  previous?: Step;
}

const SPACE = 32;
/** The classifier's share in the cost of a step is 1. */
const NGRAM_SHARE = 0.5;

function pathTo(last: Step): Path {
  const path: Path = [];
  for (let step: Step | undefined = last; step?.option; step = step.previous) path.push(step.option);
  return path.reverse();
}

export function wordOf(path: Path): string {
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

function historyCost(ngrams: Ngrams, history: number, symbol: number, isLast: boolean): number {
  const cost = ngrams.step(history, symbol);
  return NGRAM_SHARE * (isLast ? cost + ngrams.step(ngrams.reached, EDGE) : cost);
}

/** Keeps `steps` in order of cost, and no longer than `width`. */
function insert(steps: Step[], step: Step, width: number): void {
  let at = Math.min(steps.length, width - 1);
  for (; at > 0 && steps[at - 1].cost > step.cost; at--) steps[at] = steps[at - 1];
  steps[at] = step;
}

/** A beam search through a form's options and an automaton together. It gives the cheapest words first. */
export function decode(lattice: Lattice, ngrams: Ngrams, automaton: WordAutomaton, beam: Beam): Map<string, Path> {
  let steps: Step[] = [{ cost: 0, state: automaton.start, history: ngrams.start }];
  for (let at = 0; at < lattice.length; at++) {
    const isLast = at === lattice.length - 1;
    const options = lattice[at];
    const needed = options.map(({ piece }) =>
      piece === "" || piece.charCodeAt(0) === SPACE ? 0 : 1 << piece.charCodeAt(0),
    );
    const next: Step[] = [];
    let limit = Number.POSITIVE_INFINITY;
    for (const previous of steps) {
      // Most options are untaught, and all of those fare alike in the n-gram model, so it is asked once.
      let untaughtCost = 0;
      let untaughtHistory = 0;
      const possible = automaton.letterBits?.(previous.state) ?? -1;
      for (let place = 0; place < options.length; place++) {
        const option = options[place];
        let cost = previous.cost + option.cost;
        if (cost >= limit) break;
        if ((needed[place] & ~possible) !== 0) continue;
        const isTaught = option.symbol !== UNSEEN_SYMBOL;
        if (!isTaught && untaughtCost === 0) {
          untaughtCost = historyCost(ngrams, previous.history, UNSEEN_SYMBOL, isLast);
          untaughtHistory = ngrams.reached;
        }
        if (!isTaught && cost + untaughtCost >= limit) continue;
        const state = advance(automaton, previous.state, option.piece);
        if (state === NO_STATE || (isLast && !automaton.accepts(state))) continue;
        cost += isTaught ? historyCost(ngrams, previous.history, option.symbol, isLast) : untaughtCost;
        if (cost >= limit) continue;
        const history = isTaught ? ngrams.reached : untaughtHistory;
        insert(next, { cost, state, history, option, previous }, beam.width);
        limit = Math.min(next[0].cost + beam.margin, next.length === beam.width ? next[beam.width - 1].cost : limit);
      }
    }
    steps = next;
  }
  const found = new Map<string, Path>();
  for (const step of steps) {
    if (found.size === beam.results || step.cost > steps[0].cost + beam.margin) break;
    const path = pathTo(step);
    const word = wordOf(path);
    if (!found.has(word)) found.set(word, path);
  }
  return found;
}

/** The cheapest way to read a form as `word`, making up dear options where the lattice has none. */
export function pathFor(form: string, lattice: Lattice, word: string): Path {
  const keeps = (options: Option[], at: number): Option | undefined => options.find(({ piece }) => piece === word[at]);
  if (word === form) return lattice.map((options, at) => keeps(options, at) ?? madeUp(word[at]));
  let reached: (Step | undefined)[] = [{ cost: 0, state: 0, history: 0 }];
  for (const [at, options] of lattice.entries()) {
    const next: (Step | undefined)[] = new Array(word.length + 1).fill(undefined);
    const least = reached.reduce((cost, step) => Math.min(cost, step?.cost ?? cost), Number.POSITIVE_INFINITY);
    for (const [from, previous] of reached.entries()) {
      if (!previous || previous.cost > least + 2 * HIGHEST_COST) continue;
      const isLast = at === lattice.length - 1;
      const longest = isLast ? word.length : Math.min(word.length, from + LONGEST_PIECE - 1);
      for (let to = isLast ? longest : from; to <= longest; to++) {
        const piece = word.slice(from, to);
        const option = options.find((listed) => listed.piece === piece) ?? madeUp(piece);
        const cost = previous.cost + option.cost;
        if (cost < (next[to]?.cost ?? Number.POSITIVE_INFINITY))
          next[to] = { cost, state: 0, history: 0, option, previous };
      }
    }
    reached = next;
  }
  return pathTo(reached[word.length] as Step);
}

function madeUp(piece: string): Option {
  const cost = HIGHEST_COST + piece.length;
  return { piece, symbol: UNSEEN_SYMBOL, cost, channelCost: cost };
}
