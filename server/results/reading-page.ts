import { OlimError } from "../../indexer/errors.js";
import type { Span } from "../../indexer/span.js";
import { BARRIER } from "../../indexer/store/codec.js";
import type { Db } from "../../indexer/store/database.js";
import type { Document } from "../../indexer/store/documents.js";
import type { Text } from "../../indexer/store/text.js";
import type { Snapshot } from "../search/corpus.js";
import {
  bodyEndOf,
  bodyPosition,
  type Note,
  nextPageStart,
  notesAnchoredBetween,
  type PrintedPage,
  pageAt,
  pagesOf,
} from "../store/layout.js";

/** As much of a document as is read at one time: a page, or a part of a long one. */
export interface ReadingPage extends Span {
  page?: PrintedPage;
  /** Where the document's running text ends and its notes begin. */
  bodyEnd: number;
  paragraphs: Span[];
  notes: Note[];
}

const PAGE_WORDS = 900;
/** A part ends up to this much later, to end with its paragraph or sentence. */
const LEEWAY = 150;
const PARAGRAPH_BREAK = /\n\s*\n|\f/;
/** How far an edited text is searched for the word that a link names. */
export const MAX_DRIFT = 20_000;

function breakNear(text: Text, position: number): number {
  for (const pattern of [PARAGRAPH_BREAK, /[.!?]\s/, /\n/]) {
    for (let at = position; at < position + LEEWAY; at++) if (pattern.test(text.gapBefore(at))) return at;
  }
  return position;
}

export async function readingPageAt(
  { db, engine }: Snapshot,
  document: Document,
  position: number,
): Promise<ReadingPage> {
  const bodyEnd = bodyEndOf(db, document);
  const at = Math.max(document.start, Math.min(bodyPosition(db, document, position), bodyEnd - 1));
  const text = await engine.text([{ start: at, end: at }], 2 * PAGE_WORDS);
  const page = pageAt(db, document, at);
  const pageStart = page?.start ?? document.start;
  const pageEnd = Math.min(nextPageStart(db, at) ?? bodyEnd, bodyEnd);

  const cut = (index: number): number => {
    const even = pageStart + index * PAGE_WORDS;
    return index === 0 ? pageStart : even + 2 * LEEWAY >= pageEnd ? pageEnd : breakNear(text, even);
  };
  let index = Math.floor((at - pageStart) / PAGE_WORDS);
  if (index > 0 && cut(index) > at) index--;
  const [start, end] = [cut(index), cut(index + 1)];

  const paragraphs: Span[] = [];
  for (let word = start; word < end; word++) {
    if (word === start || PARAGRAPH_BREAK.test(text.gapBefore(word))) paragraphs.push({ start: word, end: word });
    paragraphs[paragraphs.length - 1].end++;
  }
  // A note follows the word that calls it.
  const notes = notesAnchoredBetween(db, start === document.start ? start : start + 1, end);
  return { start, end, page, bodyEnd, paragraphs, notes };
}

export function pageLabelled(db: Db, document: Document, label: string): PrintedPage {
  const page = pagesOf(db, document).find((candidate) => candidate.label.toLowerCase() === label.toLowerCase());
  if (!page) throw new OlimError("not_found", `"${document.title}" has no page ${label}. Go back and try another.`);
  return page;
}

/** The position that a link means: its own if `word` still stands there, or else the nearest where it does. */
export function locate(text: Text, document: Document, at: number, word?: string): number | undefined {
  const fits = (position: number): boolean =>
    position >= document.start &&
    position < document.end &&
    text.formAt(position) !== BARRIER &&
    (word === undefined || text.spelling(text.formAt(position)) === word);
  const meant = document.start + at;
  for (let drift = 0; drift <= (word === undefined ? 0 : MAX_DRIFT); drift++) {
    if (fits(meant + drift)) return meant + drift;
    if (fits(meant - drift)) return meant - drift;
  }
  return undefined;
}
