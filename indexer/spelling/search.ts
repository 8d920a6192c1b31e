import { NO_STATE, type WordAutomaton } from "../lexicon/lexicon.js";
import type { Edit } from "./edit.js";
import { CostHeap } from "./heap.js";
import { VisitedSet } from "./visited-set.js";

export interface SearchLimits {
  /** No result costs more than this. */
  cutoff: number;
  /** Nor more than this above the cheapest one. */
  beam: number;
  /** The most results to give. */
  results: number;
  /** Counts towards both limits for each compound boundary, so that chance compounds are tried last or never. */
  compoundCost?: number;
  /** If given, each result must use at least one edit that passes this test. */
  requires?: (edit: Edit) => boolean;
}

export interface SearchMatch {
  /** A space parts two words. */
  word: string;
  cost: number;
  edits: Edit[];
}

interface Path {
  /** Where in the old word it stands, after its last edit. */
  at: number;
  state: number;
  /** A 64-bit hash of the output, in two halves. Building the string for every path would take most of the time. */
  high: number;
  low: number;
  /** The sum of its edits' costs. */
  editCost: number;
  /** `editCost` plus the cost of its compound boundaries. */
  cost: number;
  /** No edit so far passes `limits.requires`. */
  lacksRequired: boolean;
  edit: Edit | undefined;
  previous: Path | undefined;
}

/** Bounds the work on one word, whatever the rules. Paths come cheapest first, so the best are kept. */
const MAX_PATHS = 4000;
const SPACE = 32;

const highHash = (hash: number, code: number): number => Math.imul(hash ^ (hash >>> 15) ^ code, 0x9e3779b1);
const lowHash = (hash: number, code: number): number => Math.imul(hash + code, 0x85ebca6b);

function resultOf(word: string, last: Path): SearchMatch {
  const edits: Edit[] = [];
  let output = word.slice(last.at);
  for (let path = last; path.edit && path.previous; path = path.previous) {
    edits.unshift(path.edit);
    output = word.slice(path.previous.at, path.at - path.edit.old.length) + path.edit.modern + output;
  }
  return { word: output, cost: last.editCost, edits };
}

/** For each position, the cost of the cheapest required edit there or later: an admissible lower bound. */
function minRequiredCosts(lattice: Edit[][], requires: SearchLimits["requires"]): number[] {
  if (!requires) return [];
  const requiredCosts = lattice.map((edits) => edits.find(requires)?.cost ?? Number.POSITIVE_INFINITY);
  for (let at = requiredCosts.length - 2; at >= 0; at--)
    requiredCosts[at] = Math.min(requiredCosts[at], requiredCosts[at + 1]);
  return requiredCosts;
}

class UniformCostSearch {
  private readonly queue = new CostHeap<Path>();
  private readonly found = new Map<string, SearchMatch>();
  private readonly start: number;
  private readonly requiredCosts: number[];
  private limit: number;

  constructor(
    private readonly word: string,
    private readonly lattice: Edit[][],
    private readonly automaton: WordAutomaton,
    private readonly limits: SearchLimits,
    private readonly allows: (result: string) => boolean,
    private readonly visited: VisitedSet,
  ) {
    this.start = automaton.start;
    this.requiredCosts = minRequiredCosts(lattice, limits.requires);
    this.limit = limits.cutoff;
  }

  run(): SearchMatch[] {
    const { queue, found, limits } = this;
    const lacksRequired = limits.requires !== undefined;
    queue.push({
      at: 0,
      state: this.start,
      high: 1,
      low: 1,
      editCost: 0,
      cost: 0,
      lacksRequired,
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
      cost = path.editCost + this.compoundCost(state);
      if (cost + (path.lacksRequired ? this.requiredCosts[at] : 0) > this.limit) return;
      if (mayInsert && !this.visited.add(highHash(high, ~at), low)) return;
      this.branch(path, at, state, high, low, cost, mayInsert);
      if (at === word.length) break;
      const code = word.charCodeAt(at);
      state = this.advance(state, code);
      high = highHash(high, code);
      low = lowHash(low, code);
      mayInsert = true;
    }
    if (state === NO_STATE || path.lacksRequired || !this.automaton.accepts(state)) return;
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
      const editCost = path.editCost + edit.cost;
      const cost = editCost + this.compoundCost(state);
      const lacksRequired = path.lacksRequired && !this.limits.requires?.(edit);
      if (cost + (lacksRequired ? this.requiredCosts[at] : 0) > limit || this.isStuck(at, state, cost)) continue;
      this.queue.push({ at, state, high, low, editCost, cost, lacksRequired, edit, previous: path });
    }
  }

  /** Whether a path can neither copy its next letter nor afford an edit of it. */
  private isStuck(at: number, state: number, cost: number): boolean {
    const edits = this.lattice[at];
    if (at === this.word.length || (edits.length > 0 && cost + edits[0].cost <= this.limit)) return false;
    return this.advance(state, this.word.charCodeAt(at)) === NO_STATE;
  }
}

/** A pool, because `allows` may start a nested search. */
const visitedPool: VisitedSet[] = [];

/**
 * Uniform-cost (Dijkstra) search over the product of a word's edit lattice and an automaton, so a path that no word
 * continues is dropped at its first wrong letter. `allows` may reject a finished result.
 */
export function search(
  word: string,
  lattice: Edit[][],
  automaton: WordAutomaton,
  limits: SearchLimits,
  allows: (result: string) => boolean = () => true,
): SearchMatch[] {
  const visited = visitedPool.pop() ?? new VisitedSet();
  const found = new UniformCostSearch(word, lattice, automaton, limits, allows, visited).run();
  visited.clear();
  visitedPool.push(visited);
  return found;
}
