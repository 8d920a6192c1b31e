import type { Metadata } from "../../text/document.js";
import type { ReadEvent } from "../documents.js";
import { htmlText } from "../html/text.js";
import type { Input } from "../input.js";
import { languageCode } from "../language.js";
import type { ReadOptions } from "../source.js";
import { TextBuilder } from "../text-builder.js";
import { parseHtml } from "../xml/html.js";
import { textOf, type XmlHandler } from "../xml/tree.js";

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

export async function* readHtml(input: Input, options: ReadOptions): AsyncIterable<ReadEvent[]> {
  const out = new TextBuilder();
  const metadata: Metadata = {};
  const body = htmlText(out);

  function describe(key: keyof Omit<Metadata, "fields"> | undefined, value: string | undefined): void {
    if (key && value?.trim()) metadata[key] = value.trim();
  }

  const handler: XmlHandler = {
    ...body,
    open(tag) {
      const { name, attributes } = tag;
      if (name === "title") return (title) => describe("title", metadata.title ?? textOf(title));
      if (name === "html") describe("language", languageCode(attributes.lang ?? ""));
      else if (name === "meta") describe(META.get(attributes.name?.toLowerCase() ?? ""), attributes.content);
      return body.open(tag);
    },
  };
  out.document({ metadata });
  for await (const _ of parseHtml(input, options, handler)) yield out.drain();
  yield out.end();
}
