import type { Metadata } from "../../text/document.js";
import type { ReadEvent } from "../documents.js";
import type { Input } from "../input.js";
import { openDocumentText, xmlPartsOf } from "../office/open-document.js";
import { Styles } from "../office/styles.js";
import type { ReadOptions } from "../source.js";
import { TextBuilder } from "../text-builder.js";
import { parseXml } from "../xml/parse.js";
import { childrenOf, textOf, type XmlElement, type XmlHandler } from "../xml/tree.js";

/** OpenDocument text, zipped or flat. As with Word, only the title is taken from its properties. */
export async function* readOdt(input: Input, { warn }: ReadOptions): AsyncIterable<ReadEvent[]> {
  const out = new TextBuilder();
  const metadata: Metadata = {};
  const body = openDocumentText(out, new Styles());
  let inBody = false;
  function describe(properties: XmlElement): void {
    const title = textOf(childrenOf(properties, "title")[0]);
    if (title) metadata.title = title;
  }
  const handler: XmlHandler = {
    ...body,
    open(tag) {
      inBody ||= tag.name === "body";
      return tag.name === "meta" && !inBody ? describe : body.open(tag);
    },
  };
  out.document({ metadata });
  for (const part of await xmlPartsOf(input))
    for await (const _ of parseXml(part, { warn }, handler)) yield out.drain();
  yield out.end();
}
