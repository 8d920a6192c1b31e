import { OlimError } from "../errors.js";
import { firstAtLeast } from "../sorted.js";
import type { Part } from "./document.js";
import { eachWord, LOOKAHEAD, type Token, type TokeniserOptions, wordsIn } from "./tokenise.js";
import { Units } from "./units.js";

/** The modern form and the lemma that an editor gives a word. Either may be empty. */
export interface Given {
  modern: string;
  lemma: string;
}

/** A span of text with the offsets of its words. The gap before a word begins where the word before it ends. */
export interface Batch {
  text: string;
  units: Uint16Array;
  starts: Int32Array;
  ends: Int32Array;
}

/** Receives a text some words at a time. The gaps and the words, in turn, are the text exactly. */
export interface WordSink {
  /** Starts a batch, of some thousands of words. */
  open(batch: Batch): void;
  /** The batch's words from `from` up to `to`, with an editor's reading for each if there is one. */
  words(from: number, to: number, given?: Given[]): void;
  /** The editor gives the last `width` words one reading, as "myself" for "my selfe". */
  wide(printed: string, width: number, given: Given): void;
  /** A page, a note or a change of language that stands before the next word. */
  mark(part: Mark): void;
  end(lastGap: string): void;
}

export type Mark = Extract<Part, { kind: "page" | "note" | "language" }>;
type EditedSpan = Token & { modern?: string; lemma?: string };

export const MAX_WORD_LENGTH = 20_000;
export const MAX_GAP_LENGTH = 1_000_000;
/** An editor's reading of a longer passage than this is a paraphrase. */
const MAX_READING_WIDTH = 8;

const scratch = new Units();
let bounds = { starts: new Int32Array(0), ends: new Int32Array(0) };

/** Buffers for the offsets of a text's words. Each batch reuses them. */
function boundsFor({ length }: string): typeof bounds {
  if (bounds.starts.length < length) bounds = { starts: new Int32Array(2 * length), ends: new Int32Array(2 * length) };
  return bounds;
}

/** A streaming tokeniser: the parts may be cut anywhere, and only the last few words are buffered. */
export class Assembler {
  private readonly sink: WordSink;
  private readonly options: TokeniserOptions;
  private readonly batchLength: number;
  private text = "";
  private carriedLength = 0;
  private marks: { at: number; part: Mark }[] = [];
  private edits: EditedSpan[] = [];

  constructor(sink: WordSink, options: TokeniserOptions, batchLength = 1 << 14) {
    this.sink = sink;
    this.options = options;
    this.batchLength = batchLength;
  }

  add(part: Part): void {
    const at = this.text.length;
    if (part.kind === "page" || part.kind === "note" || part.kind === "language") {
      this.marks.push({ at, part });
      return;
    }
    if (part.kind === "edited") this.edits.push({ ...part, start: at, end: at + part.text.length });
    this.text += part.text;
    if (this.text.length - this.carriedLength >= this.batchLength) this.flush(false);
  }

  finish(): void {
    this.flush(true);
    for (const { part } of this.marks) this.sink.mark(part);
    this.sink.end(this.text);
  }

