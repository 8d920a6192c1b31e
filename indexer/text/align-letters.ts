/** A column of an alignment. Either side may be empty, but not both. */
export type AlignedLetters = [old: string, modern: string];

/** The cost of an edit, where "" is a gap. For an insertion or a deletion, `before` is the preceding letter. */
export type EditCost = (old: string, modern: string, before?: string) => number;

export interface Alignment {
  columns: AlignedLetters[];
  cost: number;
}

/** Absorbs the rounding of sums of fractions. */
const EPSILON = 1e-9;

/** Weighted Levenshtein alignment (Wagner-Fischer). A tie goes to the alignment whose gaps come latest. */
export function alignLetters(old: ArrayLike<string>, modern: ArrayLike<string>, distance: EditCost): Alignment {
  const width = modern.length + 1;
  /** The cost of aligning `old.slice(i)` with `modern.slice(j)`, at `i * width + j`. */
  const suffixCosts = new Float64Array((old.length + 1) * width);
  const substitution = (i: number, j: number): number =>
    i < old.length && j < modern.length ? distance(old[i], modern[j]) + suffixCosts[(i + 1) * width + j + 1] : Infinity;
  const deletion = (i: number, j: number): number =>
    i < old.length ? distance(old[i], "", old[i - 1]) + suffixCosts[(i + 1) * width + j] : Infinity;
  const insertion = (i: number, j: number): number =>
    j < modern.length ? distance("", modern[j], modern[j - 1]) + suffixCosts[i * width + j + 1] : Infinity;

  for (let i = old.length; i >= 0; i--) {
    for (let j = i === old.length ? modern.length - 1 : modern.length; j >= 0; j--) {
      suffixCosts[i * width + j] = Math.min(substitution(i, j), deletion(i, j), insertion(i, j));
    }
  }

  const columns: AlignedLetters[] = [];
  for (let i = 0, j = 0; i < old.length || j < modern.length; ) {
    const best = suffixCosts[i * width + j] + EPSILON;
    if (substitution(i, j) <= best) columns.push([old[i++], modern[j++]]);
    else if (deletion(i, j) <= best) columns.push([old[i++], ""]);
    else columns.push(["", modern[j++]]);
  }
  return { columns, cost: suffixCosts[0] };
}
