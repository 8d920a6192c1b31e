import type { Metadata } from "../../text/document.js";
import type { Event } from "../documents.js";
import { Flow } from "../flow.js";
import type { Input } from "../input.js";
import { languageCode } from "../language.js";
import type { ReadOptions } from "../source.js";
import { parseHtml } from "../xml/html.js";
import { SKIP, type Tag, textOf, type XmlHandler } from "../xml/tree.js";

const PARAGRAPHS =
  /^(p|h[1-6]|blockquote|pre|ul|ol|dl|table|hr|section|article|header|footer|nav|main|address|center)$/;
const LINES = /^(br|div|li|dt|dd|tr|caption|summary|legend|option|form)$/;
const CELLS = /^(td|th|button)$/;
const UNSEEN = /^(script|style|template|svg|noscript|iframe|del|rt|rp)$/;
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
  return UNSEEN.test(name) || attributes.hidden !== undefined || /display:\s*none/.test(attributes.style ?? "");
}

export async function* readHtml(input: Input, options: ReadOptions): AsyncIterable<Event[]> {
  const flow = new Flow();
  const metadata: Metadata = {};
  let preformatted = 0;

  function describe(key: keyof Omit<Metadata, "fields"> | undefined, value: string | undefined): void {
    if (key && value?.trim()) metadata[key] = value.trim();
  }

  function edge({ name }: Tag): void {
    if (PARAGRAPHS.test(name)) flow.paragraph();
    else if (LINES.test(name)) flow.line();
    else if (CELLS.test(name)) flow.space();
  }

  const handler: XmlHandler = {
    open(tag) {
      const { name, attributes } = tag;
      if (name === "title") return (title) => describe("title", metadata.title ?? textOf(title));
      if (PAGE_CLASS.test(kindsOf(tag))) {
        return (page) =>
          flow.page(
            textOf(page).replace(/^[[{( ]*(?:(?:pg|page|p)\b\.? ?)?|[\]})]$/gi, "") || (attributes.title ?? ""),
          );
      }
      if (isHidden(tag)) return SKIP;
      if (name === "html") describe("language", languageCode(attributes.lang ?? ""));
      else if (name === "meta") describe(META.get(attributes.name?.toLowerCase() ?? ""), attributes.content);
      // A decorated initial is a picture of a letter.
      else if (name === "img" && /^\p{Lu}$/u.test(attributes.alt ?? "")) flow.text(attributes.alt ?? "");
      else if (name === "pre") preformatted++;
      if (isNote(tag)) flow.openNote();
      else edge(tag);
      return undefined;
    },
    close(tag) {
      if (tag.name === "pre") preformatted--;
      if (isNote(tag)) flow.closeNote();
      else edge(tag);
    },
    text: (text) => (preformatted > 0 ? flow.verbatim(text) : flow.text(text)),
  };
  flow.document({ metadata });
  for await (const _ of parseHtml(input, options, handler)) yield flow.take();
}
