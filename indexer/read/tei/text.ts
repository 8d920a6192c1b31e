import { Flow, squeeze } from "../flow.js";
import type { Part } from "../source.js";
import {
  childrenOf,
  type Next,
  rawTextOf,
  replay,
  SKIP,
  type Tag,
  textOf,
  type XmlElement,
  type XmlHandler,
} from "../xml/tree.js";
import {
  LINES,
  ORIGINALS,
  P4_ORIGINAL,
  P4_READING,
  PARAGRAPHS,
  READINGS,
  SPACED,
  TCP_SIGNS,
  UNREAD,
  WITHOUT_TEXT,
} from "./elements.js";

/** What the header and the facsimile declare, by id. */
export interface Declarations {
  glyphs: Map<string, string>;
  images: Map<string, string>;
}

const MOST_ILLEGIBLE_LETTERS = 20;

/** A stretch of markup, laid out by itself. */
interface Piece {
  text: string;
  /** With every editor's reading in place of its original. */
  modern: string;
  /** The pages and notes inside it. */
  asides: Part[];
}

function toPiece(parts: Part[]): Piece {
  const piece: Piece = { text: "", modern: "", asides: [] };
  for (const part of parts) {
    if (part.kind === "page" || part.kind === "note") piece.asides.push(part);
    else {
      piece.text += part.text;
      piece.modern += (part.kind === "edited" && part.modern) || part.text;
    }
  }
  piece.modern = squeeze(piece.modern.replace(/\u00ad|[-¬=⸗]\n/g, ""));
  return piece;
}

/** Illegible letters stay inside their word. Any other gap stands between words. */
function gapText(gap: XmlElement): string {
  const { extent = "", quantity = "", unit = "", disp } = gap.attributes;
  const shown = disp ?? textOf(gap);
  if (/^•+…?$/.test(shown)) return shown.replace("…", "");
  if (!/char|letter/i.test(`${extent} ${unit}`)) return "[…]";
  return "•".repeat(Math.min(Math.max(1, Number.parseInt(quantity || extent, 10) || 1), MOST_ILLEGIBLE_LETTERS));
}

