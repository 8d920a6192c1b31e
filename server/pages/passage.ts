import { moderniser } from "../../indexer/modernise/stretches.js";
import type { Span } from "../../indexer/span.js";
import type { Normaliser } from "../../indexer/spelling/normaliser.js";
import { BARRIER } from "../../indexer/store/codec.js";
import type { Text } from "../../indexer/store/text.js";
import { oneLine } from "../results/lines.js";
import type { ReadingPage } from "../results/reading-page.js";
import type { ContextReader } from "../search/context-reader.js";

/** A run of text that is marked alike, or the number of a note. */
export interface Piece {
  text: string;
  hit?: boolean;
  here?: boolean;
  note?: boolean;
}

export interface Passage {
  original: Piece[];
  modern?: Piece[];
  glosses: { old: string; gloss: string }[];
}

export interface PassageOptions {
  text: Text;
  readingPage: ReadingPage;
  hits: Span[];
  focus?: Span;
  /** Given if the modern text is wanted too. */
  reader?: ContextReader;
  normaliser?: Normaliser;
}

const covers = (span: Span | undefined, position: number): boolean =>
  span !== undefined && position >= span.start && position < span.end;

function piecesOf(
  words: (Span & { text: string })[],
  { start, end }: Span,
  { text, readingPage, hits, focus }: PassageOptions,
): Piece[] {
  const pieces: Piece[] = [];
  const add = (piece: Piece): void => {
    const last = pieces.at(-1);
    if (
      last &&
      !last.note &&
      !piece.note &&
      Boolean(last.hit) === Boolean(piece.hit) &&
      Boolean(last.here) === Boolean(piece.here)
    )
      last.text += piece.text;
    else if (piece.text) pieces.push(piece);
  };
  const callNotes = (from: number, to: number): void => {
    for (const [at, { anchor }] of readingPage.notes.entries())
      if (anchor > from && anchor <= to) add({ text: String(at + 1), note: true });
  };
  const marks = (position: number, inside: number): Piece => {
    const within = (span?: Span): boolean => covers(span, position) && covers(span, inside);
    return { text: "", here: within(focus), hit: within(focus) || hits.some(within) };
  };
  // The gap between two passages is shared: what clings to a word goes with it.
  const [opening, closing] = [start, end].map((position) => splitGap(text, position));
  add({ text: opening.after });
  if (start === readingPage.start) callNotes(start - 1, start);
  for (const word of words) {
    if (word.start > start) add({ ...marks(word.start, word.start - 1), text: text.gapBefore(word.start) });
    add({ ...marks(word.start, word.start), text: word.text });
    callNotes(word.start, word.end);
  }
  add({ text: closing.before });
  return pieces.map((piece) => ({ ...piece, text: piece.text.replace(/\u00AD\s*/g, "") }));
}

function splitGap(text: Text, position: number): { before: string; after: string } {
  const gap = text.gapBefore(position);
  const [isFirst, isLast] = [position - 1, position].map((at) => text.formAt(at) === BARRIER);
  const cut = isFirst ? 0 : isLast ? gap.length : gap.search(/\s\S*$|$/);
  return { before: gap.slice(0, cut).trimEnd(), after: gap.slice(cut).trimStart() };
}

const glossers = new WeakMap<Normaliser, ReturnType<typeof moderniser>>();

function glossesOf(passage: string, normaliser?: Normaliser): Passage["glosses"] {
  if (!normaliser) return [];
  if (!glossers.has(normaliser)) glossers.set(normaliser, moderniser(normaliser, { gloss: true }));
  const entries = (glossers.get(normaliser)?.segments(passage) ?? []).flatMap(({ old, gloss }) =>
    gloss ? [{ old: oneLine(old), gloss }] : [],
  );
  return [...new Map(entries.map((entry) => [entry.gloss, entry])).values()];
}

export function passageOf(span: Span, options: PassageOptions): Passage {
  const { text, reader, normaliser } = options;
  const { start, end } = span;
  const printed = Array.from({ length: end - start }, (_, at) => ({
    start: start + at,
    end: start + at + 1,
    text: text.wordAt(start + at),
  }));
  const modern = reader?.modernWords(start, end).map((word) => ({ ...word, text: word.modern }));
  return {
    original: piecesOf(printed, span, options),
    modern:
      modern &&
      piecesOf(modern, span, {
        ...options,
        focus: undefined,
        hits: [...options.hits, ...(options.focus ? [options.focus] : [])],
      }),
    glosses: glossesOf(text.between(start, end), normaliser),
  };
}
