/** How ALTO, PAGE XML and hOCR say where their words are, and which image they are on. */

import { lettersOf } from "../../text/align-boxes.js";
import type { Box, BoxedText, PageImage } from "../../text/scan.js";
import { childrenOf, type XmlElement } from "../xml/tree.js";

const UNITS_PER_INCH = new Map([
  ["mm10", 254],
  ["inch1200", 1200],
]);

export function boxOf(left: number, top: number, right: number, bottom: number): Box | undefined {
  return right > left && bottom > top && Number.isFinite(right - left + bottom - top)
    ? { left, top, right, bottom }
    : undefined;
}

/** The box around a polygon that is written as "x,y x,y" or "x y x y". */
export function boxAround(points: string): Box | undefined {
  const [min, max] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY].map((start) => [start, start]);
  for (const [index, value] of (points.match(/-?\d+(?:\.\d+)?/g) ?? []).entries()) {
    min[index % 2] = Math.min(min[index % 2], Number(value));
    max[index % 2] = Math.max(max[index % 2], Number(value));
  }
  return boxOf(min[0], min[1], max[0], max[1]);
}

export function altoBox(element: XmlElement): Box | undefined {
  const { hpos, vpos, width, height } = element.attributes;
  return (
    boxOf(Number(hpos), Number(vpos), Number(hpos) + Number(width), Number(vpos) + Number(height)) ??
    boxAround(childrenOf(childrenOf(element, "shape")[0], "polygon")[0]?.attributes.points ?? "")
  );
}

export function pageXmlBox(element: XmlElement): Box | undefined {
  const [coords] = childrenOf(element, "coords");
  const points = childrenOf(coords).map(({ attributes }) => `${attributes.x},${attributes.y}`);
  return boxAround(coords?.attributes.points ?? points.join(" "));
}

/**
 * A line's words with their boxes, or else the whole line with its own. The line's `text` is what is indexed, and
 * corrections to it leave the words as the recogniser had them, so their boxes serve only while they pair off.
 */
export function boxedLine(text: string, box: Box | undefined, words: BoxedText[]): BoxedText[] {
  const lettered = words.filter((word) => lettersOf(word.text));
  // Some programs give every word the box of its line.
  const cornerOf = (word: BoxedText): string => `${word.box?.left} ${word.box?.top}`;
  const isRepeated = lettered.length > 1 && lettered.every((word) => cornerOf(word) === cornerOf(lettered[0]));
  if (!box || (!isRepeated && lettered.every((word) => word.box))) {
    if (lettersOf(lettered.map((word) => word.text).join("")) === lettersOf(text)) return lettered;
    const corrected = text.split(/\s+/).filter(lettersOf);
    if (corrected.length === lettered.length) return lettered.map((word, at) => ({ ...word, text: corrected[at] }));
  }
  return [{ text, box }];
}

interface StatedImage {
  /** Names and addresses, the best first. */
  references: (string | undefined)[];
  frame?: number | string;
  width?: number | string;
  height?: number | string;
  unit?: string;
}

export function pageImage({ references, unit = "", ...numbers }: StatedImage): PageImage {
  const given = references.map((reference) => reference?.trim() ?? "").filter(Boolean);
  const isAddress = (reference: string): boolean => /^https?:\/\//i.test(reference);
  const [frame, width, height] = [numbers.frame, numbers.width, numbers.height].map((value) =>
    Number(value) > 0 && Number(value) < 2 ** 31 ? Math.round(Number(value)) : 0,
  );
  return {
    name: given.find((reference) => !isAddress(reference)) ?? "",
    address: given.find(isAddress) ?? "",
    frame,
    width: height && width,
    height: width && height,
    unitsPerInch: UNITS_PER_INCH.get(unit.toLowerCase()) ?? 0,
  };
}
