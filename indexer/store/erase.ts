import { firstAtLeast } from "../sorted.js";
import type { Span } from "../span.js";
import { AS_FORM, BARRIER, BLOCK, decodeForms, decodeLayout, encodeNumbers } from "./codec.js";
import { type Db, sql } from "./database.js";
import { addToCounts } from "./forms.js";
import { editPostings, segmentsOf } from "./postings.js";

/** For each form, how often it stood in lower case and as a name. */
type Tally = Map<number, { inLowerCase: number; asName: number }>;

function eraseBlocks(db: Db, { start, end }: Span, tally: Tally): void {
  for (let id = Math.floor(start / BLOCK); id * BLOCK < end; id++) {
    const row = sql<{ forms: Buffer; layout: Buffer }>(db, "SELECT forms, layout FROM blocks WHERE id = ?").get(id);
    if (!row) continue;
    const forms = decodeForms(row.forms);
    const layout = decodeLayout(row.layout);
    for (let i = Math.max(0, start - id * BLOCK); i < Math.min(forms.length, end - id * BLOCK); i++) {
      const counts = tally.get(forms[i]) ?? { inLowerCase: 0, asName: 0 };
      counts.inLowerCase += layout.prints[i] === AS_FORM ? 1 : 0;
      counts.asName += layout.prints[i] & 1;
      tally.set(forms[i], counts);
      forms[i] = BARRIER;
      layout.prints[i] = layout.gaps[i] = 0;
    }
    if (layout.gaps.every((gap) => gap === 0)) sql(db, "DELETE FROM blocks WHERE id = ?").run(id);
    else
      sql(db, "REPLACE INTO blocks VALUES (?, ?, ?)").run(
        id,
        encodeNumbers(forms),
        encodeNumbers(layout.prints, layout.gaps),
      );
  }
}

/**
 * Takes spans of text, which must not overlap, out of the index. Only their own segments are rewritten.
 * Returns the forms whose counts have changed.
 */
export function eraseText(db: Db, spans: Span[]): Set<number> {
  const touched = new Set<number>();
  if (spans.length === 0) return touched;
  const sorted = spans.toSorted((a, b) => a.start - b.start);
  const ends = sorted.map(({ end }) => end);
  const survives = (position: number): boolean => !(sorted[firstAtLeast(ends, position + 1)]?.start <= position);
  const wide = sql<{ id: number }>(db, "SELECT id FROM forms WHERE width > 1").all();

  for (const segment of segmentsOf(db)) {
    const inside = sorted
      .map(({ start, end }) => ({ start: Math.max(start, segment.start), end: Math.min(end, segment.end) }))
      .filter(({ start, end }) => start < end);
    if (inside.length === 0) continue;
    const tally: Tally = new Map();
    for (const span of inside) eraseBlocks(db, span, tally);
    tally.delete(BARRIER);
    for (const [form, { inLowerCase, asName }] of tally) addToCounts(db, form, 0, -inLowerCase, -asName);
    for (const form of [...tally.keys(), ...wide.map(({ id }) => id)]) {
      if (editPostings(db, form, segment.start, (positions) => positions.filter(survives))) touched.add(form);
    }
  }
  for (const span of sorted) eraseMarks(db, span);
  return touched;
}

function eraseMarks(db: Db, { start, end }: Span): void {
  for (const table of ["pages", "notes", "scans", "boxes", "foreign_passages"])
    sql(db, `DELETE FROM ${table} WHERE start >= ? AND start < ?`).run(start, end);
}
