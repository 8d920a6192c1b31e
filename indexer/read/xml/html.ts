import { Parser } from "htmlparser2";
import { decodeText } from "../decode.js";
import type { Input } from "../input.js";
import { checkPiece } from "../limits.js";
import type { ReadOptions } from "../source.js";
import { createDispatcher } from "./dispatch.js";
import type { XmlHandler } from "./tree.js";

/** As `parseXml`, but for HTML, which is never malformed. */
export async function* parseHtml(input: Input, options: ReadOptions, handler: XmlHandler): AsyncIterable<void> {
  const { open, close, text } = createDispatcher(handler);
  const parser = new Parser(
    { onopentag: open, onclosetag: close, ontext: text },
    { recognizeSelfClosing: true, recognizeCDATA: true },
  );
  let fed = 0;
  for await (const piece of decodeText(input, options)) {
    parser.write(piece);
    fed += piece.length;
    checkPiece(fed - parser.startIndex, "A tag or comment");
    yield;
  }
  parser.end();
  yield;
}
