import { asNoteReference } from "../../text/conventions.js";
import { languageCode } from "../language.js";
import { build, type Role, type TextBuilder } from "../text-builder.js";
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
import {
  LINES,
  OMITTED,
  PARAGRAPHS,
  SKIPPED_ELEMENTS,
  SPACED,
  WHOLE_TEXTS,
  WHOLE_WORDS,
  WITHOUT_SPACES,
} from "./elements.js";
import { type Declarations, formulaText, gapText, glyphId, glyphText, isImage } from "./glyphs.js";

const MILESTONES = new Set(["lb", "pb", "cb", "milestone", "xptr", "anchor"]);
const LETTER = /[\p{L}\p{M}\p{N}]/u;
const RAISED = /(?:^|[\s#:(])(?:sup|super|superscript|exposant|hochgestellt)\b|superscript:true/i;
const STRUCK = /strike(?!\w*:false)|struck|line-through|crossed|(?:^|\s)#s(?:\s|$)|barr[ée]/i;

function roleOf({ name, attributes: { rend = "", rendition = "", style = "" } }: Tag): Role | undefined {
  if (name === "note" || name === "figure") return "note";
  if (name === "sup") return "raised";
  const look = rend || rendition || style ? `${rend} ${rendition} ${style}`.replace(/\w+:false/g, "") : "";
  return OMITTED.get(name) ?? (look && STRUCK.test(look) ? "struck" : look && RAISED.test(look) ? "raised" : undefined);
}

/** The language that an element states for a part of the text, or "" if it is only said to be foreign. */
function languageOf({ name, attributes: { lang } }: Tag): string | undefined {
  const code = lang && !WHOLE_TEXTS.has(name) ? languageCode(lang) : undefined;
  return code ?? (name === "foreign" ? "" : undefined);
}

/** Such an element's text stands apart, so its language must be stated inside it, and ends with it. */
const isAside = (role?: Role): boolean => role !== undefined && role !== "raised";

/** The label of the page that begins at a milestone, if one does. */
function pageLabelOf({ name, attributes }: Tag): string | undefined {
  const { n, unit, type = "", doc, id } = attributes;
  if (name !== "pb" && !/^(page|fol|leaf)/i.test(unit ?? type)) return undefined;
  // The Old Bailey Proceedings name a page's image by the session's date and the page's number.
  const inImage = doc?.replace(/^\D*\d{8}0*(?=\d+$)/, "");
  return n?.trim() ?? inImage ?? /^(?:p|pg|page|f|fol)[-_.]?(\d+[rv]?)$/i.exec(id ?? "")?.[1] ?? "";
}

/** Writes the running text of TEI to `out`. `omit` names a further element to pass over. */
export function teiText(out: TextBuilder, declared: Declarations, omit?: string): XmlHandler {
  const parents: { name: string; role?: Role; language?: string }[] = [];
  /** The length of the whole word that an element has just ended, with no text since; otherwise 0. */
  let endedWord = 0;

  // `omit` is inherited: otherwise each level of nesting would render its content twice, in exponential time.
  const render: Render = (nodes, without = omit) => build((inner) => replay(nodes, teiText(inner, declared, without)));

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

  /** A reference that is only a note's number or letter. */
  function reference(element: XmlElement): void {
    const text = textOf(element);
    const isToNote = /note|^fn/i.test(element.attributes.type ?? "") && text.length <= 4;
    if (isToNote || (/^\d{1,3}$/.test(text) && /\p{L}/u.test(out.last()))) out.text(asNoteReference(text));
    else replay(element.children, handler);
  }

  /** Beside a line's start it is a marginal note. Inside a line it marks where its words, or its letters, belong. */
  function marginalAddition(element: XmlElement): void {
    const isNote = out.atLineStart();
    const isWords = !isNote && (textOf(element).length > 2 || !LETTER.test(out.last()));
    if (isNote) out.open("note");
    else if (isWords) out.space();
    replay(element.children, handler);
    if (isNote) out.close();
    else if (isWords) out.space();
  }

  function milestone(tag: Tag): void {
    const { name, attributes } = tag;
    const inWord = attributes.break === "no" || /^(worddiv|inword|nobreak)$/i.test(attributes.type ?? "");
    if (inWord) out.breakInWord();
    else if (name === "lb" || name === "cb") out.line();
    else if (attributes.break === "yes") out.space();
    const label = name === "lb" || name === "cb" ? undefined : pageLabelOf(tag);
    if (label !== undefined) {
      const image = attributes.facs?.trim().split(/\s+/)[0];
      out.page(label, image?.startsWith("#") ? declared.images.get(image.slice(1)) : image);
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
        return isImage(tag.attributes.target) ? imageLink : roleOf(tag) ? undefined : reference;
      case "add":
        return /margin|left|right/.test(tag.attributes.place ?? "") && parents.at(-1)?.name !== "subst"
          ? marginalAddition
          : undefined;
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
      const outer = parents.at(-1)?.language;
      const language = languageOf(tag) ?? outer;
      const reader = subtreeReader(tag);
      if (typeof reader === "function" && language !== outer) {
        return (element) => {
          out.language(language);
          reader(element);
          out.language(outer);
        };
      }
      if (reader) return reader;
      const role = roleOf(tag);
      if (role) out.open(role);
      else if (MILESTONES.has(name)) milestone(tag);
      else if (WHOLE_WORDS.has(name)) separateWords();
      else if (name === "space") out.space();
      else edge(name);
      if (language !== (isAside(role) ? undefined : outer)) out.language(language);
      parents.push({ name, role, language });
      return undefined;
    },
    close({ name }) {
      const { role, language } = parents.pop() ?? {};
      const outer = parents.at(-1)?.language;
      if (language !== outer && !isAside(role)) out.language(outer);
      if (role) out.close();
      else if (WHOLE_WORDS.has(name)) endedWord = Number.POSITIVE_INFINITY;
      else edge(name);
    },
    text(text) {
      if (WITHOUT_SPACES.has(parents[parents.length - 1]?.name) && !text.trim()) return;
      endedWord = 0;
      out.text(text);
    },
  };
  return handler;
}
