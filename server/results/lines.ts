import { BARRIER } from "../../indexer/store/codec.js";
import { type Db, sql } from "../../indexer/store/database.js";
import type { Document } from "../../indexer/store/documents.js";
import { withCaseOf } from "../../indexer/text/fold.js";
import { piecesOf } from "../../indexer/text/tokenise.js";
import { type Anchor, starredSpans } from "../annotations/stars.js";
import type { Hit } from "../engines/engine.js";
import { isDoubtful, matchesOf } from "../search/tags.js";
import type { LineStyle, SearchContext } from "./results.js";

/** A hit in its context. `left`, `hit` and `right` are the original characters, and join up exactly. */
export interface Line {
  left: string;
  hit: string;
  right: string;
  modern: string;
  lemma: string;
  document: string;
  title: string;
  author: string;
  date: string;
  page: string;
  /** Words from the start of the document, and how many the hit has. */
  at: number;
  width: number;
  doubtful: boolean;
  inNote: boolean;
  fields: Record<string, string>;
  link: string;
  /** The id of the user's star on it, with its note. */
  star?: number;
  note?: string;
}

export interface PrintedPage {
  start: number;
  label: string;
  image: string;
}

export function noteAt(db: Db, position: number): { start: number; end: number; anchor: number } | undefined {
  const select = "SELECT start, end, anchor FROM notes WHERE start <= ? ORDER BY start DESC LIMIT 1";
  const note = sql<{ start: number; end: number; anchor: number }>(db, select).get(position);
  return note && position < note.end ? note : undefined;
}

export function pageAt(db: Db, document: Document, position: number): PrintedPage | undefined {
  const select = "SELECT * FROM pages WHERE start BETWEEN ? AND ? ORDER BY start DESC LIMIT 1";
  return sql<PrintedPage>(db, select).get(document.start, position);
}

/** The label of the page that a word is on. A note is on the page of the word that calls it. */
export function pageOf(db: Db, document: Document, position: number): string {
  const anchor = noteAt(db, position)?.anchor;
  return pageAt(db, document, anchor === undefined ? position : Math.max(document.start, anchor - 1))?.label ?? "";
}

/**
 * Names a place by its document's name, so it holds whatever else is added to the index or removed.
 * The first `word` lets the place be found again if the text is edited.
 */
export function linkTo({ document, at, width }: Anchor, word: string): string {
  const extent = width > 1 ? `&width=${width}` : "";
  return `/read?document=${encodeURIComponent(document)}&at=${at}${extent}&word=${encodeURIComponent(word)}`;
}

/** For display in one row: no line ends, and no invisible hyphens. */
export function oneLine(text: string): string {
  return text
    .replace(/\u00AD\s*/g, "")
    .replace(/(?<=\p{L}[-¬=⸗])[ \t]*[\n\f]\s*/gu, "")
    .replace(/[\s\p{Cc}]+/gu, " ");
}

/** A hit's words as the query read them, whatever else they may be. */
function readingOfHit(question: SearchContext, { start, tags }: Hit): { modern: string; lemma: string } {
  const { text } = question.snapshot.engine;
  let modern = "";
  const lemmas: string[] = [];
  for (const { match, position } of matchesOf(question.expansion, start, tags)) {
    const readings = question.reader.inContext(match ?? question.reader.wordAt(position), position);
    const reading =
      readings.find((own) => match?.fitting.some((fitting) => fitting.modern === own.modern)) ?? readings[0];
    const gap = position > start ? oneLine(text.gapBefore(position)) : "";
    modern += gap + withCaseOf(piecesOf(text.wordAt(position)).join(""), reading.modern);
    lemmas.push(
      ...reading.lemmas.map(
        (choices) => (choices.length > 1 && choices.find((lemma) => match?.matchesLemma(lemma))) || choices[0],
      ),
    );
  }
  return { modern, lemma: lemmas.join(" ") };
}

/** Makes hits into lines. */
export function lineMaker(question: SearchContext, style: LineStyle = {}): (hit: Hit) => Line {
  const { db, catalogue, engine } = question.snapshot;
  const { text } = engine;
  const context = style.context ?? question.search.context;
  const between = style.modern ? question.reader.modernText : text.between;
  const stars = starredSpans(question.snapshot);
  return (hit) => {
    const { start, end } = hit;
    const document = catalogue.documentAt(start);
    const from = text.reach(start, -context);
    const to = text.reach(end - 1, context) + 1;
    const opening = text.formAt(from - 1) === BARRIER ? text.gapBefore(from).trimStart() : "";
    // Punctuation that clings to the last word belongs with it.
    const closing = /^\S*/.exec(text.gapBefore(to))?.[0] ?? "";
    const star = stars.size > 0 ? stars.get(`${start} ${end}`) : undefined;
    return {
      left: opening + (from < start ? between(from, start) + text.gapBefore(start) : ""),
      hit: text.between(start, end),
      right: (to > end ? text.gapBefore(end) + between(end, to) : "") + closing,
      ...readingOfHit(question, hit),
      document: document.name,
      title: document.title,
      author: document.author,
      date: document.date,
      page: pageOf(db, document, start),
      at: start - document.start,
      width: end - start,
      doubtful: isDoubtful(question, start, hit.tags),
      inNote: noteAt(db, start) !== undefined,
      fields: document.fields,
      link: linkTo(
        { document: document.name, at: start - document.start, width: end - start },
        text.spelling(text.formAt(start)),
      ),
      star: star?.id,
      note: star?.note,
    };
  };
}
