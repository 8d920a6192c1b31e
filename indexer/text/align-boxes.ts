/**
 * Gives each token the boxes that hold its letters. A recogniser's words are not the tokeniser's: it leaves punctuation
 * on them, and cuts them at line ends and changes of typeface. So the two are aligned by their letters alone.
 */

import { firstAtLeast } from "../sorted.js";
import type { Box, BoxedText, WordBox } from "./scan.js";

/** Figures are a run of their own, as they may be a note's number. */
const LETTERS = /[\p{L}\p{Co}&⁊]+|\p{N}+/gu;
const NOT_LETTERS = /[^\p{L}\p{N}\p{Co}&⁊]+/gu;
/** After a mismatch, the place is found again by this many words together. */
const ANCHOR_WORDS = 3;
/** How many letters ahead it is looked for, so that alignment stays linear. */
const MAX_SKIP = 4000;
/** The same for the rest of a broken word, which furniture or a note may part from its start. */
const MAX_INTERRUPTION = 400;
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
  hasSeveralWords: boolean;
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

/** The letters of a word that are on the next page. */
export interface Overflow {
  letters: string;
  position: number;
}

export interface Alignment {
  boxes: WordBox[];
  overflow?: Overflow;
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
  /** Of the last box that was given. */
  private line = -1;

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
        this.segments.push({ text, box, line, start, hasSeveralWords: /\s/.test(text.trim()) });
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

  /**
   * `words` are the letters of the tokens from position `first` on, and `carried` is the last page's overflow.
   * A word that is not found gets no box.
   */
  align(words: string[], first: number, carried?: Overflow): Alignment {
    const alignment: Alignment = { boxes: [] };
    const { boxes } = alignment;
    this.line = -1;
    if (carried) this.placeRest(carried, boxes);
    for (const [index, word] of words.entries()) {
      if (!word) continue;
      const position = first + index;
      const start = this.locate(words, index);
      if (start >= 0) {
        this.hasSkipped ||= start > this.cursor;
        this.cursor = this.place(start, start + word.length, position, boxes);
        continue;
      }
      const begun = this.sharedPrefix(word);
      let end = this.cursor + begun;
      if (!this.boundaries[end] && begun > 1) {
        // Letters inside the word were struck out or raised.
        while (!this.boundaries[end]) end++;
        this.cursor = this.place(this.cursor, end, position, boxes);
      } else if (this.boundaries[end] && begun > 0) {
        this.cursor = this.place(this.cursor, end, position, boxes);
        const rest = { letters: word.slice(begun), position };
        if (!this.placeRest(rest, boxes)) alignment.overflow = rest;
      }
    }
    this.hasSkipped ||= this.cursor < this.letters.length;
    return alignment;
  }

  /** Adds a box for each segment that has some of these letters, and returns `end`. */
  private place(start: number, end: number, position: number, boxes: WordBox[]): number {
    for (let at = firstAtLeast(this.segmentEnds, start + 1); this.segments[at]?.start < end; at++) {
      const segment = this.segments[at];
      if (!segment.box) continue;
      const length = this.segmentEnds[at] - segment.start;
      const [from, to] = [Math.max(0, start - segment.start), Math.min(length, end - segment.start)];
      const isWhole = to - from === length;
      const { left, top, right, bottom } = isWhole ? segment.box : partOf(segment, segment.box, from, to);
      const isEstimate = !isWhole && segment.hasSeveralWords;
      boxes.push({ left, top, right, bottom, position, startsLine: segment.line !== this.line, isEstimate });
      this.line = segment.line;
    }
    return end;
  }

  /** What stands before the rest of a word may still be text, so the cursor does not jump over it. */
  private placeRest({ letters, position }: Overflow, boxes: WordBox[]): boolean {
    const start = this.find(letters, MAX_INTERRUPTION);
    if (start < 0) return false;
    const end = this.place(start, start + letters.length, position, boxes);
    if (start === this.cursor) this.cursor = end;
    return true;
  }

  private sharedPrefix(word: string): number {
    let length = 0;
    while (length < word.length && word[length] === this.letters[this.cursor + length]) length++;
    return length;
  }

  /** The first place, up to `reach` letters ahead, where `sought` is whole runs of letters; or -1. */
  private find(sought: string, reach: number): number {
    const { cursor, boundaries } = this;
    const ahead = this.letters.slice(cursor, cursor + reach + sought.length);
    for (let at = sought ? ahead.indexOf(sought) : -1; at >= 0; at = ahead.indexOf(sought, at + 1)) {
      if (boundaries[cursor + at] && boundaries[cursor + at + sought.length]) return cursor + at;
    }
    return -1;
  }

  private locate(words: string[], index: number): number {
    const { letters, cursor } = this;
    const word = words[index];
    if (letters.startsWith(word, cursor) && this.boundaries[cursor + word.length]) return cursor;
    const anchorAt = (from: number): string => words.slice(from, from + ANCHOR_WORDS).join("");
    if (letters.startsWith(anchorAt(index), cursor)) return cursor;
    // The word is not looked for beyond the place where the text goes on: that would be another occurrence.
    let reach = MAX_SKIP;
    for (let next = index + 1; next <= Math.min(index + ANCHOR_WORDS, words.length - ANCHOR_WORDS); next++) {
      const resumed = this.find(anchorAt(next), reach);
      if (resumed >= 0) reach = resumed - cursor;
    }
    const anchored = this.find(anchorAt(index), reach);
    return anchored >= 0 ? anchored : this.find(word, reach);
  }
}
