/** A scanned page, as ALTO, PAGE XML, hOCR and ABBYY XML all describe it. */

import { lettersOf } from "../../text/align-boxes.js";
import type { Part } from "../../text/document.js";
import type { Box, BoxedText, PageImage } from "../../text/scan.js";
import type { Furniture, PageLine } from "../apparatus/furniture.js";
import { SOFT_HYPHEN, type TextBuilder } from "../text-builder.js";

/** Furniture is the printer's: running titles, catchwords and signatures. */
export type RegionRole = "text" | "note" | "furniture" | "number" | "initial";

export type Line = Part[];

export interface Region {
  role: RegionRole;
  lines: Line[];
  /** The same letters, line by line, with their places. */
  boxed: BoxedText[][];
  box?: Box;
}

export interface ScannedPage {
  /** The number printed on it, if the file says. */
  printed?: string;
  /** Its place among the scans, if the file says. */
  physical?: string;
  image: PageImage;
  regions: Region[];
}

/** The names that PAGE, Transkribus, SegmOnto and hOCR give to regions, without their punctuation. */
const ROLES: [RegExp, RegionRole][] = [
  [/^(pagenumber|numbering|pageno|pagination|foliation)/, "number"],
  [/^(header$|footer$|catchword|signaturemark|runningtitle|quiremarks)/, "furniture"],
  [/^(margin|footnote|endnote|caption|stamp|digitizationartefact)/, "note"],
  [/^dropcap/, "initial"],
];

/** Sorting is quadratic, and no real page comes near this. */
const MAX_REGIONS_SORTED = 2000;

export function roleOf(name: string | undefined): RegionRole {
  const key = (name ?? "").toLowerCase().replace(/[^a-z]/g, "");
  return ROLES.find(([pattern]) => pattern.test(key))?.[1] ?? "text";
}

export function plainLine(text: string): Line {
  return text.trim() ? [{ kind: "text", text }] : [];
}

function isAbove({ box: upper }: Region, { box: lower }: Region): boolean {
  if (!upper || !lower) return false;
  const shared = Math.min(upper.right, lower.right) - Math.max(upper.left, lower.left);
  return upper.bottom <= lower.top && shared * 2 > Math.min(upper.right - upper.left, lower.right - lower.left);
}

/** For a page that declares no order: the file's, except that no region comes before one above it in its column. */
export function inLayoutOrder<Own extends Region>(regions: Own[]): Own[] {
  if (regions.length > MAX_REGIONS_SORTED) return regions;
  const ordered = new Set<Own>();
  function place(region: Own): void {
    if (ordered.has(region)) return;
    for (const other of regions) if (isAbove(other, region)) place(other);
    ordered.add(region);
  }
  for (const region of regions) place(region);
  return [...ordered];
}

export const textOfLine = (line: Line): string => line.map((part) => ("text" in part ? part.text : "")).join("");
const textOf = ({ lines }: Region): string => lines.map(textOfLine).join("").trim();

/** The lines among which to look for furniture: none, if the file marks it. */
export function unmarkedLines({ regions }: ScannedPage): (PageLine & { line: Line })[] {
  if (regions.some(({ role }) => role === "furniture" || role === "number")) return [];
  return regions
    .filter(({ role }) => role === "text")
    .flatMap(({ lines }) => lines.map((line) => ({ line, text: textOfLine(line), apart: lines.length === 1 })));
}

/** The page with those lines in a region of their own. */
export function withFurnitureMarked(page: ScannedPage, { lines: found, number }: Furniture): ScannedPage {
  const lines = unmarkedLines(page).flatMap(({ line }, index) => (found.has(index) ? [line] : []));
  const letters = lines.map((line) => lettersOf(textOfLine(line)));
  const isFurniture = (line: BoxedText[]): boolean =>
    letters.includes(lettersOf(line.map(({ text }) => text).join("")));
  const boxed = lines.length > 0 ? page.regions.flatMap((region) => region.boxed.filter(isFurniture)) : [];
  const others = page.regions.map((region) => ({
    ...region,
    boxed: region.boxed.filter((line) => !boxed.includes(line)),
    lines: region.lines.filter((line) => !lines.includes(line)),
  }));
  return { ...page, printed: page.printed ?? number, regions: [{ role: "furniture", lines, boxed }, ...others] };
}

/** The region that a drop capital belongs to: the one whose top left corner is nearest, or else the next. */
function regionOfInitial(initial: Region, regions: Region[]): Region | undefined {
  const { box } = initial;
  const texts = regions.filter(({ role }) => role === "text");
  const distance = (other?: Box) =>
    box && other ? Math.hypot(other.left - box.left, other.top - box.top) : Number.POSITIVE_INFINITY;
  const beside = texts.filter(
    ({ box: other }) => box && other && other.top < box.bottom && other.bottom > box.top + (box.bottom - box.top) / 2,
  );
  const [nearest] = beside.sort((a, b) => distance(a.box) - distance(b.box));
  return nearest ?? regions.slice(regions.indexOf(initial)).find(({ role }) => role === "text");
}

function writeLines(out: TextBuilder, lines: Line[]): void {
  for (const line of lines) {
    for (const part of line) {
      if (part.kind === "text") out.text(part.text);
      else out.add(part);
    }
    if (out.last() === SOFT_HYPHEN) out.join();
    else out.line();
  }
}

/** A note is cited by the page of the word before it, so none may come before the page's first text. */
function withTextFirst(regions: Region[]): Region[] {
  const first = regions.findIndex(({ role }) => role === "text") + 1;
  const isEarlyNote = ({ role }: Region, at: number): boolean => role === "note" && at < first;
  const opening = regions.slice(0, first).filter((region, at) => !isEarlyNote(region, at));
  return [...opening, ...regions.filter(isEarlyNote), ...regions.slice(first)];
}

/** `label` serves if the page has no printed number. `source` is the path of its file. */
export function writePage(out: TextBuilder, page: ScannedPage, label: string, source: string): void {
  const regions = withTextFirst(
    page.regions.filter((region) => textOf(region) || region.lines.flat().some(({ kind }) => kind === "note")),
  );
  const number = regions.find(({ role }) => role === "number");
  const printed = number && textOf(number).replace(/^[^\p{L}\p{N}]{0,9}|[^\p{L}\p{N}]{1,9}$/gu, "");
  for (const initial of regions.filter(({ role }) => role === "initial").slice(0, MAX_REGIONS_SORTED)) {
    const begun = regionOfInitial(initial, regions);
    if (!begun) continue;
    begun.lines[0].unshift({ kind: "text", text: textOf(initial) });
    begun.boxed = [[{ text: textOf(initial), box: initial.box }], ...begun.boxed];
    initial.boxed = [];
    initial.lines = [];
  }
  const isBody = ({ role }: Region): boolean => role === "text" || role === "initial";
  out.page(page.printed || printed || label, page.image.name || page.image.address, {
    ...page.image,
    source,
    body: regions.filter(isBody).flatMap(({ boxed }) => boxed),
    asides: regions.filter((region) => !isBody(region)).flatMap(({ boxed }) => boxed),
  });
  for (const { role, lines } of regions) {
    const aside = role === "note" ? role : role === "furniture" || role === "number" ? "furniture" : undefined;
    if (aside) out.open(aside);
    writeLines(out, lines);
    if (aside) out.close();
    else if (lines.length > 0 && out.last() !== SOFT_HYPHEN) out.paragraph();
  }
}
