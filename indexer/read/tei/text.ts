import type { Part } from "../../text/document.js";
import { TextBuilder } from "../text-builder.js";
import { type OpenAction, replay, SKIP, type Tag, textOf, type XmlElement, type XmlHandler } from "../xml/tree.js";
import {
  chosenText,
  type Edit,
  isP4Pair,
  originalOf,
  type Render,
  readChoice,
  readExpansion,
  readP4Pair,
  readToken,
  writeEdit,
} from "./editing.js";
import { LINES, PARAGRAPHS, SKIPPED_ELEMENTS, SPACED, WHOLE_WORDS, WITHOUT_SPACES } from "./elements.js";
import { type Declarations, formulaText, gapText, glyphId, glyphText, isImage } from "./glyphs.js";

const MILESTONES = new Set(["lb", "pb", "cb", "milestone"]);
const ASIDES = new Set(["note", "figure"]);
const LETTER = /[\p{L}\p{M}\p{N}]/u;

/** Writes the running text of TEI to `out`. `omit` names a further element to pass over. */
export function teiText(out: TextBuilder, declared: Declarations, omit?: string): XmlHandler {
  const parents: string[] = [];
  /** The length of the whole word that an element has just ended, with no text since; otherwise 0. */
  let endedWord = 0;

  // `omit` is inherited: otherwise each level of nesting would render its content twice, in exponential time.
  const render: Render = (nodes, without = omit) => {
    const inner = new TextBuilder();
    replay(nodes, teiText(inner, declared, without));
    return inner.drain() as Part[];
  };

  function separateWords(): void {
    if (endedWord > 0 && LETTER.test(out.last())) out.space();
  }

  /** An edit may be of a letter or a syllable, so two that touch are parted only if they are as long as words. */
  function write(edit: Edit, element: XmlElement): void {
    const { length } = edit.text;
    if (length > 1 && Math.max(length, endedWord) > 3) separateWords();
    const beginsWord = !LETTER.test(out.last());
    writeEdit(out, edit, element);
    endedWord = beginsWord && length > 1 ? length : 0;
  }

  function expansion(element: XmlElement): void {
    if (omit) replay(element.children, handler);
    else write(readExpansion(element, render), element);
  }

  function token(element: XmlElement): void {
    const { join = "", part = "" } = element.attributes;
    const edit = readToken(element, render);
    const isWord = element.name === "w";
    if (/left|both/.test(join) || /[MF]/.test(part) || (!isWord && /^[.,)\]]/.test(edit.text))) out.join();
    else if (isWord && endedWord > 0 && !/['’([-]/.test(out.last())) out.space();
    writeEdit(out, isWord ? edit : { text: edit.text, asides: edit.asides }, element);
    endedWord = edit.text.length;
    if (/right|both/.test(join)) out.join();
  }

  function glyph(element: XmlElement): void {
    const id = glyphId(element);
    endedWord = 0;
    if (id === "EOLhyphen" || id === "EOLunhyphen") out.breakInWord();
    else {
      const text = glyphText(element, declared);
      if (id === "punc" || /^\p{M}/u.test(text)) out.join();
      out.verbatim(text);
    }
  }

  /** A link to a picture, with the picture's name in brackets, describes it as `figDesc` does. */
  function imageLink(element: XmlElement): void {
    if (!/^\[.*\]$/.test(textOf(element))) replay(element.children, handler);
  }

  function milestone({ name, attributes }: Tag): void {
    const inWord = attributes.break === "no" || /^(worddiv|inword|nobreak)$/i.test(attributes.type ?? "");
    if (inWord) out.breakInWord();
    else if (name === "lb" || name === "cb") out.line();
    else if (attributes.break === "yes") out.space();
    if (name === "pb" || (name === "milestone" && attributes.unit === "page")) {
      const image = attributes.facs?.trim().split(/\s+/)[0];
      out.page(attributes.n?.trim() ?? "", image?.startsWith("#") ? declared.images.get(image.slice(1)) : image);
    }
  }

  /** For the elements that must be read as a whole subtree. */
  function subtreeReader(tag: Tag): OpenAction {
    if (isP4Pair(tag)) return (element) => writeEdit(out, readP4Pair(element, render), element);
    switch (tag.name) {
      case "g":
        return glyph;
      case "gap":
        return (element) => out.verbatim(gapText(element));
      case "choice":
        return (element) => write(readChoice(element, render), originalOf(element));
      case "expan":
        return expansion;
      case "w":
      case "pc":
        return token;
      case "app":
        return (element) => replay(chosenText(element), handler);
      case "ref":
        return isImage(tag.attributes.target) ? imageLink : undefined;
      case "formula":
        return /tex/i.test(tag.attributes.notation ?? "") ? (element) => out.text(formulaText(element)) : undefined;
      default:
        return undefined;
    }
  }

  function edge(name: string): void {
    if (PARAGRAPHS.has(name)) out.paragraph();
    else if (LINES.has(name)) out.line();
    else if (SPACED.has(name)) out.space();
  }

  const handler: XmlHandler = {
    open(tag) {
      const { name } = tag;
      if (name === omit || SKIPPED_ELEMENTS.has(name)) return SKIP;
      const reader = subtreeReader(tag);
      if (reader) return reader;
      if (MILESTONES.has(name)) milestone(tag);
      else if (ASIDES.has(name)) out.openNote();
      else if (WHOLE_WORDS.has(name)) separateWords();
      else if (name === "space") out.space();
      else edge(name);
      parents.push(name);
      return undefined;
    },
    close({ name }) {
      parents.pop();
      if (ASIDES.has(name)) out.closeNote();
      else if (WHOLE_WORDS.has(name)) endedWord = Number.POSITIVE_INFINITY;
      else edge(name);
    },
    text(text) {
      if (WITHOUT_SPACES.has(parents[parents.length - 1]) && !text.trim()) return;
      endedWord = 0;
      out.text(text);
    },
  };
  return handler;
}
