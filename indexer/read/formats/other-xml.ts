import type { ReadEvent } from "../documents.js";
import type { Input } from "../input.js";
import type { ReadOptions } from "../source.js";
import { TextBuilder } from "../text-builder.js";
import { parseXml } from "../xml/parse.js";
import type { Tag } from "../xml/tree.js";

const TYPEFACES = /^(b|i|u|em|strong|span|hi|sc|sub|sup|font|emph|italic|bold)$/;

/** XML of an unknown vocabulary: all of its text, with a line for each element. */
export async function* readOtherXml(input: Input, options: ReadOptions): AsyncIterable<ReadEvent[]> {
  const out = new TextBuilder();
  function edge({ name }: Tag): undefined {
    if (!TYPEFACES.test(name)) out.line();
  }
  out.document({ metadata: {} });
  const handler = { open: edge, close: edge, text: (text: string) => out.text(text) };
  for await (const _ of parseXml(input, options, handler)) yield out.drain();
  options.warn("This XML is not TEI, ALTO or PAGE, so all of its text was read, with any header.");
}
