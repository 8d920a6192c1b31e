import type { Part } from "../../text/document.js";
import { Flow } from "../flow.js";
import { type Next, replay, SKIP, type Tag, textOf, type XmlElement, type XmlHandler } from "../xml/tree.js";
import {
  chosenText,
  type Edit,
  isP4Pair,
  type LayOut,
  originalOf,
  readChoice,
  readExpansion,
  readP4Pair,
  readToken,
  writeEdit,
} from "./editing.js";
import { LINES, PARAGRAPHS, SPACED, UNREAD, WHOLE_WORDS, WITHOUT_SPACES } from "./elements.js";
import { type Declarations, formulaText, gapText, glyphId, glyphText, isImage } from "./signs.js";

const MILESTONES = new Set(["lb", "pb", "cb", "milestone"]);
const ASIDES = new Set(["note", "figure"]);
const LETTER = /[\p{L}\p{M}\p{N}]/u;

/** Writes the running text of TEI to `flow`. `omit` names a further element to pass over. */
export function teiText(flow: Flow, declared: Declarations, omit?: string): XmlHandler {
  const parents: string[] = [];
  /** The length of the whole word that an element has just ended, with no text since; otherwise 0. */
  let endedWord = 0;

  // Each level of nesting may lay its content out twice, so an omission, once made, holds all the way down.
  const layOut: LayOut = (nodes, without = omit) => {
    const inner = new Flow();
    replay(nodes, teiText(inner, declared, without));
    return inner.take() as Part[];
  };

  function separateWords(): void {
    if (endedWord > 0 && LETTER.test(flow.last())) flow.space();
  }

  /** An edit may be of a letter or a syllable, so two that touch are parted only if they are as long as words. */
  function write(edit: Edit, element: XmlElement): void {
    const { length } = edit.text;
    if (length > 1 && Math.max(length, endedWord) > 3) separateWords();
    const beginsWord = !LETTER.test(flow.last());
    writeEdit(flow, edit, element);
    endedWord = beginsWord && length > 1 ? length : 0;
  }

  function expansion(element: XmlElement): void {
    if (omit) replay(element.children, handler);
    else write(readExpansion(element, layOut), element);
  }

  function token(element: XmlElement): void {
    const { join = "", part = "" } = element.attributes;
    const edit = readToken(element, layOut);
    const isWord = element.name === "w";
    if (/left|both/.test(join) || /[MF]/.test(part) || (!isWord && /^[.,)\]]/.test(edit.text))) flow.join();
    else if (isWord && endedWord > 0 && !/['’([-]/.test(flow.last())) flow.space();
    writeEdit(flow, isWord ? edit : { text: edit.text, asides: edit.asides }, element);
    endedWord = edit.text.length;
    if (/right|both/.test(join)) flow.join();
  }

  function glyph(element: XmlElement): void {
    const id = glyphId(element);
    endedWord = 0;
    if (id === "EOLhyphen" || id === "EOLunhyphen") flow.breakInWord();
    else {
      const text = glyphText(element, declared);
      if (id === "punc" || /^\p{M}/u.test(text)) flow.join();
      flow.verbatim(text);
    }
  }

  /** A link to a picture, with the picture's name in brackets, describes it as `figDesc` does. */
  function imageLink(element: XmlElement): void {
    if (!/^\[.*\]$/.test(textOf(element))) replay(element.children, handler);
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

  /** The elements that can only be understood whole. */
  function wholeReader(tag: Tag): Next {
    if (isP4Pair(tag)) return (element) => writeEdit(flow, readP4Pair(element, layOut), element);
    switch (tag.name) {
      case "g":
        return glyph;
      case "gap":
        return (element) => flow.verbatim(gapText(element));
      case "choice":
        return (element) => write(readChoice(element, layOut), originalOf(element));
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
        return /tex/i.test(tag.attributes.notation ?? "") ? (element) => flow.text(formulaText(element)) : undefined;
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
      const reader = wholeReader(tag);
      if (reader) return reader;
      if (MILESTONES.has(name)) milestone(tag);
      else if (ASIDES.has(name)) flow.openNote();
      else if (WHOLE_WORDS.has(name)) separateWords();
      else if (name === "space") flow.space();
      else edge(name);
      parents.push(name);
      return undefined;
    },
    close({ name }) {
      parents.pop();
      if (ASIDES.has(name)) flow.closeNote();
      else if (WHOLE_WORDS.has(name)) endedWord = Number.POSITIVE_INFINITY;
      else edge(name);
    },
    text(text) {
      if (WITHOUT_SPACES.has(parents[parents.length - 1]) && !text.trim()) return;
      endedWord = 0;
      flow.text(text);
    },
  };
  return handler;
}
