import { asNoteReference } from "../../text/conventions.js";
import { kindOfTag } from "../apparatus/tag-names.js";
import { type Role, type RunStyle, roleOfStyle, type TextBuilder } from "../text-builder.js";
import { findAll, rawTextOf, replay, SKIP, type Tag, type XmlElement, type XmlHandler } from "../xml/tree.js";
import { holdsOnlyLabel, labelInId, labelOfMarker, PAGE_CLASS } from "./pages.js";

const PARAGRAPHS =
  /^(p|h[1-6]|blockquote|pre|ul|ol|dl|table|hr|section|article|header|footer|nav|main|address|center)$/;
const LINES = /^(br|div|li|dt|dd|tr|caption|summary|legend|option|form)$/;
const CELLS = /^(td|th|button)$/;
const SKIPPED_ELEMENTS = /^(title|script|template|svg|noscript|iframe|rt|rp|annotation)$/;
const NOTE_CLASS = /\b(side-?note|margin(al)?-?note|marginali[ae]|footnote|endnote|rearnote|linenum)\b/;
const REFERENCE_CLASS = /noteref|fnanchor|(foot|end)note-?(ref|anc|sym)|\bfn-?ref|\b(noteanchor|apnb)\b/i;
const CSS_RULE = /\.([\w-]{1,99})\s{0,9}\{([^{}]{0,2000})\}/g;

function kindsOf({ attributes }: Tag): string {
  return `${attributes.class ?? ""} ${attributes.role ?? ""} ${attributes.type ?? ""}`;
}

function styleIn(css: string): RunStyle {
  return {
    ...(/text-decoration[\w-]*:[^;]*line-through/i.test(css) && { struck: true }),
    ...(/vertical-align: *super|(?<![\w-])top: *-0?\.[2-6]\d*em/i.test(css) && { raised: true }),
  };
}

/** The classes that a style sheet strikes or raises. Word processors export formatting so. */
export type ClassStyles = Map<string, RunStyle>;

export function declareClasses(css: string, classes: ClassStyles): void {
  for (const [, name, declarations] of css.matchAll(CSS_RULE)) {
    classes.set(name, { ...classes.get(name), ...styleIn(declarations) });
  }
}

/** A saved page often comes without its style sheet, and then only the name of a class says what it does. */
function styleByName({ name }: Tag, className: string): RunStyle {
  const kind = name === "span" ? kindOfTag(className) : undefined;
  return kind === "struck" || kind === "raised" ? { [kind]: true } : {};
}

function roleOf(tag: Tag, classes: ClassStyles): Role | undefined {
  const { name, attributes } = tag;
  const { style = "", class: names = "", hidden } = attributes;
  if (hidden !== undefined || /display:\s*none/.test(style) || /\bws-noexport\b/.test(names)) return "hidden";
  if (name === "del" || name === "s" || name === "strike") return "struck";
  if (name === "sup") return "raised";
  // As LibreOffice writes a page's header and footer.
  if (name === "div" && /^(header|footer)$/i.test(attributes.title ?? attributes.type ?? "")) return "furniture";
  if (name === "aside" || name === "figure" || NOTE_CLASS.test(kindsOf(tag))) return "note";
  return roleOfStyle(
    Object.assign(styleIn(style), ...names.split(" ").map((own) => classes.get(own) ?? styleByName(tag, own))),
  );
}

/** Writes the text of HTML to `out`, as a browser would show it. */
export function htmlText(out: TextBuilder, classes: ClassStyles = new Map()): XmlHandler {
  const roles: (Role | undefined)[] = [];
  let preformatted = 0;

  function edge({ name }: Tag): void {
    if (PARAGRAPHS.test(name)) out.paragraph();
    else if (LINES.test(name)) out.line();
    else if (CELLS.test(name)) out.space();
  }

  function enter(tag: Tag): undefined {
    const { name, attributes } = tag;
    const role = roleOf(tag, classes);
    roles.push(role);
    if (name === "pre") preformatted++;
    // A decorated initial is a picture of a letter.
    else if (name === "img" && /^\p{Lu}$/u.test(attributes.alt ?? "")) out.text(attributes.alt ?? "");
    if (role) out.open(role);
    edge(tag);
  }

  function asOrdinary(element: XmlElement): void {
    enter(element);
    replay(element.children, handler);
    handler.close(element);
  }

  function marker(element: XmlElement): void {
    if (holdsOnlyLabel(element)) out.page(labelOfMarker(element));
    else asOrdinary(element);
  }

  /** A short link is a note's reference if it says so, is raised, or is a number that clings to a word. */
  function link(element: XmlElement): void {
    const text = rawTextOf(element);
    const isReference =
      REFERENCE_CLASS.test(kindsOf(element)) ||
      roles.includes("raised") ||
      findAll(element, "sup").length > 0 ||
      (/^\d+$/.test(text) && (/\p{L}/u.test(out.last()) || /#.*(note|fn|ftn)/i.test(element.attributes.href ?? "")));
    if (!isReference || text.trim().length > 6) asOrdinary(element);
    else out.text(/^\s*\[\d+\]\s*$/.test(text) ? text : asNoteReference(text));
  }

  const handler: XmlHandler = {
    open(tag) {
      const { name, attributes } = tag;
      if (name === "style") return (sheet) => declareClasses(rawTextOf(sheet), classes);
      if (SKIPPED_ELEMENTS.test(name)) return SKIP;
      if (PAGE_CLASS.test(kindsOf(tag))) return marker;
      const label = name === "a" || name === "span" ? labelInId(tag) : undefined;
      if (label) out.page(label);
      return (name === "a" && (attributes.href?.includes("#") || (attributes.href && /\p{L}/u.test(out.last())))) ||
        REFERENCE_CLASS.test(kindsOf(tag))
        ? link
        : enter(tag);
    },
    close(tag) {
      if (tag.name === "pre") preformatted--;
      if (roles.pop()) out.close();
      else edge(tag);
    },
    text: (text) => (preformatted > 0 ? out.verbatim(text) : out.text(text)),
  };
  return handler;
}
