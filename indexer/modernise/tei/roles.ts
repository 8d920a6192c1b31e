import { languageCode } from "../../read/language.js";
import { LINES, OMITTED, PARAGRAPHS, SKIPPED_ELEMENTS, SPACED, WHOLE_TEXTS } from "../../read/tei/elements.js";
import { attributesOf, localName, type XmlToken } from "./lexer.js";

/** What an element is to the words around it and in it. */
export type ElementRole =
  /** Words run through its tags. */
  | "inline"
  /** Its tags part words and end a passage. */
  | "block"
  /** Its tags part words. */
  | "line"
  /** A line, page or column ends inside a word. */
  | "break"
  /** A passage of its own, which the sentence around it passes over. */
  | "aside"
  /** Copied, and passed over. */
  | "hidden"
  /** An editor's own markup: copied, though its text is part of the sentence. */
  | "edited"
  /** Copied, and no word runs into it. */
  | "foreign"
  | "gap"
  | "glyph";

const names = (list: string): Set<string> => new Set(list.split(" "));

const HIDDEN = new Set([
  ...SKIPPED_ELEMENTS,
  ...OMITTED.keys(),
  ...names("teiheader header facsimile am script style"),
]);
const EDITED = names("choice orig reg sic abbr");
const FOREIGN = names("foreign formula code egxml");
const MILESTONES = names("lb pb cb milestone");
const WORD_EDGES = new Set([...LINES, ...names("w pc space br")]);

function milestoneRole(name: string, tag: string): ElementRole {
  const attributes = attributesOf(tag);
  if (attributes.break === "no" || /^(worddiv|inword|nobreak)$/i.test(attributes.type ?? "")) return "break";
  return name === "lb" || name === "cb" || attributes.break === "yes" ? "line" : "inline";
}

function isInAnotherLanguage(tag: string, language: string): boolean {
  const stated = tag.includes("lang") ? languageCode(attributesOf(tag).lang ?? "") : undefined;
  const own = stated && languageCode(language);
  return Boolean(own) && stated !== own;
}

export function roleOf({ name: written, raw }: XmlToken, language: string, isRoot: boolean): ElementRole {
  const name = localName(written);
  if (HIDDEN.has(name)) return "hidden";
  if (EDITED.has(name)) return "edited";
  if (name === "note" || name === "figure") return isInAnotherLanguage(raw, language) ? "hidden" : "aside";
  if (FOREIGN.has(name) || (!isRoot && !WHOLE_TEXTS.has(name) && isInAnotherLanguage(raw, language))) return "foreign";
  if (MILESTONES.has(name)) return milestoneRole(name, raw);
  if (name === "g") return /EOL(un)?hyphen["']/.test(raw) ? "break" : "glyph";
  if (name === "gap") return "gap";
  if (name === "add" && /margin/.test(attributesOf(raw).place ?? "")) return "line";
  if (PARAGRAPHS.has(name) || SPACED.has(name)) return "block";
  return WORD_EDGES.has(name) ? "line" : "inline";
}
