import { firstAtLeast } from "../sorted.js";
import type { Span } from "../span.js";
import { type Db, sql } from "./database.js";
import { addToCounts } from "./forms.js";
import { encodePositions, type PackedPositions, Positions } from "./positions.js";

/** Where a form starts. */
export function positionsOf(db: Db, form: number): Positions {
  return new Positions(
    sql<PackedPositions>(db, "SELECT count, positions FROM postings WHERE form = ? ORDER BY segment").all(form),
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

export function segmentsOf(db: Db): Span[] {
  return sql<Span>(db, "SELECT start, end FROM segments ORDER BY start").all();
}

/** Changes a form's positions in one segment, keeping its count in step. Says whether anything changed. */
export function editPostings(db: Db, form: number, segment: number, edit: (old: Uint32Array) => Uint32Array): boolean {
  const select = sql<PackedPositions>(db, "SELECT count, positions FROM postings WHERE form = ? AND segment = ?");
  const before = new Positions(select.all(form, segment)).between();
  const after = edit(before);
  if (after.length === before.length) return false;
  writePostings(db, form, segment, after);
  addToCounts(db, form, after.length - before.length);
  return true;
}

/** Adds rising positions, which may lie in any segments, to a form that does not have them yet. */
export function addPositions(db: Db, form: number, positions: number[], segments: Span[]): void {
  for (const { start, end } of segments) {
    if (end <= positions[0] || start > positions[positions.length - 1]) continue;
    const added = positions.slice(firstAtLeast(positions, start), firstAtLeast(positions, end));
    if (added.length > 0) editPostings(db, form, start, (old) => Uint32Array.from([...old, ...added]).sort());
  }
}
