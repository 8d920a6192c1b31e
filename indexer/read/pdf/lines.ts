/** A PDF page's lines, with what their positions and sizes say: raised figures, footnotes, and lines set apart. */

import { asRaised } from "../../text/conventions.js";
import type { PageLine } from "../apparatus/furniture.js";

/** What PDF.js gives for a run of text. */
export interface TextItem {
  str: string;
  hasEOL: boolean;
  /** The matrix from text space to the page. */
  transform: number[];
}

export interface PdfLine extends PageLine {
  /** The height of its baseline, towards the top of its text. */
  y: number;
  size: number;
}

interface Run {
  text: string;
  y: number;
  size: number;
}

function runOf({ str: text, transform: [, , c, d, x, y] }: TextItem): Run {
  const size = Math.hypot(c, d) || 1;
  return { text, size, y: (x * c + y * d) / size };
}

/** The run at the median size, counting by characters. */
function typical<Sized extends { text: string; size: number }>(runs: Sized[]): Sized {
  const sorted = runs.toSorted((a, b) => a.size - b.size);
  let rest = sorted.reduce((sum, { text }) => sum + text.trim().length, 0) / 2;
  return (
    sorted.find(({ text }) => {
      rest -= text.trim().length;
      return rest < 0;
    }) ?? sorted[0]
  );
}

function lineOf(runs: Run[]): PdfLine {
  const { size, y } = typical(runs);
  const isRaised = (run: Run): boolean => run.size < 0.9 * size && run.y - y > 0.15 * size;
  return {
    text: runs.map((run) => (isRaised(run) ? asRaised(run.text) : run.text)).join(""),
    y,
    size: Math.round(size * 2) / 2 || size,
  };
}

/** In the order in which the file stores them. */
export function linesOf(items: TextItem[]): PdfLine[] {
  const groups: Run[][] = [[]];
  for (const item of items) {
    const run = runOf(item);
    const last = groups[groups.length - 1].findLast(({ text }) => text.trim());
    // PDF.js marks no line end where a page's header or body is an object of its own.
    if (last && run.text.trim() && Math.abs(run.y - last.y) > 1.5 * Math.max(run.size, last.size)) groups.push([]);
    groups[groups.length - 1].push(run);
    if (item.hasEOL) groups.push([]);
  }
  const lines = groups.filter((runs) => runs.some(({ text }) => text.trim())).map(lineOf);
  if (lines.length === 0) return [];
  const body = typical(lines).size;
  const downwards = fromTheTop(lines);
  const gaps = downwards.slice(1).map(({ y }, at) => downwards[at].y - y);
  const leading = Math.min(2 * body, Math.max(body, gaps.toSorted((a, b) => a - b)[(gaps.length - 1) >> 1] ?? 0));
  const isWide = (gap: number | undefined): boolean => gap === undefined || gap > 1.4 * leading;
  for (const [at, line] of downwards.entries()) {
    line.apart = isWide(gaps[at - 1]) && isWide(gaps[at]);
  }
  return lines;
}

export function fromTheTop(lines: PdfLine[]): PdfLine[] {
  return lines.toSorted((a, b) => b.y - a.y);
}

const NOTE_START = /^\s*(?:[¹²³⁰⁴-⁹*†‡⁽]|[[(]?\d{1,3}[\]).]?\s?\p{L})/u;

/** The lines in small type at the foot of a page, from the first that begins with a note's number. */
export function footnotesIn(lines: PdfLine[], bodySize: number): PdfLine[] {
  const downwards = fromTheTop(lines);
  const small = downwards.slice(downwards.findLastIndex(({ size }) => size > 0.93 * bodySize) + 1);
  const first = small.findIndex(({ text }) => NOTE_START.test(text));
  return first < 0 ? [] : small.slice(first);
}
