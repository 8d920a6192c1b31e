import { NO_STATE, type WordAutomaton } from "../lexicon/lexicon.js";
import type { Edit } from "./edits.js";
import { CostHeap } from "./heap.js";

export interface SearchLimits {
  /** No result costs more than this. */
  cutoff: number;
  /** Nor more than this above the cheapest one. */
  beam: number;
  /** The most results to give. */
  results: number;
  /** Counts towards both limits for each compound boundary, so that chance compounds are tried last or never. */
  compoundCost?: number;
}

export interface Found {
  /** A space parts two words. */
  word: string;
  cost: number;
  edits: Edit[];
}

interface Path {
  at: number;
  state: number;
  output: string;
  /** Of its edits. */
  spent: number;
  /** With that of its compound boundaries. */
  cost: number;
  edit?: Edit;
  previous?: Path;
}

/** Bounds the work on one word, whatever the rules. Paths come cheapest first, so the best are kept. */
const MOST_PATHS = 4000;
const SPACE = 32;

function editsAlong(path: Path): Edit[] {
  const edits: Edit[] = [];
  for (let step: Path | undefined = path; step?.edit; step = step.previous) edits.unshift(step.edit);
  return edits;
}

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
  const start = automaton.start;
  const advance = (state: number, code: number): number => {
    if (code !== SPACE) return automaton.step(state, code);
    return automaton.accepts(state) ? start : NO_STATE;
  };
  const queue = new CostHeap<Path>();
  const expanded = lattice.map(() => new Set<string>());
  const found = new Map<string, Found>();
  const compoundCost = (state: number): number => (limits.compoundCost ?? 0) * (automaton.boundaries?.(state) ?? 0);
  let limit = limits.cutoff;

  const branch = (path: Path, at: number, from: number, output: string, soFar: number, mayInsert: boolean): void => {
    for (const edit of lattice[at]) {
      if (soFar + edit.cost > limit || (edit.old === "" && !mayInsert)) continue;
      let state = from;
      for (let i = 0; i < edit.modern.length && state !== NO_STATE; i++) {
        state = advance(state, edit.modern.charCodeAt(i));
      }
      if (state === NO_STATE) continue;
      const spent = path.spent + edit.cost;
      const cost = spent + compoundCost(state);
      if (cost > limit) continue;
      queue.push({ at: at + edit.old.length, state, output: output + edit.modern, spent, cost, edit, previous: path });
    }
  };

  /** Copying a letter is free, so a path copies as far as it can, branching on the way. */
  const follow = (path: Path): void => {
    let { at, state, output } = path;
    // Two insertions never follow one another, or a free one would go on for ever.
    let mayInsert = path.edit?.old !== "";
    let cost = path.cost;
    for (; state !== NO_STATE; at++) {
      cost = path.spent + compoundCost(state);
      if (cost > limit) return;
      if (mayInsert) {
        if (expanded[at].has(output)) return;
        expanded[at].add(output);
      }
      branch(path, at, state, output, cost, mayInsert);
      if (at === word.length) break;
      state = advance(state, word.charCodeAt(at));
      output += word[at];
      mayInsert = true;
    }
    if (state === NO_STATE || !automaton.accepts(state) || found.has(output) || !allows(output)) return;
    found.set(output, { word: output, cost: path.spent, edits: editsAlong(path) });
    limit = Math.min(limit, cost + limits.beam);
  };

  queue.push({ at: 0, state: start, output: "", spent: 0, cost: 0 });
  for (let paths = 0; paths < MOST_PATHS && found.size < limits.results; paths++) {
    const path = queue.pop();
    if (!path || path.cost > limit) break;
    follow(path);
  }
  return [...found.values()];
}
