/** A column of an alignment. Either side may be empty, but not both. */
export type Column = [old: string, modern: string];

/** What it costs to set one letter against another; "" is no letter. A letter against none comes with the one `before` it. */
export type Distance = (old: string, modern: string, before?: string) => number;

export interface Alignment {
  columns: Column[];
  cost: number;
}

/** Absorbs the rounding of sums of fractions. */
const TIE = 1e-9;

/** The cheapest alignment of two rows of letters. Of equal ones, it takes that whose gaps come latest. */
export function alignLetters(old: ArrayLike<string>, modern: ArrayLike<string>, distance: Distance): Alignment {
  const width = modern.length + 1;
  /** The cost of aligning what remains from each pair of places. */
  const rest = new Float64Array((old.length + 1) * width);
  const paired = (i: number, j: number): number =>
    i < old.length && j < modern.length ? distance(old[i], modern[j]) + rest[(i + 1) * width + j + 1] : Infinity;
  const dropped = (i: number, j: number): number =>
    i < old.length ? distance(old[i], "", old[i - 1]) + rest[(i + 1) * width + j] : Infinity;
  const added = (i: number, j: number): number =>
    j < modern.length ? distance("", modern[j], modern[j - 1]) + rest[i * width + j + 1] : Infinity;

  for (let i = old.length; i >= 0; i--) {
    for (let j = i === old.length ? modern.length - 1 : modern.length; j >= 0; j--) {
      rest[i * width + j] = Math.min(paired(i, j), dropped(i, j), added(i, j));
    }
  }

  const columns: Column[] = [];
  for (let i = 0, j = 0; i < old.length || j < modern.length; ) {
    const best = rest[i * width + j] + TIE;
    if (paired(i, j) <= best) columns.push([old[i++], modern[j++]]);
    else if (dropped(i, j) <= best) columns.push([old[i++], ""]);
    else columns.push(["", modern[j++]]);
  }
  return { columns, cost: rest[0] };
}
