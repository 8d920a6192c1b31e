/** Every indexing run adds a segment, and each costs a form a row. Merging keeps them few, as in a log-structured tree. */
import { firstAtLeast } from "../sorted.js";
import type { Span } from "../span.js";
import { type Db, sql } from "./database.js";
import { type PackedPositions, Positions } from "./positions.js";
import { segmentsOf, writePostings } from "./postings.js";

/** A segment is left alone if it has over this many times the text of those that would join it. */
const SIZE_RATIO = 4;

export interface SizedSegment extends Span {
  /** The positions that a document still has. */
  size: number;
}

function sizedSegments(db: Db): SizedSegment[] {
  const documents = sql<Span>(db, "SELECT start, end FROM documents ORDER BY start").all();
  const ends = documents.map(({ end }) => end);
  return segmentsOf(db).map(({ start, end }) => {
    let size = 0;
    for (let at = firstAtLeast(ends, start + 1); documents[at]?.start < end; at++)
      size += Math.min(end, documents[at].end) - Math.max(start, documents[at].start);
    return { start, end, size };
  });
}

/** The runs of adjacent segments that are to become one, none with more than `capacity` positions. */
export function planMerges(segments: SizedSegment[], capacity: number): Span[] {
  const merges: Span[] = [];
  for (let last = segments.length - 1; last > 0; ) {
    let [first, size] = [last, segments[last].size];
    const joins = (earlier: number): boolean =>
      (size === 0 || earlier <= SIZE_RATIO * size) && earlier + size <= capacity;
    while (first > 0 && joins(segments[first - 1].size)) size += segments[--first].size;
    if (first < last) merges.push({ start: segments[first].start, end: segments[last].end });
    last = first - 1;
  }
  return merges;
}

function merge(db: Db, { start, end }: Span): void {
  const within = "form = ? AND segment >= ? AND segment < ?";
  const moved = "SELECT DISTINCT form FROM postings WHERE segment > ? AND segment < ?";
  for (const form of sql<number>(db, moved).pluck().all(start, end)) {
    const rows = sql<PackedPositions>(db, `SELECT count, positions FROM postings WHERE ${within} ORDER BY segment`).all(
      form,
      start,
      end,
    );
    sql(db, `DELETE FROM postings WHERE ${within}`).run(form, start, end);
    writePostings(db, form, start, new Positions(rows).between());
  }
  sql(db, "DELETE FROM segments WHERE start > ? AND start < ?").run(start, end);
  sql(db, "UPDATE segments SET end = ? WHERE start = ?").run(end, start);
}

export function mergeSegments(db: Db, capacity: number): void {
  for (const span of planMerges(sizedSegments(db), capacity)) merge(db, span);
}
