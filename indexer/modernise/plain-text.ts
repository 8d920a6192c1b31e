import { checkPiece } from "../read/limits.js";
import { choiceElement, escapeXml, glossElement } from "./markup.js";
import { passageEnd } from "./passages.js";
import { withLayoutOf } from "./project.js";
import { bracketed, type ChangeFinder, isSame } from "./stretches.js";

const ROOT_START = '<ab xmlns="http://www.tei-c.org/ns/1.0">';
const ROOT_END = "</ab>";
const NOT_IN_XML = /[^\t\n\r\f -\ufffd]/g;

async function* passages(pieces: AsyncIterable<string>): AsyncIterable<string> {
  let held = "";
  for await (const piece of pieces) {
    const cut = passageEnd(piece, held.length);
    if (cut > 0) yield held + piece.slice(0, cut);
    held = cut > 0 ? piece.slice(cut) : held + piece;
    checkPiece(held.length, "A word");
  }
  yield held;
}

function asXml(text: string): string {
  return escapeXml(text).replace(NOT_IN_XML, " ").replaceAll("\f", "<pb/>");
}

function write(text: string, moderniser: ChangeFinder, choice: boolean): string {
  const kept = choice ? asXml : (same: string) => same;
  let written = "";
  let done = 0;
  for (const { start, end, modern, gloss } of moderniser.changes(text)) {
    const old = text.slice(start, end);
    written += kept(text.slice(done, start));
    if (isSame(old, modern)) written += kept(old);
    else written += choice ? choiceElement(asXml(old), modern) : withLayoutOf(old, modern);
    written += choice ? glossElement(gloss) : bracketed(gloss);
    done = end;
  }
  return written + kept(text.slice(done));
}

/** Modernises plain text, line for line. With `choice`, the result is one TEI element. */
export async function* modernisePlainText(
  pieces: AsyncIterable<string>,
  moderniser: ChangeFinder,
  choice: boolean,
): AsyncIterable<string> {
  /** The last line end waits, so that the end tag does not begin a line of its own. */
  let lineEnd = "";
  if (choice) yield ROOT_START;
  for await (const passage of passages(pieces)) {
    const written = lineEnd + write(passage, moderniser, choice);
    lineEnd = /\r?\n$/.exec(written.slice(-2))?.[0] ?? "";
    yield written.slice(0, written.length - lineEnd.length);
  }
  yield (choice ? ROOT_END : "") + lineEnd;
}
