import { baseOf, likenessCost, UNDOUBLING_COST } from "./likeness.js";
import { MAX_FEATURES, type WordFeatures, windowFeatures } from "./windows.js";

/** The modern pieces that an old letter was seen to stand for, the commonest first. */
export interface Inventory {
  letter: string;
  pieces: string[];
  counts: number[];
  /** How often each piece stands in the modern words, for whichever letter. The empty one stands everywhere. */
  occurrences: number[];
}

/** A logistic classifier for each old letter, which chooses its piece by the letters around it. */
export interface LetterData {
  inventories: Inventory[];
  /** The modern letters. */
  alphabet: string;
  /** A feature's weights for a letter's pieces lie side by side, from where its hash points. */
  weights: Float32Array;
}

/** One way to read an old letter. */
export interface Option {
  piece: string;
  /** Stands for the letter and the piece together in the n-gram models. */
  symbol: number;
  /** Of the piece, given the letter and its neighbours. */
  cost: number;
  /** Of the letter, given the piece. */
  channelCost: number;
}

/** The options for each letter of a form, the cheapest first. */
export type Lattice = Option[][];

export const MAX_PIECES = 48;
export const UNSEEN_SYMBOL = 1;
/** Options that cost more are left out. */
export const HIGHEST_COST = 13;
const MIN_CHANCE = Math.exp(-HIGHEST_COST);

export function symbolOf(letter: string, place: number): number {
  return letter.charCodeAt(0) * MAX_PIECES + place + UNSEEN_SYMBOL + 1;
}

export function rowOf(hash: number, weights: Float32Array): number {
  return hash & (weights.length - MAX_PIECES - 1);
}

/** Fills `chances` with the probabilities of the first `pieces` pieces for the letter at `at`. */
export function classify(
  weights: Float32Array,
  { hashes, used }: WordFeatures,
  at: number,
  pieces: number,
  chances: Float64Array,
): void {
  chances.fill(0, 0, pieces);
  const end = at * MAX_FEATURES + used;
  let feature = at * MAX_FEATURES;
  // The time goes in waiting for memory, so four rows are fetched at once.
  for (; feature + 4 <= end; feature += 4) {
    const a = rowOf(hashes[feature], weights);
    const b = rowOf(hashes[feature + 1], weights);
    const c = rowOf(hashes[feature + 2], weights);
    const d = rowOf(hashes[feature + 3], weights);
    for (let piece = 0; piece < pieces; piece++) {
      chances[piece] += weights[a + piece] + weights[b + piece] + weights[c + piece] + weights[d + piece];
    }
  }
  for (; feature < end; feature++) {
    const row = rowOf(hashes[feature], weights);
    for (let piece = 0; piece < pieces; piece++) chances[piece] += weights[row + piece];
  }
  let highest = chances[0];
  for (let piece = 1; piece < pieces; piece++) highest = Math.max(highest, chances[piece]);
  let sum = 0;
  for (let piece = 0; piece < pieces; piece++) {
    chances[piece] = Math.exp(chances[piece] - highest);
    sum += chances[piece];
  }
  for (let piece = 0; piece < pieces; piece++) chances[piece] /= sum;
}

const SURPRISE_WEIGHT = 0.6;

const byCost = (a: Option, b: Option): number => a.cost - b.cost;

/** Keeps a short list in order of cost, which is quicker than sorting it. */
function insert(options: Option[], option: Option): void {
  let at = options.length;
  for (; at > 0 && options[at - 1].cost > option.cost; at--) options[at] = options[at - 1];
  options[at] = option;
}

/** Options that no example showed, priced by likeness. The more a letter was seen, the dearer they are. */
function untaughtOptions({ letter, pieces, counts }: Inventory, possible: string[]): Option[] {
  const seen = counts.reduce((sum, count) => sum + count, 0);
  const surprise = SURPRISE_WEIGHT * Math.log1p(seen / (1 + counts.filter((count) => count === 1).length));
  return [...new Set(possible)]
    .filter((piece) => !pieces.includes(piece))
    .map((piece) => {
      const cost = surprise + likenessCost(letter, piece);
      return { piece, symbol: UNSEEN_SYMBOL, cost, channelCost: cost };
    })
    .filter(({ cost }) => cost < HIGHEST_COST)
    .sort(byCost);
}

/** Untaught options are many, so a narrow search may ask for only those up to `dearest`. */
export function latticeMaker({
  inventories,
  alphabet,
  weights,
}: LetterData): (form: string, dearest: number) => Lattice {
  const prepare = (inventory: Inventory) => {
    const { letter, pieces, counts, occurrences } = inventory;
    const modern = alphabet.split("");
    const kept = alphabet.includes(letter) ? letter : baseOf(letter);
    const anywhere = ["", letter, ...modern, ...modern.map((added) => kept + added)];
    return {
      pieces,
      channelCosts: counts.map((count, at) => Math.log((occurrences[at] + 1) / count)),
      untaught: untaughtOptions(inventory, anywhere),
      untaughtFirst: untaughtOptions(inventory, [...anywhere, ...modern.map((added) => added + kept)]),
    };
  };
  const prepared = new Map(inventories.map((inventory) => [inventory.letter, prepare(inventory)]));
  const chances = new Float64Array(MAX_PIECES);

  const optionsAt = (form: string, at: number, features: WordFeatures, dearest: number): Option[] => {
    const letter = form[at];
    let known = prepared.get(letter);
    if (!known) {
      known = prepare({ letter, pieces: [], counts: [], occurrences: [] });
      prepared.set(letter, known);
    }
    const { pieces, channelCosts, untaught, untaughtFirst } = known;
    const options: Option[] = [];
    classify(weights, features, at, pieces.length, chances);
    for (let place = 0; place < pieces.length; place++) {
      if (chances[place] < MIN_CHANCE) continue;
      const cost = -Math.log(chances[place]);
      insert(options, {
        piece: pieces[place],
        symbol: symbolOf(letter, place),
        cost,
        channelCost: channelCosts[place],
      });
    }
    if (letter === form[at - 1] && !pieces.includes("")) {
      insert(options, { piece: "", symbol: UNSEEN_SYMBOL, cost: UNDOUBLING_COST, channelCost: UNDOUBLING_COST });
    }
    return merged(options, at === 0 ? untaughtFirst : untaught, dearest);
  };

  return (form, dearest) => {
    const features = windowFeatures(form);
    const lattice: Lattice = [];
    for (let at = 0; at < form.length; at++) lattice.push(optionsAt(form, at, features, dearest));
    return lattice;
  };
}

function merged(first: Option[], second: Option[], dearest: number): Option[] {
  const all: Option[] = [];
  let next = 0;
  for (const option of first) {
    const until = Math.min(option.cost, dearest);
    while (next < second.length && second[next].cost < until) all.push(second[next++]);
    all.push(option);
  }
  while (next < second.length && second[next].cost < dearest) all.push(second[next++]);
  return all;
}
