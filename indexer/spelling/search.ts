import { NO_STATE, type WordAutomaton } from "../lexicon/lexicon.js";
import type { Edit } from "./edits.js";
import { CostHeap } from "./heap.js";
import { Visited } from "./visited.js";

export interface SearchLimits {
  /** No result costs more than this. */
  cutoff: number;
  /** Nor more than this above the cheapest one. */
  beam: number;
  /** The most results to give. */
  results: number;
  /** Counts towards both limits for each compound boundary, so that chance compounds are tried last or never. */
  compoundCost?: number;
  /** Every result is reached by at least one such edit. */
  needs?: (edit: Edit) => boolean;
}

export interface Found {
  /** A space parts two words. */
  word: string;
  cost: number;
  edits: Edit[];
}

interface Path {
  /** Where in the old word it stands, after its last edit. */
  at: number;
  state: number;
  /** Two hashes of its output. Spelling that out for every path would take most of the time. */
  high: number;
  low: number;
  /** Of its edits. */
  spent: number;
  /** With that of its compound boundaries. */
  cost: number;
  /** It has no edit yet of the kind that is needed. */
  owes: boolean;
  edit: Edit | undefined;
  previous: Path | undefined;
}

/** Bounds the work on one word, whatever the rules. Paths come cheapest first, so the best are kept. */
const MAX_PATHS = 4000;
const SPACE = 32;

const highHash = (hash: number, code: number): number => Math.imul(hash ^ (hash >>> 15) ^ code, 0x9e3779b1);
const lowHash = (hash: number, code: number): number => Math.imul(hash + code, 0x85ebca6b);

function resultOf(word: string, last: Path): Found {
  const edits: Edit[] = [];
  let output = word.slice(last.at);
  for (let path = last; path.edit && path.previous; path = path.previous) {
    edits.unshift(path.edit);
    output = word.slice(path.previous.at, path.at - path.edit.old.length) + path.edit.modern + output;
  }
  return { word: output, cost: last.spent, edits };
}

/** For each place, the least that a needed edit costs there or later. */
function reservesOf(lattice: Edit[][], needs: SearchLimits["needs"]): number[] {
  if (!needs) return [];
  const reserves = lattice.map((edits) => edits.find(needs)?.cost ?? Number.POSITIVE_INFINITY);
  for (let at = reserves.length - 2; at >= 0; at--) reserves[at] = Math.min(reserves[at], reserves[at + 1]);
  return reserves;
}

class Search {
  private readonly queue = new CostHeap<Path>();
  private readonly found = new Map<string, Found>();
  private readonly start: number;
  private readonly reserves: number[];
  private limit: number;

  constructor(
    private readonly word: string,
    private readonly lattice: Edit[][],
    private readonly automaton: WordAutomaton,
    private readonly limits: SearchLimits,
    private readonly allows: (result: string) => boolean,
    private readonly visited: Visited,
  ) {
    this.start = automaton.start;
    this.reserves = reservesOf(lattice, limits.needs);
    this.limit = limits.cutoff;
  }

  run(): Found[] {
    const { queue, found, limits } = this;
    const owes = limits.needs !== undefined;
    queue.push({
      at: 0,
      state: this.start,
      high: 1,
      low: 1,
      spent: 0,
      cost: 0,
      owes,
      edit: undefined,
      previous: undefined,
    });
    for (let paths = 0; paths < MAX_PATHS && found.size < limits.results; paths++) {
      const path = queue.pop();
      if (!path || path.cost > this.limit) break;
      this.follow(path);
    }
    return [...found.values()];
  }

  private advance(state: number, code: number): number {
    if (code !== SPACE) return this.automaton.step(state, code);
    return this.automaton.accepts(state) ? this.start : NO_STATE;
  }

  private compoundCost(state: number): number {
    const { compoundCost } = this.limits;
    return compoundCost && this.automaton.boundaries ? compoundCost * this.automaton.boundaries(state) : 0;
  }

  /** Copying a letter is free, so a path copies as far as it can, branching on the way. */
  private follow(path: Path): void {
    const { word } = this;
    let { at, state, high, low, cost } = path;
    // Two insertions never follow one another, or a free one would go on for ever.
    let mayInsert = path.edit?.old !== "";
    for (; state !== NO_STATE; at++) {
      cost = path.spent + this.compoundCost(state);
      if (cost + (path.owes ? this.reserves[at] : 0) > this.limit) return;
      if (mayInsert && !this.visited.add(highHash(high, ~at), low)) return;
      this.branch(path, at, state, high, low, cost, mayInsert);
      if (at === word.length) break;
      const code = word.charCodeAt(at);
      state = this.advance(state, code);
      high = highHash(high, code);
      low = lowHash(low, code);
      mayInsert = true;
    }
    if (state === NO_STATE || path.owes || !this.automaton.accepts(state)) return;
    const result = resultOf(word, path);
    if (this.found.has(result.word) || !this.allows(result.word)) return;
    this.found.set(result.word, result);
    this.limit = Math.min(this.limit, cost + this.limits.beam);
  }

  private branch(
    path: Path,
    from: number,
    before: number,
    highSoFar: number,
    lowSoFar: number,
    costSoFar: number,
    mayInsert: boolean,
  ): void {
    const { limit } = this;
    for (const edit of this.lattice[from]) {
      if (costSoFar + edit.cost > limit) break;
      const { old, modern } = edit;
      if (old.length === 0 && !mayInsert) continue;
      let state = before;
      let high = highSoFar;
      let low = lowSoFar;
      for (let i = 0; i < modern.length && state !== NO_STATE; i++) {
        const code = modern.charCodeAt(i);
        state = this.advance(state, code);
        high = highHash(high, code);
        low = lowHash(low, code);
      }
      if (state === NO_STATE) continue;
      const at = from + old.length;
      const spent = path.spent + edit.cost;
      const cost = spent + this.compoundCost(state);
      const owes = path.owes && !this.limits.needs?.(edit);
      if (cost + (owes ? this.reserves[at] : 0) > limit || this.isStuck(at, state, cost)) continue;
      this.queue.push({ at, state, high, low, spent, cost, owes, edit, previous: path });
    }
  }

  /** Whether a path can neither copy its next letter nor afford an edit of it. */
  private isStuck(at: number, state: number, cost: number): boolean {
    const edits = this.lattice[at];
    if (at === this.word.length || (edits.length > 0 && cost + edits[0].cost <= this.limit)) return false;
    return this.advance(state, this.word.charCodeAt(at)) === NO_STATE;
  }
}

/** One for each search that is under way: `allows` may start another. */
const spare: Visited[] = [];

/**
 * Walks a word's edits and an automaton together, cheapest path first, so that a path which no word
 * continues is dropped at its first wrong letter. `allows` may refuse a finished result.
 */
export function search(
  word: string,
  lattice: Edit[][],
  automaton: WordAutomaton,
  limits: SearchLimits,
  allows: (result: string) => boolean = () => true,
): Found[] {
  const visited = spare.pop() ?? new Visited();
  const found = new Search(word, lattice, automaton, limits, allows, visited).run();
  visited.clear();
  spare.push(visited);
  return found;
}
