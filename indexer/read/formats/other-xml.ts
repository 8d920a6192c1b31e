import { isRole, kindOfTag } from "../apparatus/tag-names.js";
import type { ReadEvent } from "../documents.js";
import type { Input } from "../input.js";
import type { ReadOptions } from "../source.js";
import { teiText } from "../tei/text.js";
import { TextBuilder } from "../text-builder.js";
import { parseXml } from "../xml/parse.js";
import { replay, type XmlHandler } from "../xml/tree.js";

interface OpenElement {
  kind: ReturnType<typeof kindOfTag>;
  /** It has text of its own, so its children stand inside a line. */
  isMixed: boolean;
  isEmpty: boolean;
}

/**
 * XML of an unknown vocabulary: all of its text. An element among other elements has a line of its own, and one among
 * text may stand inside a word, unless a capital or a figure shows that a new word begins.
 */
export async function* readOtherXml(input: Input, options: ReadOptions): AsyncIterable<ReadEvent[]> {
  const out = new TextBuilder();
  const open: OpenElement[] = [{ kind: "block", isMixed: false, isEmpty: false }];
  /** What the last tag leaves to the next text or tag to decide. */
  let boundary: "none" | "ifNewWord" | "ifElement" = "none";

  const handler: XmlHandler = {
    open({ name, attributes }) {
      const parent = open[open.length - 1];
      const named = /margin/.test(attributes.place ?? "") ? "note" : kindOfTag(name);
      // Where it is a field of a record, a `note` or a `comment` may be all the text there is.
      const kind = named === "note" && !parent.isMixed ? "block" : named;
      parent.isEmpty = false;
      if (kind === "block" || (!parent.isMixed && (boundary === "ifElement" || (!kind && boundary === "none")))) {
        if (attributes.break === "no") out.breakInWord();
        else out.line();
      }
      if (name === "choice")
        return (choice) => replay([choice], teiText(out, { glyphs: new Map(), images: new Map() }));
      boundary = kind ? "none" : "ifNewWord";
      open.push({ kind, isMixed: parent.isMixed && kind !== "block", isEmpty: true });
      if (isRole(kind)) out.open(kind);
      else if (kind === "page" || (name === "page" && attributes.n)) out.page(attributes.n ?? "");
      return undefined;
    },
    close() {
      const { kind, isEmpty } = open.pop() as OpenElement;
      boundary = kind ? "none" : "ifElement";
      if (isRole(kind)) out.close();
      else if (kind === "block" || (!kind && isEmpty)) out.line();
    },
    text(text) {
      const beginsWord = /^[\p{Lu}\d]/u.test(text) ? /\p{Ll}/u : /^\p{L}/u.test(text) ? /\d/ : undefined;
      if (boundary !== "none" && beginsWord?.test(out.last())) out.space();
      if (text.trim()) {
        Object.assign(open[open.length - 1], { isMixed: true, isEmpty: false });
        boundary = "none";
      }
      out.text(text);
    },
  };
  out.document({ metadata: {} });
  for await (const _ of parseXml(input, options, handler)) yield out.drain();
  options.warn("This XML is not TEI, ALTO or PAGE, so all of its text was read, with any header.");
}
