import { areAlike, editDistance, wordSkeleton } from "./similarity.js";

/** Old words and the modern words that they became, as ranges. Either may be empty, or hold up to three words. */
export interface Link {
  old: [from: number, to: number];
  modern: [from: number, to: number];
  alike: boolean;
}

// biome-ignore format: a table
const SHAPES = [[1, 1], [1, 0], [0, 1], [2, 1], [1, 2], [3, 1], [1, 3]];
/** In letters, like the edit distance. A letter of a word that is dropped costs less than one that is changed. */
const BOUNDARY_COST = 0.75;
const DROPPED_LETTER_COST = 0.7;
/** How many words an alignment may stray from the diagonal. */
const BAND = 6;

function costOf(old: string, modern: string, words: number): number {
  if (words === 1) return (old.length + modern.length + 1) * DROPPED_LETTER_COST;
  const distance = editDistance(old, modern);
  if (words === 2) return distance;
  const isClose = distance * 3 <= Math.max(old.length, modern.length);
  return isClose ? distance + (words - 2) * BOUNDARY_COST : Number.POSITIVE_INFINITY;
}

function cheapestShapes(old: string[], modern: string[]): number[][] {
  const width = modern.length + 1;
  const costs = new Float32Array((old.length + 1) * width).fill(Number.POSITIVE_INFINITY);
  const chosen = new Uint8Array(costs.length);
  const growth = modern.length - old.length;
  costs[0] = 0;
  for (let i = 0; i <= old.length; i++) {
    const last = Math.min(modern.length, i + Math.max(0, growth) + BAND);
    for (let j = Math.max(0, i + Math.min(0, growth) - BAND); j <= last; j++) {
      const cell = i * width + j;
      for (const [shape, [olds, moderns]] of SHAPES.entries()) {
        if (olds > i || moderns > j) continue;
        const before = costs[cell - olds * width - moderns];
        if (before >= costs[cell]) continue;
        const cost =
          before + costOf(old.slice(i - olds, i).join(""), modern.slice(j - moderns, j).join(""), olds + moderns);
        if (cost >= costs[cell]) continue;
        costs[cell] = cost;
        chosen[cell] = shape;
      }
    }
  }
  const shapes: number[][] = [];
  for (let cell = costs.length - 1; cell > 0; ) {
    const shape = SHAPES[chosen[cell]];
    shapes.push(shape);
    cell -= shape[0] * width + shape[1];
  }
  return shapes.reverse();
}

/** Links the words of a sentence with those of its modern version, in order. */
export function alignWords(oldWords: string[], modernWords: string[]): Link[] {
  const [old, modern] = [oldWords.map(wordSkeleton), modernWords.map(wordSkeleton)];
  const differing = old.flatMap((skeleton, at) => (areAlike(skeleton, modern[at] ?? "") ? [] : [at]));
  const inStep = old.length === modern.length && differing.every((at) => !/\p{L}/u.test(old[at]));
  let [i, j] = [0, 0];
  return (inStep ? old.map(() => SHAPES[0]) : cheapestShapes(old, modern)).map(([olds, moderns]) => {
    const alike = areAlike(old.slice(i, i + olds).join(""), modern.slice(j, j + moderns).join(""));
    const link: Link = { old: [i, i + olds], modern: [j, j + moderns], alike };
    [i, j] = [i + olds, j + moderns];
    return link;
  });
}
