import type { Span } from "../../indexer/span.js";
import { type Db, sql } from "../../indexer/store/database.js";

export interface PrintedPage {
  start: number;
  label: string;
  image: string;
}

/** A document's notes are stored after its body. `anchor` is the position of the word that follows the note's call. */
export interface Note extends Span {
  anchor: number;
}

export function noteAt(db: Db, position: number): Note | undefined {
  const select = "SELECT start, end, anchor FROM notes WHERE start <= ? ORDER BY start DESC LIMIT 1";
  const note = sql<Note>(db, select).get(position);
  return note && position < note.end ? note : undefined;
}

/** Both ends included. */
export function notesAnchoredBetween(db: Db, first: number, last: number): Note[] {
  const select = "SELECT start, end, anchor FROM notes WHERE anchor BETWEEN ? AND ? ORDER BY start";
  return sql<Note>(db, select).all(first, last);
}

/** Where a document's body ends and its notes begin. */
export function bodyEndOf(db: Db, document: Span): number {
  const select = sql<number | null>(db, "SELECT min(start) FROM notes WHERE start BETWEEN ? AND ?").pluck();
  return (select.get(document.start, document.end - 1) ?? document.end) - 1;
}

/** The position whose page a word is cited by: for a word in a note, that of the note's call. */
export function bodyPosition(db: Db, document: Span, position: number): number {
  const anchor = noteAt(db, position)?.anchor;
  return anchor === undefined ? position : Math.max(document.start, anchor - 1);
}

export function pageAt(db: Db, document: Span, position: number): PrintedPage | undefined {
  const select = "SELECT * FROM pages WHERE start BETWEEN ? AND ? ORDER BY start DESC LIMIT 1";
  return sql<PrintedPage>(db, select).get(document.start, position);
}

export interface Location {
  page: string;
  inNote: boolean;
}

/** Locates many positions. Hits come in runs on one page, so it keeps the last answer, with the span in which that holds. */
export function locator(db: Db): (document: Span, position: number) => Location {
  const next = `SELECT min(:end,
    coalesce((SELECT min(start) FROM pages WHERE start > :position), :end),
    coalesce((SELECT min(start) FROM notes WHERE start > :position), :end))`;
  let last = { start: 0, end: 0, page: "", inNote: false };
  return (document, position) => {
    if (position >= last.start && position < last.end) return last;
    const note = noteAt(db, position);
    const page = pageAt(db, document, note ? bodyPosition(db, document, position) : position)?.label ?? "";
    const end = note?.end ?? (sql<number>(db, next).pluck().get({ end: document.end, position }) as number);
    last = { start: position, end, page, inNote: note !== undefined };
    return last;
  };
}

export function pagesOf(db: Db, { start, end }: Span): PrintedPage[] {
  return sql<PrintedPage>(db, "SELECT * FROM pages WHERE start >= ? AND start < ? ORDER BY start").all(start, end);
}

export function nextPageStart(db: Db, position: number): number | undefined {
  return sql<number | null>(db, "SELECT min(start) FROM pages WHERE start > ?").pluck().get(position) ?? undefined;
}
