import { type Box, type BoxedText, unionOf } from "../../text/scan.js";
import type { Input } from "../input.js";
import type { ReadOptions } from "../source.js";
import { build } from "../text-builder.js";
import { elementsOf } from "../xml/parse.js";
import { childrenOf, findAll, rawTextOf, type XmlElement } from "../xml/tree.js";
import { boxedLine, boxOf, pageImage } from "./coordinates.js";
import type { Line, Region, ScannedPage } from "./page.js";

/** A character may hold its rejected variants, and an indented file has white space around it. */
function characterOf({ children }: XmlElement): string {
  const text = children.filter((child) => typeof child === "string").join("");
  return text.trim() || " ";
}

function lineOf(line: XmlElement): Line {
  return build((out) => {
    for (const run of childrenOf(line, "formatting")) {
      const isOn = (name: string): boolean => /^(1|true)$/.test(run.attributes[name] ?? "");
      const characters = childrenOf(run, "charparams");
      out.style({ raised: isOn("superscript"), struck: isOn("strikeout") });
      out.text(characters.length > 0 ? characters.map(characterOf).join("") : rawTextOf(run));
    }
  });
}

const abbyyBox = ({ attributes: { l, t, r, b } }: XmlElement) => boxOf(Number(l), Number(t), Number(r), Number(b));

/** Each character has a box, and a word's is the box around its characters. */
function boxesOf(line: XmlElement): BoxedText[] {
  const words: { text: string; boxes: Box[] }[] = [{ text: "", boxes: [] }];
  for (const character of findAll(line, "charparams")) {
    const [text, box, word] = [characterOf(character), abbyyBox(character), words[words.length - 1]];
    if (text === " ") words.push({ text: "", boxes: [] });
    else Object.assign(word, { text: word.text + text, boxes: box ? [...word.boxes, box] : word.boxes });
  }
  const boxed = words.map(({ text, boxes }) => ({ text, box: boxes.length > 0 ? unionOf(boxes) : undefined }));
  return boxedLine(
    words
      .map(({ text }) => text)
      .join(" ")
      .trim() || rawTextOf(line),
    abbyyBox(line),
    boxed,
  );
}

function regionOf(paragraph: XmlElement): Region {
  const lines = childrenOf(paragraph, "line");
  return { role: "text", lines: lines.map(lineOf).filter((line) => line.length > 0), boxed: lines.map(boxesOf) };
}

/** FineReader's XML, as the Internet Archive has it for most of its books. Blocks are in reading order. */
export async function* abbyyPages(input: Input, options: ReadOptions): AsyncIterable<ScannedPage> {
  let frame = 0;
  for await (const page of elementsOf(input, options, ["page"])) {
    const { width, height } = page.attributes;
    yield {
      image: pageImage({ references: [], frame: frame++, width, height }),
      regions: findAll(page, "par").map(regionOf),
    };
  }
}