/** Writes the running text of TEI to `flow`. `omit` names further elements to pass over. */
export function teiText(flow: Flow, declared: Declarations, omit?: string): XmlHandler {
  const parents: string[] = [];
  /** A list of tokens may have any white space between them, or none. */
  let afterToken = false;

  function layOut(children: XmlElement["children"], without = omit): Piece {
    const inner = new Flow();
    replay(children, teiText(inner, declared, without));
    return toPiece(inner.take() as Part[]);
  }

  function write(original: Piece, modern: string | undefined, lemma?: string): void {
    if (original.text) flow.edited(original.text, modern === original.text ? undefined : modern, lemma);
    else flow.verbatim(modern ?? "");
    for (const aside of original.asides) flow.add(aside);
  }

  /** Spaces typed just inside an element belong outside its word; indentation does not. */
  function withEdges(element: XmlElement, action: () => void): void {
    const text = rawTextOf(element);
    if (/^ +\S/.test(text)) flow.space();
    action();
    if (text.endsWith(" ") && !text.slice(text.trimEnd().length).includes("\n")) flow.space();
  }

  function choice(element: XmlElement): void {
    const options = childrenOf(element);
    const named = (names: string[]) => names.flatMap((name) => options.filter((option) => option.name === name))[0];
    const original = named(ORIGINALS) ?? options[0];
    const reading = named(READINGS) ?? options.find((option) => option !== original);
    if (!original) {
      flow.text(rawTextOf(element));
      return;
    }
    withEdges(original, () => {
      const piece = layOut(original.children);
      write(piece, (reading && layOut(reading.children, "am").modern) || piece.modern);
    });
  }

  function expansion(element: XmlElement): void {
    const children = element.children.filter((child) => typeof child !== "string" || !/^\s*\n\s*$/.test(child));
    const abbreviations = childrenOf(element, "abbr");
    const besideAbbreviation = abbreviations.length > 0 && childrenOf(element, "ex").length === 0;
    const original = layOut(besideAbbreviation ? abbreviations : children, "ex");
    const rest = besideAbbreviation
      ? children.filter((child) => !abbreviations.includes(child as XmlElement))
      : children;
    withEdges(element, () => write(original, layOut(rest, "am").modern));
  }

  function p4Pair(element: XmlElement): void {
    const piece = layOut(element.children);
    const original = element.attributes[P4_ORIGINAL[element.name]];
    if (original) write({ ...piece, text: original }, piece.modern);
    else write(piece, element.attributes[P4_READING[element.name]]);
  }

  function token(element: XmlElement): void {
    const { lemma, norm, reg, orig, join = "" } = element.attributes;
    const piece = layOut(element.children);
    if (/left|both/.test(join) || (element.name === "pc" && /^[.,)\]]/.test(piece.text))) flow.join();
    else if (afterToken && element.name === "w") flow.space();
    const modern = norm ?? reg ?? piece.modern;
    if (element.name === "pc") write(piece, undefined);
    else withEdges(element, () => write(orig ? { ...piece, text: orig } : piece, modern, lemma?.trim()));
    afterToken = !/['’([-]$/.test(piece.text);
    if (/right|both/.test(join)) flow.join();
  }

  function glyph(element: XmlElement): void {
    const id = (element.attributes.ref ?? "").replace(/^.*[#:]/, "");
    if (/^EOL(un)?hyphen$/.test(id)) flow.breakInWord();
    else flow.verbatim(textOf(element) || (declared.glyphs.get(id) ?? TCP_SIGNS.get(id) ?? "•"));
  }

  function gap(element: XmlElement): void {
    const text = gapText(element);
    flow.verbatim(text);
  }

  /** Of an apparatus, the editor's text is read, or else the first witness's. */
  function apparatus(element: XmlElement): void {
    const readings = childrenOf(element).flatMap((child) => (child.name === "rdggrp" ? childrenOf(child) : [child]));
    const chosen = readings.find(({ name }) => name === "lem") ?? readings.find(({ name }) => name === "rdg");
    replay([...(chosen?.children ?? []), ...childrenOf(element, "note")], handler);
  }

  function milestone({ name, attributes }: Tag): void {
    const inWord = attributes.break === "no" || /^(worddiv|inword|nobreak)$/i.test(attributes.type ?? "");
    if (inWord) flow.breakInWord();
    else if (name === "lb" || name === "cb") flow.line();
    else if (attributes.break === "yes") flow.space();
    if (name === "pb" || (name === "milestone" && attributes.unit === "page")) {
      const image = attributes.facs?.trim().split(/\s+/)[0];
      flow.page(attributes.n?.trim() ?? "", image?.startsWith("#") ? declared.images.get(image.slice(1)) : image);
    }
  }

  function gathererOf({ name, attributes }: Tag): Next {
    switch (name) {
      case "g":
        return glyph;
      case "gap":
        return gap;
      case "choice":
        return choice;
      case "app":
        return apparatus;
      case "w":
      case "pc":
        return token;
      case "orig":
      case "abbr":
      case "sic":
        return attributes[P4_READING[name]] ? p4Pair : undefined;
      case "reg":
      case "corr":
      case "expan":
        if (attributes[P4_ORIGINAL[name]]) return p4Pair;
        return name === "expan" ? expansion : undefined;
      default:
        return undefined;
    }
  }

  function edge(name: string): void {
    if (PARAGRAPHS.has(name)) flow.paragraph();
    else if (LINES.has(name)) flow.line();
    else if (SPACED.has(name)) flow.space();
  }

  const handler: XmlHandler = {
    open(tag) {
      const { name } = tag;
      if (name === omit || UNREAD.has(name)) return SKIP;
      const gatherer = gathererOf(tag);
      if (gatherer) return gatherer;
      if (name === "lb" || name === "pb" || name === "cb" || name === "milestone") milestone(tag);
      else if (name === "note" || name === "figure") flow.openNote();
      else if (name === "space") flow.space();
      else edge(name);
      parents.push(name);
      return undefined;
    },
    close(tag) {
      parents.pop();
      if (tag.name === "note" || tag.name === "figure") flow.closeNote();
      else edge(tag.name);
    },
    text(text) {
      if (WITHOUT_TEXT.has(parents[parents.length - 1]) && !text.trim()) return;
      if (parents[parents.length - 1] === "am" && !text.trim()) return;
      afterToken = false;
      flow.text(text);
    },
  };
  return handler;
}
