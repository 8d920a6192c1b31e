import type { Metadata } from "../../text/document.js";
import type { ReadEvent } from "../documents.js";
import type { Input } from "../input.js";
import { languageCode } from "../language.js";
import type { ReadOptions } from "../source.js";
import { TextBuilder } from "../text-builder.js";
import { parseHtml } from "../xml/html.js";
import { SKIP, type Tag, textOf, type XmlHandler } from "../xml/tree.js";

const PARAGRAPHS =
  /^(p|h[1-6]|blockquote|pre|ul|ol|dl|table|hr|section|article|header|footer|nav|main|address|center)$/;
const LINES = /^(br|div|li|dt|dd|tr|caption|summary|legend|option|form)$/;
const CELLS = /^(td|th|button)$/;
const HIDDEN_ELEMENTS = /^(script|style|template|svg|noscript|iframe|del|rt|rp)$/;
const NOTE_CLASS = /\b(sidenote|marginnote|marginalia|footnote)\b/;
const PAGE_CLASS = /\b(pagenum|pageno|pagebreak|doc-pagebreak)\b/;

/** `date` alone would be when the web page was made, so only the citation vocabularies are believed. */
const META = new Map<string, "title" | "author" | "date">([
  ["dc.title", "title"],
  ["citation_title", "title"],
  ["author", "author"],
  ["dc.creator", "author"],
  ["citation_author", "author"],
  ["dc.date", "date"],
  ["citation_date", "date"],
  ["citation_publication_date", "date"],
]);

function kindsOf({ attributes }: Tag): string {
  return `${attributes.class ?? ""} ${attributes.role ?? ""} ${attributes.type ?? ""}`;
}

function isNote(tag: Tag): boolean {
  return tag.name === "aside" || tag.name === "figure" || NOTE_CLASS.test(kindsOf(tag));
}

function isHidden({ name, attributes }: Tag): boolean {
  return (
    HIDDEN_ELEMENTS.test(name) || attributes.hidden !== undefined || /display:\s*none/.test(attributes.style ?? "")
  );
}

export async function* readHtml(input: Input, options: ReadOptions): AsyncIterable<ReadEvent[]> {
  const out = new TextBuilder();
  const metadata: Metadata = {};
  let preformatted = 0;

  function describe(key: keyof Omit<Metadata, "fields"> | undefined, value: string | undefined): void {
    if (key && value?.trim()) metadata[key] = value.trim();
  }

  function edge({ name }: Tag): void {
    if (PARAGRAPHS.test(name)) out.paragraph();
    else if (LINES.test(name)) out.line();
    else if (CELLS.test(name)) out.space();
  }

  const handler: XmlHandler = {
    open(tag) {
      const { name, attributes } = tag;
      if (name === "title") return (title) => describe("title", metadata.title ?? textOf(title));
      if (PAGE_CLASS.test(kindsOf(tag))) {
        return (page) =>
          out.page(textOf(page).replace(/^[[{( ]*(?:(?:pg|page|p)\b\.? ?)?|[\]})]$/gi, "") || (attributes.title ?? ""));
      }
      if (isHidden(tag)) return SKIP;
      if (name === "html") describe("language", languageCode(attributes.lang ?? ""));
      else if (name === "meta") describe(META.get(attributes.name?.toLowerCase() ?? ""), attributes.content);
      // A decorated initial is a picture of a letter.
      else if (name === "img" && /^\p{Lu}$/u.test(attributes.alt ?? "")) out.text(attributes.alt ?? "");
      else if (name === "pre") preformatted++;
      if (isNote(tag)) out.openNote();
      else edge(tag);
      return undefined;
    },
    close(tag) {
      if (tag.name === "pre") preformatted--;
      if (isNote(tag)) out.closeNote();
      else edge(tag);
    },
    text: (text) => (preformatted > 0 ? out.verbatim(text) : out.text(text)),
  };
  out.document({ metadata });
  for await (const _ of parseHtml(input, options, handler)) yield out.drain();
}
