import type { Channel } from "./channel.js";
import { type Confusion, confusionOf, Place, placeOf } from "./confusion.js";
import { MAX_SEEN } from "./shapes.js";
import type { Habit } from "./spelling-habits.js";

/** One step of a search: it consumes some observed letters, restores `truth`, and gives the dictionary `output`. */
export interface Move {
  truth: string;
  /** The same as `truth`, unless the dictionary is modern and an old spelling stands between them. */
  output: string;
  /** The codes of the output's first two letters, or 0. */
  first: number;
  second: number;
  cost: number;
  /** Absent if the letters are undamaged. */
  confusion: Confusion | undefined;
}

export function moveOf(truth: string, output: string, cost: number, confusion?: Confusion): Move {
  return { truth, output, first: output.charCodeAt(0) | 0, second: output.charCodeAt(1) | 0, cost, confusion };
}

export const MAX_MOVE_COST = 15;

/** The moves that consume the same letters, arranged so that a search tries only those that it can take. */
export interface MoveSet {
  /** The least that any of them costs, and that any damage does. */
  leastCost: number;
  leastDamage: number;
  /** The bit of the letter that is copied if there is no damage. */
  intactBit: number;
  /** The move that has no output. */
  silent: Move | undefined;
  /** The others, by the bit that their first letter has in `letterBits`, the cheapest first. */
  byBit: Move[][];
  /** At n, the bits that have a move which costs less than n + 1. */
  affordable: Int32Array;
}

/** The moves that consume `size` letters from `at` in an observed string stand at `at * STRIDE + size`. */
export type MoveLattice = (MoveSet | undefined)[];
export const STRIDE = MAX_SEEN + 1;

function moveSetOf(moves: Move[]): MoveSet | undefined {
  if (moves.length === 0) return undefined;
  const byBit = Array.from({ length: 32 }, (): Move[] => []);
  const affordable = new Int32Array(MAX_MOVE_COST + 1);
  const outputs = new Set([""]);
  for (const move of moves.sort((a, b) => a.cost - b.cost)) {
    if (outputs.has(move.output)) continue;
    outputs.add(move.output);
    byBit[move.first & 31].push(move);
    for (let cost = Math.floor(move.cost); cost <= MAX_MOVE_COST; cost++) affordable[cost] |= 1 << move.first;
  }
  const intact = moves.find(({ confusion }) => !confusion);
  return {
    leastCost: moves[0].cost,
    leastDamage: moves.find(({ confusion }) => confusion)?.cost ?? MAX_MOVE_COST,
    intactBit: intact ? 1 << intact.first : 0,
    silent: moves.find(({ output }) => output === ""),
    byBit,
    affordable,
  };
}

/** A node of a trie over observed strings, with the moves at each place in a word once they have been needed. */
interface Node {
  seen: string;
  children: Map<number, Node>;
  sets: (MoveSet | undefined | null)[];
}

const nodeOf = (seen: string): Node => ({ seen, children: new Map(), sets: [null, null, null] });

/** The moves that a channel allows, composed with some habits of spelling. */
export class Moves {
  private readonly root = nodeOf("");

  constructor(
    private readonly channel: Channel,
    private readonly habits: Habit[] = [],
    private readonly maxDamageCost = MAX_MOVE_COST,
  ) {
    for (const seen of [...channel.observable(), ...habits.map(({ old }) => old)]) this.add(seen);
  }

  latticeOf(observed: string): MoveLattice {
    const { length } = observed;
    const lattice: MoveLattice = new Array((length + 1) * STRIDE);
    for (let at = 0; at <= length; at++) {
      let node: Node | undefined = this.root;
      for (let size = 0; node; size++) {
        const place = placeOf(at, at + size, length);
        if (node.sets[place] === null) node.sets[place] = moveSetOf(this.movesFor(node.seen, place));
        lattice[at * STRIDE + size] = node.sets[place] as MoveSet | undefined;
        if (size === MAX_SEEN || at + size === length) break;
        node = node.children.get(observed.charCodeAt(at + size)) ?? (size === 0 ? this.add(observed[at]) : undefined);
      }
    }
    return lattice;
  }

  private add(seen: string): Node {
    let node = this.root;
    for (let at = 0; at < seen.length; at++) {
      const child = node.children.get(seen.charCodeAt(at)) ?? nodeOf(seen.slice(0, at + 1));
      node.children.set(seen.charCodeAt(at), child);
      node = child;
    }
    return node;
  }

  private movesFor(seen: string, place: Place): Move[] {
    // A capital at the start of a word is no damage.
    const intact = place === Place.Start ? seen.slice(0, 1).toLowerCase() + seen.slice(1) : seen;
    const moves: Move[] = [];
    for (const truth of new Set([intact, ...this.channel.truthsOf(seen)])) {
      const isDamage = truth !== intact;
      const confusion = isDamage ? confusionOf(truth, seen, place) : undefined;
      const cost = confusion ? this.channel.cost(confusion) : 0;
      if (isDamage && cost >= this.maxDamageCost) continue;
      const outputs = this.habits.filter(({ old }) => old === truth && (old !== "" || !isDamage));
      if (isDamage || seen.length === 1) outputs.push({ old: truth, modern: truth, cost: 0 });
      for (const { modern: output, cost: extra } of outputs)
        if (cost + extra < MAX_MOVE_COST) moves.push(moveOf(truth, output, cost + extra, confusion));
    }
    return moves;
  }
}
