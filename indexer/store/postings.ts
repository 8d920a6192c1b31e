import { decodePositions, encodePositions } from "./codec.js";
import { addToCounts } from "./forms.js";
import { type Db, sql } from "./open.js";

/** Positions from `start` up to, but not including, `end`. */
export interface Stretch {
  start: number;
  end: number;
}

interface PostingsRow {
  count: number;
  positions: Buffer;
}

function decodeRows(rows: PostingsRow[]): Uint32Array {
  const positions = new Uint32Array(rows.reduce((sum, { count }) => sum + count, 0));
  rows.reduce((offset, row) => decodePositions(row.positions, positions, offset), 0);
  return positions;
}

/** Where a form starts, in rising order. */
export function positionsOf(db: Db, form: number): Uint32Array {
  return decodeRows(
    sql<PostingsRow>(db, "SELECT count, positions FROM postings WHERE form = ? ORDER BY segment").all(form),
  );
}

export function writePostings(db: Db, form: number, segment: number, positions: ArrayLike<number>): void {
  if (positions.length === 0) sql(db, "DELETE FROM postings WHERE form = ? AND segment = ?").run(form, segment);
  else
    sql(db, "REPLACE INTO postings VALUES (?, ?, ?, ?)").run(
      form,
      segment,
      positions.length,
      encodePositions(positions),
    );
}

export function segmentsOf(db: Db): Stretch[] {
  return sql<Stretch>(db, "SELECT start, end FROM segments ORDER BY start").all();
}

/** Changes a form's positions in one segment, keeping its count in step. */
export function editPostings(db: Db, form: number, segment: number, edit: (old: Uint32Array) => Uint32Array): void {
  const select = sql<PostingsRow>(db, "SELECT count, positions FROM postings WHERE form = ? AND segment = ?");
  const before = decodeRows(select.all(form, segment));
  const after = edit(before);
  if (after.length === before.length) return;
  writePostings(db, form, segment, after);
  addToCounts(db, form, after.length - before.length);
}

/** The index of the first of some rising values that is at least `value`. */
export function firstAtLeast(values: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Adds positions, which may lie in any segments, to a form that does not have them yet. */
export function addPositions(db: Db, form: number, positions: number[], segments: Stretch[]): void {
  for (const { start, end } of segments) {
    const added = positions.slice(firstAtLeast(positions, start), firstAtLeast(positions, end));
    if (added.length > 0) editPostings(db, form, start, (old) => Uint32Array.from([...old, ...added]).sort());
  }
}