  private flush(last: boolean): void {
    const { text, sink, marks, edits } = this;
    const [units, { starts, ends }] = [scratch.of(text), boundsFor(text)];
    let words = 0;
    let gapStart = 0;
    eachWordOrSign(text, units, this.options, edits, (start, end) => {
      checkLengths(text, gapStart, start, end);
      starts[words] = start;
      ends[words++] = end;
      gapStart = end;
    });
    checkLengths(text, gapStart, text.length, text.length);
    sink.open({ text, units, starts, ends });

    let [done, mark, edit] = [0, 0, 0];
    const send = (from: number, to: number, each?: Given[]): void => {
      for (let word = from; word < to; ) {
        while (mark < marks.length && marks[mark].at <= starts[word]) sink.mark(marks[mark++].part);
        const next = mark < marks.length ? firstAtLeast(starts, marks[mark].at, word, to) : to;
        sink.words(word, next, each?.slice(word - from));
        word = next;
      }
      done = ends[to - 1];
    };
    // The next part may change the words near the end: continue one, or close the brackets around it.
    const complete = last ? words : Math.min(words - 2, firstAtLeast(ends, text.length - LOOKAHEAD, 0, words));
    for (let first = 0; first < complete; ) {
      while (edit < edits.length && edits[edit].end <= starts[first]) edit++;
      const unedited = edit < edits.length ? firstAtLeast(ends, edits[edit].start + 1, first, complete) : complete;
      if (unedited > first) {
        send(first, unedited);
        first = unedited;
        continue;
      }
      // Words and edits that overlap one another go together.
      let after = first + 1;
      let afterEdits = edit;
      while (afterEdits < edits.length && edits[afterEdits].start < ends[after - 1]) {
        while (after < words && starts[after] < edits[afterEdits].end) after++;
        afterEdits++;
      }
      if (after > complete) break;
      const given = this.readingOf(starts[first], ends[after - 1], edits.slice(edit, afterEdits));
      const each = this.splitReading(given, after - first);
      send(first, after, each);
      if (!each && after - first <= MAX_READING_WIDTH) sink.wide(text.slice(starts[first], done), after - first, given);
      first = after;
      edit = afterEdits;
    }

    this.text = text.slice(done);
    this.carriedLength = this.text.length;
    this.marks = marks.slice(mark).map(({ at, part }) => ({ at: at - done, part }));
    this.edits = edits.slice(edit).map((edited) => ({ ...edited, start: edited.start - done, end: edited.end - done }));
  }

  /** The words from `start` to `end`, with the editor's letters in place of the original's. */
  private readingOf(start: number, end: number, edits: EditedSpan[]): Given {
    let modern = "";
    let at = start;
    for (const edit of edits.filter((edited) => edited.modern !== undefined)) {
      modern += this.text.slice(at, Math.max(at, edit.start)) + edit.modern;
      at = edit.end;
    }
    return {
      modern: at === start ? "" : modern + this.text.slice(at, Math.max(at, end)),
      lemma: edits.flatMap(({ lemma }) => lemma || []).join(" "),
    };
  }

  /** One reading for each old word, if the editor's text has as many words. */
  private splitReading(given: Given, width: number): Given[] | undefined {
    const words = wordsIn(given.modern, this.options);
    if (width === 1) return [{ modern: words.join(" "), lemma: given.lemma }];
    return words.length === width && !given.lemma ? words.map((modern) => ({ modern, lemma: "" })) : undefined;
  }
}

/** A sign is a word where an editor spells it out: £ for pounds, ☉ for Sunday. None of these can stand inside a word. */
const SIGN = /^[\p{Sc}\p{So}§¶†∂]$/u;

function eachWordOrSign(
  text: string,
  units: Uint16Array,
  options: TokeniserOptions,
  edits: EditedSpan[],
  found: (start: number, end: number) => void,
): void {
  const signs = edits.filter(
    ({ start, end, modern = "" }) => SIGN.test(text.slice(start, end)) && /\p{L}/u.test(modern),
  );
  let next = 0;
  const signsBefore = (limit: number): void => {
    for (; next < signs.length && signs[next].start < limit; next++) found(signs[next].start, signs[next].end);
  };
  const inOrder: typeof found = (start, end) => {
    signsBefore(start);
    found(start, end);
  };
  eachWord(text, options, signs.length > 0 ? inOrder : found, units);
  signsBefore(text.length);
}

function checkLengths(text: string, gapStart: number, start: number, end: number): void {
  if (end - start > MAX_WORD_LENGTH) {
    const word = `${text.slice(start, start + 20)}…`;
    throw new OlimError("over_limit", `"${word}" runs on for more than ${MAX_WORD_LENGTH} letters. Is this a text?`);
  }
  if (start - gapStart > MAX_GAP_LENGTH) {
    throw new OlimError("over_limit", `More than ${MAX_GAP_LENGTH} characters pass without a word. Is this a text?`);
  }
}
