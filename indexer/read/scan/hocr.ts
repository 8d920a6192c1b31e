import { asRaised } from "../../text/conventions.js";
import type { Box, BoxedText } from "../../text/scan.js";
import type { Input } from "../input.js";
import type { ReadOptions } from "../source.js";
import { TextBuilder } from "../text-builder.js";
import { parseHtml } from "../xml/html.js";
import { collectingHandler, rawTextOf, replay, SKIP, type Tag, type XmlElement } from "../xml/tree.js";
import { boxAround, boxedLine, pageImage } from "./coordinates.js";
import { type Line, type Region, type RegionRole, type ScannedPage, textOfLine } from "./page.js";

const LINE = /\bocrx?_(line|header|footer|caption|textfloat)\b/;
const BLOCK = /\bocr(_par|_carea|x_block|_column)\b/;

function classOf({ attributes }: Tag): string {
  return attributes.class ?? "";
}

/** A value in the `title` of an element: `image "p1.png"; ppageno 0`. */
function property({ attributes }: Tag, name: string): string | undefined {
  const [, quoted, bare] = new RegExp(`(?:^|;) *${name} +(?:"([^"]*)"|([^;]*))`).exec(attributes.title ?? "") ?? [];
  return quoted ?? bare?.trim();
}

function bboxOf(tag: Tag): Box | undefined {
  return boxAround(property(tag, "bbox") ?? property(tag, "poly") ?? "");
}

/** Tesseract calls any heading `ocr_header`, so of the furniture only the page number is believed. */
function regionsOf(page: XmlElement): Region[] {
  const regions: Region[] = [{ role: "text", lines: [], boxed: [] }];
  let out = new TextBuilder();
  let words: BoxedText[] = [];
  let lineBox: Box | undefined;
  function endLine(): void {
    const line = out.end() as Line;
    if (line.length > 0) {
      regions[regions.length - 1].lines.push(line);
      regions[regions.length - 1].boxed.push(boxedLine(textOfLine(line), lineBox, words));
    }
    words = [];
    out = new TextBuilder();
  }
  function begin(role: RegionRole): void {
    endLine();
    regions.push({ role, lines: [], boxed: [] });
  }
  function edge(tag: Tag, role: RegionRole): void {
    if (/\bocr_pageno\b/.test(classOf(tag))) begin(role);
    else if (BLOCK.test(classOf(tag)) || tag.name === "p") begin("text");
    else if (LINE.test(classOf(tag)) || tag.name === "br" || tag.name === "div") endLine();
  }
  /** A word's letters may each have an element and a line of their own. */
  function word(element: XmlElement): void {
    out.space();
    replay(element.children, {
      open: ({ name }) => (name === "del" ? SKIP : name === "sup" ? void out.open("raised") : undefined),
      close: ({ name }) => name === "sup" && out.close(),
      text: (text) => out.text(text.replace(/\s+/g, (space) => (space.includes("\n") ? "" : " "))),
    });
    out.space();
    words.push({ text: rawTextOf(element, "del").replace(/\s*\n\s*/g, ""), box: bboxOf(element) });
  }
  replay(page.children, {
    open(tag) {
      // In hOCR, `del` holds the readings that the recogniser rejected.
      if (tag.name === "del" || tag.name === "script") return SKIP;
      if (/\bocrx?_word\b/.test(classOf(tag))) return word;
      if (tag.name === "sup") return (raised) => out.text(asRaised(rawTextOf(raised)));
      edge(tag, "number");
      if (LINE.test(classOf(tag))) lineBox = bboxOf(tag);
      return undefined;
    },
    close(tag) {
      edge(tag, "text");
      if (LINE.test(classOf(tag))) lineBox = undefined;
    },
    text: (text) => out.text(text),
  });
  endLine();
  return regions;
}

export async function* hocrPages(input: Input, options: ReadOptions): AsyncIterable<ScannedPage> {
  const found: XmlElement[] = [];
  const handler = collectingHandler((tag) => /\bocr_page\b/.test(classOf(tag)), found);
  let count = 0;
  for await (const _ of parseHtml(input, options, handler)) {
    for (const page of found.splice(0)) {
      const { right: width, bottom: height } = bboxOf(page) ?? {};
      const frame = property(page, "ppageno") ?? count;
      count++;
      const image = pageImage({ references: [property(page, "image")], frame, width, height });
      yield { printed: property(page, "lpageno"), image, regions: regionsOf(page) };
    }
  }
}
