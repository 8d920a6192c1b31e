import { SaxesParser, type SaxesTagPlain } from "saxes";
import { OlimError } from "../../errors.js";
import { decodeText } from "../decode.js";
import type { Input } from "../input.js";
import { checkDepth, checkPiece } from "../limits.js";
import type { ReadOptions } from "../source.js";
import { createEntities, MARKUP_ENTITY } from "./entities.js";
import { type Next, SKIP, type Tag, type XmlElement, type XmlHandler } from "./tree.js";

/** XML forbids these, but OCR and word processors leave them in. */
const CONTROLS = /[^\t\n -\ufffd]/g;
/** What an element costs in memory, counted as characters. */
const ELEMENT_WEIGHT = 16;

function plainName(name: string): string {
  return name.slice(name.indexOf(":") + 1).toLowerCase();
}

function toTag({ name, attributes: written }: SaxesTagPlain): Tag {
  const attributes: Tag["attributes"] = {};
  for (const key in written) attributes[plainName(key)] = written[key];
  return { name: plainName(name), attributes };
}

/** Stands between the parser and `handler`, and carries out what `handler.open` asks for. */
function steer(handler: XmlHandler) {
  const open: Tag[] = [];
  /** What to do with the element that is being skipped or gathered, and its depth. */
  let next: Next;
  let nextDepth = 0;
  const gathered: XmlElement[] = [];
  let weight = 0;

  function gather(node: XmlElement | string): void {
    weight += typeof node === "string" ? node.length : ELEMENT_WEIGHT;
    gathered.at(-1)?.children.push(node);
    if (typeof node !== "string") gathered.push(node);
    checkPiece(weight, `The element <${gathered[0].name}>`);
  }

  return {
    open(written: SaxesTagPlain): void {
      const tag = toTag(written);
      checkDepth(open.push(tag));
      if (!next) {
        next = handler.open(tag);
        nextDepth = open.length;
        weight = 0;
      }
      if (next && next !== SKIP) gather({ ...tag, children: [] });
    },
    close(): void {
      const tag = open.pop() as Tag;
      const element = gathered.pop();
      if (!next) handler.close(tag);
      else if (open.length < nextDepth) {
        if (next !== SKIP) next(element as XmlElement);
        next = undefined;
      }
    },
    text(text: string): void {
      if (!next) handler.text(text);
      else if (next !== SKIP) gather(text);
    },
    depth: () => open.length,
  };
}

/** Parses `input` into `handler`, pausing after each piece so that the caller can pass on what it has. */
export async function* parseXml(input: Input, options: ReadOptions, handler: XmlHandler): AsyncIterable<void> {
  const steered = steer(handler);
  const entities = createEntities(options.warn);
  const parser = new SaxesParser();
  /** Offsets in what the parser was given: its end, the last "<", and the end of the last markup. */
  let fed = 0;
  let markupStart = -1;
  let markupEnd = 0;
  let skippedLines = 0;

  function malformed(error: Error): never {
    const cause = error.message.replace(/^\d+:\d+: /, "").replace(/\.$/, "");
    const line = parser.line + skippedLines;
    throw new OlimError("bad_file", `Malformed XML at line ${line}: ${cause}. Mend it in an XML editor.`);
  }

  function text(content: string): void {
    if (!content.includes(MARKUP_ENTITY)) {
      steered.text(content);
      return;
    }
    for (const [place, piece] of content.split(MARKUP_ENTITY).entries()) {
      if (place % 2 === 0) steered.text(piece);
      else
        listen(new SaxesParser({ fragment: true }))
          .write(entities.markupOf(piece))
          .close();
    }
  }

  function ended(): void {
    markupEnd = parser.position;
  }

  function listen<Parser extends SaxesParser>(to: Parser): Parser {
    to.on("error", malformed);
    to.on("text", text);
    to.on("opentag", (tag) => {
      ended();
      steered.open(tag as SaxesTagPlain);
    });
    to.on("closetag", () => {
      ended();
      steered.close();
    });
    to.on("cdata", (content) => {
      ended();
      steered.text(content);
    });
    return to;
  }

  function feed(piece: string): void {
    const start = piece.lastIndexOf("<");
    if (start >= 0) markupStart = fed + start;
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
    // The parser holds text until it meets markup, so an empty comment is slipped into a very long run.
    const inText = steered.depth() > 0 && markupStart < markupEnd && piece.length > 1000 && !piece.includes("<");
    const cut = piece.includes("&") ? piece.lastIndexOf("&") : piece.length;
    feed(inText ? `${piece.slice(0, cut)}<!---->${piece.slice(cut)}` : piece);
    checkPiece(fed - markupEnd, "A tag, comment or CDATA section");
    yield;
  }
  parser.close();
  yield;
}

/** The root of a small document. */
export async function parseTree(input: Input, options: ReadOptions): Promise<XmlElement> {
  let root: XmlElement | undefined;
  const keep = (element: XmlElement) => {
    root = element;
  };
  for await (const _ of parseXml(input, options, { open: () => keep, close() {}, text() {} }));
  return root as XmlElement;
}
