import { MAX_FEATURES, type WordFeatures, windowFeatures } from "./letter-features.js";
import { baseOf, priorCost, UNDOUBLING_COST } from "./letter-prior.js";

/** The pieces (zero or more modern letters) that an old letter stood for in training, the commonest first. */
export interface Inventory {
  letter: string;
  pieces: string[];
  counts: number[];
  /** How often each piece stands in the modern words, for whichever letter. The empty one stands everywhere. */
  occurrences: number[];
}

/** A logistic classifier for each old letter, which chooses its piece by the letters around it. */
export interface LetterClassifier {
  inventories: Inventory[];
  /** The modern letters. */
  alphabet: string;
  /** Feature hashing: a feature's weights for a letter's pieces are consecutive, starting at its hash. */
  weights: Float32Array;
}

/** One way to read an old letter. */
export interface LatticeArc {
  piece: string;
  /** Stands for the letter and the piece together in the n-gram models. */
  symbol: number;
  /** −log P(piece | letter, neighbours). */
  cost: number;
  /** −log P(letter | piece). */
  channelCost: number;
}

/** The arcs for each letter of a form, the cheapest first. */
export type Lattice = LatticeArc[][];

export const MAX_PIECES = 48;
export const UNSEEN_SYMBOL = 1;
/** Arcs that cost more are left out. */
export const MAX_ARC_COST = 13;
const MIN_PROBABILITY = Math.exp(-MAX_ARC_COST);

export function symbolOf(letter: string, place: number): number {
  return letter.charCodeAt(0) * MAX_PIECES + place + UNSEEN_SYMBOL + 1;
}

export function rowOf(hash: number, weights: Float32Array): number {
  return hash & (weights.length - MAX_PIECES - 1);
}

/** Fills `probabilities` with the probabilities of the first `pieces` pieces for the letter at `at`. */
export function classify(
  weights: Float32Array,
  { hashes, used }: WordFeatures,
  at: number,
  pieces: number,
  probabilities: Float64Array,
): void {
  probabilities.fill(0, 0, pieces);
  const end = at * MAX_FEATURES + used;
  let feature = at * MAX_FEATURES;
  // Cache misses dominate, so four rows are fetched at once.
  for (; feature + 4 <= end; feature += 4) {
    const a = rowOf(hashes[feature], weights);
    const b = rowOf(hashes[feature + 1], weights);
    const c = rowOf(hashes[feature + 2], weights);
    const d = rowOf(hashes[feature + 3], weights);
    for (let piece = 0; piece < pieces; piece++) {
      probabilities[piece] += weights[a + piece] + weights[b + piece] + weights[c + piece] + weights[d + piece];
    }
  }
  for (; feature < end; feature++) {
    const row = rowOf(hashes[feature], weights);
    for (let piece = 0; piece < pieces; piece++) probabilities[piece] += weights[row + piece];
  }
  let highest = probabilities[0];
  for (let piece = 1; piece < pieces; piece++) highest = Math.max(highest, probabilities[piece]);
  let sum = 0;
  for (let piece = 0; piece < pieces; piece++) {
    probabilities[piece] = Math.exp(probabilities[piece] - highest);
    sum += probabilities[piece];
  }
  for (let piece = 0; piece < pieces; piece++) probabilities[piece] /= sum;
}

const SURPRISE_WEIGHT = 0.6;

const byCost = (a: LatticeArc, b: LatticeArc): number => a.cost - b.cost;

/** Keeps a short list in order of cost, which is quicker than sorting it. */
function insert(arcs: LatticeArc[], arc: LatticeArc): void {
  let at = arcs.length;
  for (; at > 0 && arcs[at - 1].cost > arc.cost; at--) arcs[at] = arcs[at - 1];
  arcs[at] = arc;
}

/** Arcs unseen in training, priced by the letter prior. They cost more for a letter that was seen often. */
function unseenArcs({ letter, pieces, counts }: Inventory, possible: string[]): LatticeArc[] {
  const seen = counts.reduce((sum, count) => sum + count, 0);
  const surprise = SURPRISE_WEIGHT * Math.log1p(seen / (1 + counts.filter((count) => count === 1).length));
  return [...new Set(possible)]
    .filter((piece) => !pieces.includes(piece))
    .map((piece) => {
      const cost = surprise + priorCost(letter, piece);
      return { piece, symbol: UNSEEN_SYMBOL, cost, channelCost: cost };
    })
    .filter(({ cost }) => cost < MAX_ARC_COST)
    .sort(byCost);
}

/** Unseen arcs are many, so a narrow search may ask for only those up to `maxCost`. */
export function latticeBuilder({
  inventories,
  alphabet,
  weights,
}: LetterClassifier): (form: string, maxCost: number) => Lattice {
  const prepare = (inventory: Inventory) => {
    const { letter, pieces, counts, occurrences } = inventory;
    const modern = alphabet.split("");
    const kept = alphabet.includes(letter) ? letter : baseOf(letter);
    const anywhere = ["", letter, ...modern, ...modern.map((added) => kept + added)];
    return {
      pieces,
      channelCosts: counts.map((count, at) => Math.log((occurrences[at] + 1) / count)),
      unseen: unseenArcs(inventory, anywhere),
      unseenAtStart: unseenArcs(inventory, [...anywhere, ...modern.map((added) => added + kept)]),
    };
  };
  const prepared = new Map(inventories.map((inventory) => [inventory.letter, prepare(inventory)]));
  const probabilities = new Float64Array(MAX_PIECES);

  const arcsAt = (form: string, at: number, features: WordFeatures, maxCost: number): LatticeArc[] => {
    const letter = form[at];
    let known = prepared.get(letter);
    if (!known) {
      known = prepare({ letter, pieces: [], counts: [], occurrences: [] });
      prepared.set(letter, known);
    }
    const { pieces, channelCosts, unseen, unseenAtStart } = known;
    const arcs: LatticeArc[] = [];
    classify(weights, features, at, pieces.length, probabilities);
    for (let place = 0; place < pieces.length; place++) {
      if (probabilities[place] < MIN_PROBABILITY) continue;
      const cost = -Math.log(probabilities[place]);
      insert(arcs, {
        piece: pieces[place],
        symbol: symbolOf(letter, place),
        cost,
        channelCost: channelCosts[place],
      });
    }
    if (letter === form[at - 1] && !pieces.includes("")) {
      insert(arcs, { piece: "", symbol: UNSEEN_SYMBOL, cost: UNDOUBLING_COST, channelCost: UNDOUBLING_COST });
    }
    return merged(arcs, at === 0 ? unseenAtStart : unseen, maxCost);
  };

  return (form, maxCost) => {
    const features = windowFeatures(form);
    const lattice: Lattice = [];
    for (let at = 0; at < form.length; at++) lattice.push(arcsAt(form, at, features, maxCost));
    return lattice;
  };
}

function merged(first: LatticeArc[], second: LatticeArc[], maxCost: number): LatticeArc[] {
  const all: LatticeArc[] = [];
  let next = 0;
  for (const arc of first) {
    const until = Math.min(arc.cost, maxCost);
    while (next < second.length && second[next].cost < until) all.push(second[next++]);
    all.push(arc);
  }
  while (next < second.length && second[next].cost < maxCost) all.push(second[next++]);
  return all;
}
