/**
 * Gives each token the boxes that hold its letters. A recogniser's words are not the tokeniser's: it leaves punctuation
 * on them, and cuts them at line ends and changes of typeface. So the two are aligned by their letters alone.
 */

import { firstAtLeast } from "../sorted.js";
import type { Box, BoxedText, WordBox } from "./scan.js";

const LETTERS = /[\p{L}\p{N}\p{Co}&⁊]+/gu;
const NOT_LETTERS = /[^\p{L}\p{N}\p{Co}&⁊]+/gu;
/** After a mismatch, the place is found again by this many words together. */
const ANCHOR_WORDS = 3;
/** How many letters ahead it is looked for, so that alignment stays linear. */
const MAX_SKIP = 4000;
/** A box with less width than this for each character, as a share of its height, is not one level line. */
const MIN_CHARACTER_WIDTH = 0.04;
const NARROW = /[ijlſftrI1.,;:!'’()[\]/|\s-]/;
const WIDE = /[mw\p{Lu}&æœ]/u;

export const lettersOf = (text: string): string => text.replace(NOT_LETTERS, "");

/** A rough width in type, with an n as 1. */
function widthOf(character: string): number {
  if (/\p{M}|\u00ad/u.test(character)) return 0;
  return NARROW.test(character) ? 0.62 : WIDE.test(character) ? 1.45 : 1;
}

interface Segment extends BoxedText {
  line: number;
  /** Where its letters start among the page's. */
  start: number;
  /** For each letter, the shares of the box's width at which it starts and ends. Made on demand. */
  edges?: [from: number, to: number][];
}

function edgesOf(text: string): [number, number][] {
  const edges: [number, number][] = [];
  let width = 0;
  for (const character of text.trim()) {
    const from = width;
    width += widthOf(character);
    for (let unit = lettersOf(character).length; unit > 0; unit--) edges.push([from, width]);
  }
  return edges.map(([from, to]) => [from / width, to / width]);
}

/** The part of a segment's box that its letters `from` up to `to` take. */
function partOf(segment: Segment, box: Box, from: number, to: number): Box {
  const width = box.right - box.left;
  if (width < MIN_CHARACTER_WIDTH * segment.text.length * (box.bottom - box.top)) return box;
  segment.edges ??= edgesOf(segment.text);
  return {
    ...box,
    left: box.left + width * segment.edges[from][0],
    right: box.left + width * segment.edges[to - 1][1],
  };
}

export interface Alignment {
  boxes: WordBox[];
  /** The letters of the last word that are on the next page. */
  overflow: string;
}

/** The lines of one page, against which runs of tokens are aligned in order. */
export class BoxAligner {
  /** Some of the letters that have been passed belong to no token so far. */
  hasSkipped = false;
  private readonly letters: string;
  private readonly segments: Segment[] = [];
  private readonly segmentEnds: number[] = [];
  /** 1 where a run of letters starts, and at the end. */
  private readonly boundaries: Uint8Array;
  private cursor = 0;

  constructor(lines: BoxedText[][]) {
    const starts: number[] = [];
    let letters = "";
    for (const [line, texts] of lines.entries()) {
      for (const { text, box } of texts) {
        const start = letters.length;
        for (const run of text.match(LETTERS) ?? []) {
          starts.push(letters.length);
          letters += run;
        }
        if (letters.length === start) continue;
        this.segments.push({ text, box, line, start });
        this.segmentEnds.push(letters.length);
      }
    }
    this.letters = letters;
    this.boundaries = new Uint8Array(letters.length + 1).fill(1, -1);
    for (const start of starts) this.boundaries[start] = 1;
  }

  rewind(): void {
    this.cursor = 0;
  }

  /** Whether these words, given by their letters, stand together anywhere on the page. */
  has(words: string[]): boolean {
    return this.letters.includes(words.slice(0, 2 * ANCHOR_WORDS).join(""));
  }

  /** `words` are the letters of the tokens from position `first` on. One that is not found gets no box. */
  align(words: string[], first: number): Alignment {
    const alignment: Alignment = { boxes: [], overflow: "" };
    let line = -1;
    for (const [index, word] of words.entries()) {
      const start = word ? this.locate(words, index) : -1;
      if (start < 0) continue;
      this.hasSkipped ||= start > this.cursor;
      const end = Math.min(start + word.length, this.letters.length);
      this.cursor = end;
      alignment.overflow = word.slice(end - start);
      for (let at = firstAtLeast(this.segmentEnds, start + 1); this.segments[at]?.start < end; at++) {
        const segment = this.segments[at];
        if (!segment.box) continue;
        const length = this.segmentEnds[at] - segment.start;
        const [from, to] = [Math.max(0, start - segment.start), Math.min(length, end - segment.start)];
        const isWhole = to - from === length;
        const { left, top, right, bottom } = isWhole ? segment.box : partOf(segment, segment.box, from, to);
        const isEstimate = !isWhole && /\S\s+\S/.test(segment.text);
        const startsLine = segment.line !== line;
        alignment.boxes.push({ left, top, right, bottom, position: first + index, startsLine, isEstimate });
        line = segment.line;
      }
    }
    this.hasSkipped ||= this.cursor < this.letters.length;
    return alignment;
  }

  private locate(words: string[], index: number): number {
    const { letters, cursor, boundaries } = this;
    const word = words[index];
    if (letters.startsWith(word, cursor) && boundaries[cursor + word.length]) return cursor;
    const anchor = words.slice(index, index + ANCHOR_WORDS).join("");
    if (letters.startsWith(anchor, cursor)) return cursor;
    const ahead = letters.slice(cursor, cursor + MAX_SKIP + anchor.length);
    if (index === words.length - 1 && ahead && word.startsWith(ahead)) return cursor;
    for (const sought of [anchor, word]) {
      for (let at = ahead.indexOf(sought); at >= 0; at = ahead.indexOf(sought, at + 1)) {
        if (boundaries[cursor + at] && boundaries[cursor + at + sought.length]) return cursor + at;
      }
    }
    return -1;
  }
}
