import { memoize } from "../memoize.js";
import { firstAtLeast } from "../sorted.js";
import type { Span } from "../span.js";
import type { Passage } from "../spelling/damage/decoder.js";
import { AS_FORM, BARRIER } from "../store/codec.js";
import type { Db } from "../store/database.js";
import { foreignPassagesOf } from "../store/foreign.js";
import { columnsOf, stringTableOf, type TokenColumns } from "../store/text.js";
import { piecesOf } from "../text/tokenise.js";

export const PASSAGE_WORDS = 256;
/** How far a passage may run on, to end where no word can have been split. */
const MAX_OVERRUN = 40;
const CACHED_BLOCKS = 8;
const CACHED_TOKENS = 200_000;

/** Cuts documents into the passages that are decoded one at a time. */
export class PassageReader {
  readonly columns: TokenColumns;
  private readonly gap: (id: number) => string;
  private readonly token: (key: number) => string;
  /** Whether a word is in another language, so that its unlikeness is no damage. */
  private readonly isForeign: (at: number) => boolean;

  constructor(db: Db, language: number) {
    const foreign = foreignPassagesOf(db).filter((passage) => passage.language !== language);
    const ends = foreign.map(({ end }) => end);
    this.isForeign = (at) => foreign[firstAtLeast(ends, at + 1)]?.start <= at;
    const strings = stringTableOf(db);
    this.columns = columnsOf(db, CACHED_BLOCKS);
    this.gap = strings.gap;
    // A negative key is a print, which then holds the whole word; any other is twice a form plus its print.
    this.token = memoize(CACHED_TOKENS, (key) =>
      key < 0 ? piecesOf(strings.printed(BARRIER, -key)).join("") : strings.printed(key >>> 1, key & 1),
    );
  }

  /** The passages of a document's `index`th run of words: more than one if a note ends or a foreign passage lies in it. */
  *passages(document: Span, index: number): Generator<Passage> {
    const { columns } = this;
    const end = this.boundary(document, index + 1);
    for (let at = this.boundary(document, index); at < end; at++) {
      const passage: Passage = { start: at, tokens: [], gaps: [] };
      for (; at < end && columns.form(at) !== BARRIER && !this.isForeign(at); at++) {
        const print = columns.print(at) >>> 1;
        passage.tokens.push(this.token(print > 1 ? -print : 2 * columns.form(at) + print));
        passage.gaps.push(this.gap(columns.gap(at)));
      }
      passage.gaps.push(this.gap(columns.gap(at)));
      if (passage.tokens.length > 0) yield passage;
    }
  }

  private boundary({ start, end }: Span, index: number): number {
    const from = Math.min(end, start + index * PASSAGE_WORDS);
    if (index === 0) return start;
    for (let at = from; at < Math.min(end, from + MAX_OVERRUN); at++)
      if (this.columns.print(at) !== AS_FORM && /^[.,;:]?\s+$/.test(this.gap(this.columns.gap(at)))) return at;
    return from;
  }
}

export const runsIn = ({ start, end }: Span): number => Math.ceil((end - start) / PASSAGE_WORDS);
