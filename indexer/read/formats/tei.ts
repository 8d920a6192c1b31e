import type { Event } from "../documents.js";
import { Flow } from "../flow.js";
import type { Input } from "../input.js";
import { languageCode } from "../language.js";
import type { Metadata, ReadOptions } from "../source.js";
import { readHeader } from "../tei/header.js";
import { type Declarations, teiText } from "../tei/text.js";
import { parseXml } from "../xml/parse.js";
import { childrenOf, find, findAll, textOf, type XmlElement, type XmlHandler } from "../xml/tree.js";

const CORPUS = /^teicorpus(\.2)?$/;
const DOCUMENT = /^tei(\.2)?$/;

function declareGlyphs(header: XmlElement, { glyphs }: Declarations): void {
  for (const glyph of [...findAll(header, "glyph"), ...findAll(header, "char")]) {
    const mappings = childrenOf(glyph, "mapping").map(textOf);
    // A private-use character shows in no font that the reader has, and matches no query.
    const mapping = mappings.find((text) => text && !/\p{Co}|^U\+/u.test(text));
    if (glyph.attributes.id && mapping) glyphs.set(glyph.attributes.id, mapping);
  }
}

function declareImages(element: XmlElement, { images }: Declarations, inherited?: string): void {
  const own = element.name === "facsimile" ? undefined : find(element, "graphic")?.attributes.url;
  const image = element.attributes.url ?? own ?? inherited;
  if (element.attributes.id && image) images.set(element.attributes.id, image);
  for (const child of childrenOf(element)) declareImages(child, { images } as Declarations, image);
}

/** TEI P4 and P5. Each member of a teiCorpus is a document, and takes from the corpus's header what its own lacks. */
export async function* readTei(input: Input, options: ReadOptions): AsyncIterable<Event[]> {
  const flow = new Flow();
  const declared: Declarations = { glyphs: new Map(), images: new Map() };
  const body = teiText(flow, declared);
  /** That of each open corpus, then that of the open document. */
  const metadata: Metadata[] = [];
  let members = 0;
  let started = false;

  function header(element: XmlElement): void {
    declareGlyphs(element, declared);
    Object.assign(metadata[metadata.length - 1], readHeader(element));
  }

  const handler: XmlHandler = {
    open(tag) {
      const { name, attributes } = tag;
      if (CORPUS.test(name)) metadata.push({ ...metadata.at(-1) });
      else if (DOCUMENT.test(name) || !started) {
        const member = started ? { member: attributes.id ?? attributes.n ?? String(members + 1) } : {};
        members++;
        metadata.push({ ...metadata.at(-1) });
        flow.document({ ...member, metadata: metadata[metadata.length - 1] });
      }
      started = true;
      if (name === "teiheader" || name === "header") return header;
      if (name === "facsimile") return (element) => declareImages(element, declared);
      const language = name === "text" && languageCode(attributes.lang ?? "");
      if (language) metadata[metadata.length - 1].language ??= language;
      return body.open(tag);
    },
    close(tag) {
      body.close(tag);
      if (CORPUS.test(tag.name) || DOCUMENT.test(tag.name)) metadata.pop();
    },
    text: body.text,
  };
  for await (const _ of parseXml(input, options, handler)) yield flow.take();
}
