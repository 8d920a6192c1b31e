/** What stands in the text for TEI's glyphs, gaps, formulas and images. */

import { childrenOf, find, findAll, textOf, type XmlElement } from "../xml/tree.js";

/** What the header and the facsimile declare, by id. */
export interface Declarations {
  glyphs: Map<string, string>;
  images: Map<string, string>;
}

const MAX_ILLEGIBLE_LETTERS = 20;

/** Signs that the Text Creation Partnership leaves as an empty `g`. */
const TCP_SIGNS = new Map([
  ["abque", "qꝫ"],
  ["abper", "ꝑ"],
  ["abpro", "ꝓ"],
  ["abquod", "ꝙ"],
  ["abrum", "ꝝ"],
  ["abus", "ꝰ"],
  ["abcon", "ꝯ"],
  ["abis", "ꝭ"],
  ["cmbAbbrStroke", "\u0304"],
]);

/** Such a character shows in no font that the reader has, and matches no query. */
const PRIVATE_USE = /\p{Co}/u;

export function declareGlyphs(header: XmlElement, glyphs: Declarations["glyphs"]): void {
  for (const glyph of [...findAll(header, "glyph"), ...findAll(header, "char")]) {
    const mappings = childrenOf(glyph, "mapping").map(textOf);
    const mapping = mappings.find((text) => text && !PRIVATE_USE.test(text) && !text.startsWith("U+"));
    if (glyph.attributes.id && mapping) glyphs.set(glyph.attributes.id, mapping);
  }
}

/** A page may point at a `graphic`, at the `surface` around it, or at a `zone` of that surface. */
export function declareImages(element: XmlElement, images: Declarations["images"], inherited?: string): void {
  const own = element.name === "facsimile" ? undefined : find(element, "graphic")?.attributes.url;
  const image = element.attributes.url ?? own ?? inherited;
  if (element.attributes.id && image) images.set(element.attributes.id, image);
  for (const child of childrenOf(element)) declareImages(child, images, image);
}

export function glyphId({ attributes }: XmlElement): string {
  const reference = attributes.ref ?? "";
  return reference.slice(Math.max(reference.lastIndexOf("#"), reference.lastIndexOf(":")) + 1);
}

export function glyphText(glyph: XmlElement, { glyphs }: Declarations): string {
  const own = textOf(glyph);
  if (own && !PRIVATE_USE.test(own)) return own;
  return glyphs.get(glyphId(glyph)) ?? TCP_SIGNS.get(glyphId(glyph)) ?? (own || "•");
}

/** Illegible letters stay inside their word. Any other gap stands between words. */
export function gapText(gap: XmlElement): string {
  const { extent = "", quantity = "", unit = "", reason, disp } = gap.attributes;
  if (reason === "duplicate") return "";
  const shown = disp ?? textOf(gap);
  if (/^•+…?$/.test(shown)) return shown.replace("…", "");
  if (extent.includes("span")) return "•••";
  if (!/char|letter/i.test(`${extent} ${unit}`)) return "[…]";
  return "•".repeat(Math.min(Math.max(1, Number.parseInt(quantity || extent, 10) || 1), MAX_ILLEGIBLE_LETTERS));
}

/** TeX's commands are not words of the text. */
export function formulaText(formula: XmlElement): string {
  return textOf(formula)
    .replace(/frac\{(\w+)\}\{(\w+)\}/g, "frac $1/$2")
    .replace(/\\[a-zA-Z]+|[{}$]/g, "");
}

export function isImage(target: string | undefined): boolean {
  return /\.(png|jpe?g|gif|tiff?|svg)$/i.test(target ?? "");
}
