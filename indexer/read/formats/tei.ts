import type { Metadata } from "../../text/document.js";
import type { ReadEvent } from "../documents.js";
import { type Input, readHead } from "../input.js";
import { languageCode } from "../language.js";
import type { ReadOptions } from "../source.js";
import {
  asMetadata,
  bestDate,
  type DateCandidate,
  dateOf,
  datesInHeader,
  datesOfEvent,
  datesOfInterp,
} from "../tei/dating.js";
import { type Declarations, declareGlyphs, declareImages } from "../tei/glyphs.js";
import { readHeader } from "../tei/header.js";
import { teiText } from "../tei/text.js";
import { SOFT_HYPHEN, TextBuilder } from "../text-builder.js";
import { parseXml } from "../xml/parse.js";
import { type OpenAction, replay, SKIP, type Tag, type XmlElement, type XmlHandler } from "../xml/tree.js";

const CORPUS = /^teicorpus(\.2)?$/;
const DOCUMENT = /^tei(\.2)?$/;

/** Whether the file transcribes its pages in a `sourceDoc`, and then gives the same words again as a `text`. */
async function repeatsSource(input: Input, options: ReadOptions): Promise<boolean> {
  if (!(await readHead(input)).includes("sourceDoc")) return false;
  let inText = false;
  let found = false;
  const handler: XmlHandler = {
    open({ name }) {
      inText ||= name === "text";
    },
    close({ name }) {
      inText &&= name !== "text";
    },
    text(text) {
      found ||= inText && /\p{L}/u.test(text);
    },
  };
  for await (const _ of parseXml(input, { ...options, warn() {} }, handler)) if (found) break;
  return found;
}

/** TEI P4 and P5. Each member of a teiCorpus is a document, and takes from the corpus's header what its own lacks. */
export async function* readTei(input: Input, options: ReadOptions): AsyncIterable<ReadEvent[]> {
  const out = new TextBuilder();
  const declared: Declarations = { glyphs: new Map(), images: new Map() };
  const body = teiText(out, declared);
  /** That of each open corpus, then that of the open document. */
  const metadata: Metadata[] = [];
  const repeats = await repeatsSource(input, options);
  let members = 0;
  let started = false;
  let inStandOff = false;
  /** The Text Creation Partnership's own schema: TEI P3 with a few other names. */
  let isTcp = false;

  /** The best date so far of the open document or corpus. */
  let dated: DateCandidate | undefined;

  function consider(candidates: DateCandidate[]): void {
    dated = bestDate([...(dated ? [dated] : []), ...candidates]);
    if (dated) Object.assign(metadata[metadata.length - 1], asMetadata(dated));
  }

  function header(element: XmlElement): void {
    consider(datesInHeader(element));
    declareGlyphs(element, declared.glyphs);
    Object.assign(metadata[metadata.length - 1], readHeader(element));
  }

  function titlePageDate(element: XmlElement): void {
    consider([{ date: dateOf(element), source: "titlePage" }]);
    replay([element], body);
  }

  /** A `standOff` may be huge, so only its events are collected. */
  function standOffChild({ name }: Tag): OpenAction {
    return name === "event" ? (event) => consider(datesOfEvent(event)) : name === "listevent" ? undefined : SKIP;
  }

  const handler: XmlHandler = {
    open(tag) {
      const { name, attributes } = tag;
      if (CORPUS.test(name) || DOCUMENT.test(name)) dated = undefined;
      if (CORPUS.test(name)) metadata.push({ ...metadata.at(-1) });
      else if (DOCUMENT.test(name) || !started) {
        const member = started ? { member: attributes.id ?? attributes.n ?? String(members + 1) } : {};
        members++;
        metadata.push({ ...metadata.at(-1) });
        out.document({ ...member, metadata: metadata[metadata.length - 1] });
      }
      started = true;
      isTcp ||= name === "ets";
      if (name === "teiheader" || (name === "header" && isTcp)) return header;
      if (name === "include" && attributes.href)
        options.warn(`The included file ${attributes.href} is not read here. Index it too.`);
      if (name === "docdate") return titlePageDate;
      if (name === "interp") consider(datesOfInterp(tag));
      if (inStandOff) return standOffChild(tag);
      if (name === "standoff") {
        inStandOff = true;
        return undefined;
      }
      if (name === "facsimile" || (name === "surface" && repeats))
        return (element) => declareImages(element, declared.images);
      const language = name === "text" && languageCode(attributes.lang ?? "");
      if (language) metadata[metadata.length - 1].language ??= language;
      return body.open(tag);
    },
    close(tag) {
      if (inStandOff) inStandOff = tag.name !== "standoff";
      else body.close(tag);
      if (CORPUS.test(tag.name) || DOCUMENT.test(tag.name)) metadata.pop();
    },
    text: (text) => inStandOff || body.text(isTcp ? text.replace(/[∣¦]/g, SOFT_HYPHEN) : text),
  };
  for await (const _ of parseXml(input, options, handler)) yield out.drain();
}
