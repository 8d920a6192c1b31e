import type { BoxedText } from "../../text/scan.js";
import type { Input } from "../input.js";
import type { ReadOptions } from "../source.js";
import { SOFT_HYPHEN } from "../text-builder.js";
import { elementsOf } from "../xml/parse.js";
import { childrenOf, find, findAll, textOf, type XmlElement } from "../xml/tree.js";
import { altoBox, boxedLine, pageImage } from "./coordinates.js";
import { inLayoutOrder, plainLine, type Region, type RegionRole, roleOf, type ScannedPage } from "./page.js";

function lineText(line: XmlElement): string {
  // Some programs write no SP at all. Where there is one, its absence means that a word changes its typeface.
  const separator = childrenOf(line, "sp").length > 0 ? "" : " ";
  let text = "";
  let broken = false;
  for (const { name, attributes } of childrenOf(line)) {
    if (name === "sp") text += " ";
    else if (name === "hyp") broken = true;
    else if (name === "string") {
      text += separator + (attributes.content ?? "");
      broken = attributes.subs_type === "HypPart1";
    }
  }
  text = text.trim();
  if (!broken || /[-‐¬=⸗\u00ad]$/.test(text)) return text;
  const hyphen = find(line, "hyp")?.attributes.content ?? "";
  return text + (/^[-‐¬=⸗]$/.test(hyphen) ? hyphen : SOFT_HYPHEN);
}

function boxesOf(line: XmlElement): BoxedText[] {
  const words = childrenOf(line, "string").map((word) => ({ text: word.attributes.content ?? "", box: altoBox(word) }));
  return boxedLine(words.map(({ text }) => text).join(" "), altoBox(line), words);
}

/** Ids in the order of a `ReadingOrder`, or of the chains that IDNEXT makes. */
function declaredOrder(blocks: XmlElement[], readingOrder: string[]): string[] {
  if (readingOrder.length > 0) return readingOrder;
  const next = new Map(blocks.map(({ attributes }) => [attributes.id, attributes.idnext]));
  const followers = new Set(next.values());
  if (![...followers].some(Boolean)) return [];
  const order = new Set<string>();
  for (const first of next.keys()) {
    if (followers.has(first)) continue;
    for (let id = first; id && !order.has(id); id = next.get(id)) order.add(id);
  }
  return [...order];
}

function regionsOf(page: XmlElement, roles: Map<string, RegionRole>, readingOrder: string[]): Region[] {
  const blocks = findAll(page, "textblock");
  const margins = childrenOf(page).filter(({ name }) => name.endsWith("margin"));
  const inMargin = new Set(margins.flatMap((margin) => findAll(margin, "textblock")));
  function toRegion(block: XmlElement): Region {
    const { tagrefs = "" } = block.attributes;
    const tagged = tagrefs
      .split(" ")
      .map((id) => roles.get(id))
      .find(Boolean);
    return {
      role: tagged ?? (inMargin.has(block) ? "note" : "text"),
      lines: childrenOf(block, "textline")
        .map((line) => plainLine(lineText(line)))
        .filter((line) => line.length > 0),
      boxed: childrenOf(block, "textline").map(boxesOf),
      box: altoBox(block),
    };
  }
  const ranks = new Map(declaredOrder(blocks, readingOrder).map((id, rank) => [id, rank]));
  if (ranks.size === 0) return inLayoutOrder(blocks.map(toRegion));
  const rankOf = ({ attributes }: XmlElement) => ranks.get(attributes.id ?? "") ?? ranks.size;
  return blocks.sort((a, b) => rankOf(a) - rankOf(b)).map(toRegion);
}

export async function* altoPages(input: Input, options: ReadOptions): AsyncIterable<ScannedPage> {
  const roles = new Map<string, RegionRole>();
  const readingOrder: string[] = [];
  const wanted = ["measurementunit", "sourceimageinformation", "tags", "elementref", "page"];
  let references: string[] = [];
  let unit = "";
  let frame = 0;
  for await (const element of elementsOf(input, options, wanted)) {
    const { name, attributes } = element;
    if (name === "elementref") readingOrder.push(...(attributes.ref ?? "").split(" "));
    else if (name === "tags")
      for (const tag of childrenOf(element)) roles.set(tag.attributes.id ?? "", roleOf(tag.attributes.label));
    else if (name === "measurementunit") unit = textOf(element);
    else if (name === "sourceimageinformation") {
      const identifiers = childrenOf(element, "fileidentifier").map(textOf);
      references = [textOf(find(element, "filename")), ...identifiers.filter((text) => /^https?:/.test(text))];
      frame = 0;
    } else {
      const regions = regionsOf(element, roles, readingOrder);
      const image = pageImage({ references, frame: frame++, width: attributes.width, height: attributes.height, unit });
      yield { printed: attributes.printed_img_nr, physical: attributes.physical_img_nr, image, regions };
      references = [];
    }
  }
}
