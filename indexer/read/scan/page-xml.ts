import type { BoxedText } from "../../text/scan.js";
import type { Input } from "../input.js";
import type { ReadOptions } from "../source.js";
import { build, type RunStyle, roleOfStyle } from "../text-builder.js";
import { elementsOf } from "../xml/parse.js";
import { childrenOf, find, rawTextOf, type XmlElement } from "../xml/tree.js";
import { boxedLine, pageImage, pageXmlBox } from "./coordinates.js";
import { inLayoutOrder, type Line, plainLine, type Region, roleOf, type ScannedPage } from "./page.js";

/** Transkribus keeps its tags in `custom`: `abbrev {offset:4; length:3; expansion:which;} …`. */
function customTags({ attributes }: XmlElement): { name: string; values: Map<string, string> }[] {
  const unescaped = (value: string) =>
    value.replace(/\\u([0-9a-f]{4})/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  return (attributes.custom ?? "").split("}").map((tag) => {
    const [name, body = ""] = tag.split("{");
    const pairs = body.split(";").map((pair) => pair.split(":"));
    return {
      name: name.trim(),
      values: new Map(pairs.map(([key, value = ""]) => [key.trim(), unescaped(value.trim())])),
    };
  });
}

function customValue(element: XmlElement, tag: string, key: string): string | undefined {
  return customTags(element)
    .find(({ name }) => name === tag)
    ?.values.get(key);
}

/** In the order of their index, if every one has one. */
function byIndex(elements: XmlElement[]): XmlElement[] {
  const indexOf = (element: XmlElement) =>
    Number(element.attributes.index ?? customValue(element, "readingOrder", "index"));
  const indexed = elements.map((element) => ({ element, index: indexOf(element) }));
  if (indexed.some(({ index }) => Number.isNaN(index))) return elements;
  return indexed.sort((a, b) => a.index - b.index).map(({ element }) => element);
}

function ownText(element: XmlElement): string {
  const [best] = byIndex(childrenOf(element, "textequiv"));
  return rawTextOf(find(best, "unicode")) || rawTextOf(find(best, "plaintext"));
}

function styleOf(propertyOf: (key: string) => string | undefined): RunStyle {
  return { raised: propertyOf("superscript") === "true", struck: propertyOf("strikethrough") === "true" };
}

function wordsOf(line: XmlElement): Line {
  return build((out) => {
    for (const word of childrenOf(line, "word")) {
      out.style(styleOf((key) => childrenOf(word, "textstyle")[0]?.attributes[key]));
      out.text(` ${ownText(word)} `);
    }
  });
}

function lineOf(element: XmlElement): Line {
  const text = ownText(element);
  // Corrections are made to the line, and leave the words as the OCR had them.
  if (!text.trim()) return wordsOf(element);
  const spans = customTags(element)
    .map(({ values }) => ({
      start: Number(values.get("offset")),
      end: Number(values.get("offset")) + Number(values.get("length")),
      modern: values.get("expansion") || values.get("correction"),
      style: styleOf((key) => values.get(key)),
    }))
    .filter(({ start, end, modern, style }) => end > start && end <= text.length && (modern || roleOfStyle(style)));
  return build((out) => {
    let at = 0;
    // Of spans that overlap, the first or the outermost holds.
    for (const { start, end, modern, style } of spans.sort((a, b) => a.start - b.start || b.end - a.end)) {
      if (start < at) continue;
      out.style({});
      out.text(text.slice(at, start));
      out.style(style);
      if (modern) out.edited(text.slice(start, end), modern);
      else out.text(text.slice(start, end));
      at = end;
    }
    out.style({});
    out.text(text.slice(at));
  });
}

function boxesOf(line: XmlElement): BoxedText[] {
  const words = childrenOf(line, "word").map((word) => ({ text: ownText(word), box: pageXmlBox(word) }));
  return boxedLine(ownText(line).trim() || words.map(({ text }) => text).join(" "), pageXmlBox(line), words);
}

function isRegion({ name }: XmlElement): boolean {
  return name.endsWith("region") || name === "tablecell";
}

function toRegion(element: XmlElement): Region {
  const textLines = byIndex(childrenOf(element, "textline"));
  const lines = textLines.map(lineOf).filter((line) => line.length > 0);
  const box = pageXmlBox(element);
  const hasOnlyOwnText = lines.length === 0 && !childrenOf(element).some(isRegion);
  return {
    role: roleOf(customValue(element, "structure", "type") ?? element.attributes.type),
    lines: hasOnlyOwnText
      ? ownText(element)
          .split("\n")
          .map(plainLine)
          .filter((line) => line.length > 0)
      : lines,
    boxed: hasOnlyOwnText ? [[{ text: ownText(element), box }]] : textLines.map(boxesOf),
    box,
  };
}

function referencesIn(group: XmlElement): string[] {
  const members = byIndex(childrenOf(group).filter(({ name }) => /group|regionref/.test(name)));
  return [group.attributes.regionref ?? [], members.flatMap(referencesIn)].flat();
}

function regionsOf(page: XmlElement): Region[] {
  const ranks = new Map(
    childrenOf(page, "readingorder")
      .flatMap(referencesIn)
      .map((id, rank) => [id, rank]),
  );
  /** A region that the order leaves out goes with the region around it, or else last. */
  function ranked(parent: XmlElement, parentRank: number): { region: Region; rank: number }[] {
    const children = childrenOf(parent).filter(isRegion);
    const cell = ({ attributes }: XmlElement) => Number(attributes.row ?? 0) * 1e4 + Number(attributes.col ?? 0);
    return byIndex(children.sort((a, b) => cell(a) - cell(b))).flatMap((element) => {
      const rank = ranks.get(element.attributes.id ?? "") ?? parentRank;
      return [{ region: toRegion(element), rank }, ...ranked(element, rank)];
    });
  }
  const regions = ranked(page, ranks.size)
    .sort((a, b) => a.rank - b.rank)
    .map(({ region }) => region);
  const isIndexed = childrenOf(page).some((child) => customValue(child, "readingOrder", "index"));
  return ranks.size > 0 || isIndexed ? regions : inLayoutOrder(regions);
}

export async function* pageXmlPages(input: Input, options: ReadOptions): AsyncIterable<ScannedPage> {
  let transkribus: XmlElement["attributes"] = {};
  for await (const element of elementsOf(input, options, ["transkribusmetadata", "page"])) {
    if (element.name !== "page") transkribus = element.attributes;
    else {
      const { imagefilename, imagewidth: width, imageheight: height } = element.attributes;
      const image = pageImage({ references: [imagefilename, transkribus.imgurl], width, height });
      yield { physical: transkribus.pagenr, image, regions: regionsOf(element) };
    }
  }
}
