/** From the boxes of words to what is drawn. Everything is in the page's own units. */

import type { Span } from "../../../indexer/span.js";
import { type Box, type PageImage, unionOf, type WordBox } from "../../../indexer/text/scan.js";

export interface Size {
  width: number;
  height: number;
}

/** The part of a hit that is on one line. */
export interface Mark extends Box {
  line: Box;
  isEstimate: boolean;
}

/** The lines around some marks. */
export interface Strip extends Box {
  marks: Mark[];
}

/** Deskewing changes a page's proportions by a little. */
const SHAPE_TOLERANCE = 0.03;
const MIN_SHARE_INSIDE = 0.95;
/** In heights of a line. */
const STRIP = { above: 1.25, beside: 0.6, minWidth: 10, maxWidth: 28, maxGap: 2 };

export const sizeOf = ({ left, top, right, bottom }: Box): Size => ({ width: right - left, height: bottom - top });

export function hasShapeOf(a: Size, b: Size): boolean {
  return Math.abs((a.width * b.height) / (a.height * b.width) - 1) <= SHAPE_TOLERANCE;
}

/**
 * The size of the whole image in the page's units, or undefined if the boxes cannot be laid on it.
 * An image on another site has no `pixels`, and is taken to show the page as stated.
 */
export function extentOf(page: PageImage, boxes: Box[], pixels?: Size & { dotsPerInch?: number }): Size | undefined {
  const holds = ({ width, height }: Size): boolean =>
    boxes.filter(({ left, top }) => left < width && top < height).length >= MIN_SHARE_INSIDE * boxes.length;
  const isStated = page.width > 0 && holds(page);
  if (isStated && (!pixels || hasShapeOf(pixels, page))) return { width: page.width, height: page.height };
  if (!pixels) return undefined;
  const scale = page.unitsPerInch ? page.unitsPerInch / (pixels.dotsPerInch ?? Number.NaN) : 1;
  const measured = { width: pixels.width * scale, height: pixels.height * scale };
  // An image that is as wide as the page, and taller, has a library's credit line below it.
  const agrees = !isStated || Math.abs(measured.width / page.width - 1) < 0.002;
  return scale > 0 && agrees && holds(measured) ? measured : undefined;
}

export function linesOf(boxes: WordBox[]): WordBox[][] {
  const lines: WordBox[][] = [];
  for (const box of boxes) {
    if (box.startsLine || lines.length === 0) lines.push([]);
    lines[lines.length - 1].push(box);
  }
  return lines;
}

/** The median. */
export function lineHeightOf(lines: Box[][]): number {
  const heights = lines.map((line) => sizeOf(unionOf(line)).height).sort((a, b) => a - b);
  return Math.max(1, heights[heights.length >> 1] ?? 0);
}

export function marksOf(lines: WordBox[][], { start, end }: Span): Mark[] {
  return lines.flatMap((line) => {
    const words = line.filter(({ position }) => position >= start && position < end);
    if (words.length === 0) return [];
    return { ...unionOf(words), line: unionOf(line), isEstimate: words.some(({ isEstimate }) => isEstimate) };
  });
}

/** A range of `length` about the middle of another, moved to lie between two limits. */
function centred(from: number, to: number, length: number, min: number, max: number): [number, number] {
  const start = Math.max(min, Math.min((from + to - length) / 2, max - length));
  return [start, Math.min(start + length, max)];
}

/** One strip for each group of neighbouring lines, so a hit that runs on into the next column has two. */
export function stripsOf(marks: Mark[], lineHeight: number, page: Size): Strip[] {
  const gap = STRIP.maxGap * lineHeight;
  const isNear = (a: Box, b: Box): boolean =>
    a.left < b.right + gap && b.left < a.right + gap && a.top < b.bottom + gap && b.top < a.bottom + gap;
  const groups: Mark[][] = [];
  for (const [at, mark] of marks.entries()) {
    if (at === 0 || !isNear(marks[at - 1].line, mark.line)) groups.push([]);
    groups[groups.length - 1].push(mark);
  }
  return groups.flatMap((group) => {
    const [hit, lines] = [unionOf(group), unionOf(group.map(({ line }) => line))];
    const [beside, above] = [STRIP.beside * lineHeight, STRIP.above * lineHeight];
    const width = Math.max(STRIP.minWidth * lineHeight, sizeOf(lines).width + 2 * beside);
    const whole = centred(lines.left, lines.right, width, 0, page.width);
    const most = Math.max(STRIP.maxWidth * lineHeight, sizeOf(hit).width + 2 * beside);
    const [left, right] = centred(hit.left, hit.right, most, ...whole);
    const [top, bottom] = [Math.max(0, hit.top - above), Math.min(page.height, hit.bottom + above)];
    return hit.left < page.width && hit.top < page.height && right > left
      ? { left, top, right, bottom, marks: group }
      : [];
  });
}
