import { SaxesParser } from "saxes";
import { decodeText } from "../decode.js";
import type { Input } from "../input.js";
import { checkPiece } from "../limits.js";
import type { ReadOptions } from "../source.js";
import { createDispatcher } from "./dispatch.js";
import { createEntities, MARKUP_ENTITY } from "./entities.js";
import { malformed } from "./malformed.js";
import { collectingHandler, type XmlElement, type XmlHandler } from "./tree.js";

/** XML forbids these, but OCR and word processors leave them in. */
const CONTROLS = /[^\t\n -\ufffd]/g;
const MAX_ERROR_CONTEXT = 1 << 20;

/** Parses `input` into `handler`, pausing after each piece so that the caller can pass on what it has. */
export async function* parseXml(input: Input, options: ReadOptions, handler: XmlHandler): AsyncIterable<void> {
  const dispatcher = createDispatcher(handler);
  const entities = createEntities(options.warn);
  const parser = new SaxesParser();
  /** Offsets in what the parser was given: its end, the last "<", and the end of the last markup. */
  let fed = 0;
  let markupStart = -1;
  let markupEnd = 0;
  let markupLine = 1;
  let skippedLines = 0;
  /** The end of what the parser was given, kept to explain an error. */
  let recent = "";

  function fail(error: Error): never {
    const textSince = fed - markupEnd <= recent.length ? recent.slice(recent.length - (fed - markupEnd)) : "";
    throw malformed(error, parser.line + skippedLines, { line: markupLine + skippedLines, textSince });
  }

  function text(content: string): void {
    if (!content.includes(MARKUP_ENTITY)) {
      dispatcher.text(content);
      return;
    }
    for (const [place, piece] of content.split(MARKUP_ENTITY).entries()) {
      if (place % 2 === 0) dispatcher.text(piece);
      else
        listen(new SaxesParser({ fragment: true }))
          .write(entities.markupOf(piece))
          .close();
    }
  }

  function ended(): void {
    markupEnd = parser.position;
    markupLine = parser.line;
  }

  function listen<Parser extends SaxesParser>(to: Parser): Parser {
    to.on("error", fail);
    to.on("text", text);
    to.on("opentag", (tag) => {
      ended();
      dispatcher.open(tag.name, tag.attributes as Record<string, string>);
    });
    to.on("closetag", () => {
      ended();
      dispatcher.close();
    });
    to.on("cdata", (content) => {
      ended();
      dispatcher.text(content);
    });
    return to;
  }

  function feed(piece: string): void {
    const start = piece.lastIndexOf("<");
    if (start >= 0) markupStart = fed + start;
    recent = recent.slice(Math.max(0, recent.length - Math.min(fed - markupEnd, MAX_ERROR_CONTEXT))) + piece;
    fed += piece.length;
    parser.write(piece);
  }

  listen(parser);
  parser.on("comment", ended);
  parser.on("processinginstruction", ended);
  parser.on("doctype", entities.declare);
  parser.ENTITIES = new Proxy({}, { get: (_, name) => entities.resolve(String(name), parser.position) });

  for await (const decoded of decodeText(input, options)) {
    let piece = decoded.replace(CONTROLS, " ");
    if (fed === 0) {
      // Editors leave blank lines before the declaration, where XML allows nothing.
      const blank = piece.slice(0, piece.length - piece.trimStart().length);
      skippedLines += blank.split("\n").length - 1;
      piece = piece.slice(blank.length);
    }
    // The parser buffers text until it meets markup, so an empty comment is inserted to flush a very long run.
    const inText = dispatcher.depth() > 0 && markupStart < markupEnd && piece.length > 1000 && !piece.includes("<");
    const cut = piece.includes("&") ? piece.lastIndexOf("&") : piece.length;
    feed(inText ? `${piece.slice(0, cut)}<!---->${piece.slice(cut)}` : piece);
    checkPiece(fed - markupEnd, "A tag, comment or CDATA section");
    yield;
  }
  parser.close();
  yield;
}

/** Each of the elements called `names`, whole. The others are passed through. */
export async function* elementsOf(input: Input, options: ReadOptions, names: string[]): AsyncIterable<XmlElement> {
  const found: XmlElement[] = [];
  const handler = collectingHandler(({ name }) => names.includes(name), found);
  for await (const _ of parseXml(input, options, handler)) yield* found.splice(0);
}
