import type { BoxedText } from "../../text/scan.js";
import type { Input } from "../input.js";
import type { ReadOptions } from "../source.js";
import { build, type RunStyle, SOFT_HYPHEN } from "../text-builder.js";
import { elementsOf } from "../xml/parse.js";
import { childrenOf, find, findAll, textOf, type XmlElement } from "../xml/tree.js";
import { type Halves, joinHalves } from "./alto-halves.js";
import { altoBox, boxedLine, pageImage } from "./coordinates.js";
import { inLayoutOrder, type Line, type Region, type RegionRole, roleOf, type ScannedPage } from "./page.js";

/** What a file declares before its pages. */
interface Declarations {
  roles: Map<string, RegionRole>;
  /** The FONTSTYLE of each text style. */
  styles: Map<string, string>;
  readingOrder: string[];
}

function styleOf({ attributes }: XmlElement, { styles }: Declarations): RunStyle {
  const { style = "", stylerefs = "" } = attributes;
  const all = style + stylerefs.split(" ").map((id) => styles.get(id) ?? "");
  return { raised: all.includes("superscript"), struck: all.includes("strikethrough") };
}

function lineOf(line: XmlElement, declared: Declarations, { completed, moved }: Halves): Line {
  // Some programs write no SP at all. Where there is one, its absence means that a word changes its typeface.
  const hasSpaces = childrenOf(line, "sp").length > 0;
  const written = find(line, "hyp")?.attributes.content ?? "";
  const hyphen = /^[-‐¬=⸗]$/.test(written) ? written : SOFT_HYPHEN;
  const hyphenAfter = (text: string): string => (/[-‐¬=⸗\u00ad]$/.test(text) ? "" : hyphen);
  return build((out) => {
    let broken = false;
    for (const child of childrenOf(line)) {
      const { content = "", subs_type: type, subs_content: stated } = child.attributes;
      if (child.name === "sp") out.space();
      else if (child.name === "hyp")
        broken ||= !childrenOf(line)
          .slice(-3)
          .some((string) => completed.has(string));
      if (child.name !== "string" || moved.has(child)) continue;
      if (!hasSpaces) out.space();
      out.style(styleOf(child, declared));
      const half = completed.get(child);
      broken = type === "HypPart1" && !half;
      if (half)
        out.edited(`${content}${hyphenAfter(content)}\n${half.rest}`.replace("\u00ad\n", SOFT_HYPHEN), half.whole);
      else if (type === "Abbreviation") out.edited(content, stated);
      else out.text(content);
    }
    if (!broken) return;
    out.join();
    out.verbatim(hyphenAfter(out.last()));
  });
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

function regionsOf(page: XmlElement, declared: Declarations, owed: Set<string>): Region[] {
  const blocks = findAll(page, "textblock");
  const margins = childrenOf(page).filter(({ name }) => name.endsWith("margin"));
  const inMargin = new Set(margins.flatMap((margin) => findAll(margin, "textblock")));
  function toRegion(block: XmlElement): Region & { block: XmlElement } {
    const { tagrefs = "" } = block.attributes;
    const tagged = tagrefs
      .split(" ")
      .map((id) => declared.roles.get(id))
      .find(Boolean);
    return {
      role: tagged ?? (inMargin.has(block) ? "note" : "text"),
      lines: [],
      boxed: childrenOf(block, "textline").map(boxesOf),
      box: altoBox(block),
      block,
    };
  }
  const ranks = new Map(declaredOrder(blocks, declared.readingOrder).map((id, rank) => [id, rank]));
  const rankOf = ({ attributes }: XmlElement) => ranks.get(attributes.id ?? "") ?? ranks.size;
  const regions =
    ranks.size === 0 ? inLayoutOrder(blocks.map(toRegion)) : blocks.sort((a, b) => rankOf(a) - rankOf(b)).map(toRegion);
  const halves = joinHalves(
    regions.flatMap(({ block }) => findAll(block, "string")),
    owed,
  );
  return regions.map(({ block, ...region }) => {
    const lines = childrenOf(block, "textline").map((line) => lineOf(line, declared, halves));
    return { ...region, lines: lines.filter((line) => line.length > 0) };
  });
}

/** `owed` lasts for the document: see `joinHalves`. */
export async function* altoPages(input: Input, options: ReadOptions, owed: Set<string>): AsyncIterable<ScannedPage> {
  const declared: Declarations = { roles: new Map(), styles: new Map(), readingOrder: [] };
  const { roles, styles, readingOrder } = declared;
  const wanted = ["measurementunit", "sourceimageinformation", "tags", "textstyle", "elementref", "page"];
  let references: string[] = [];
  let unit = "";
  let frame = 0;
  for await (const element of elementsOf(input, options, wanted)) {
    const { name, attributes } = element;
    if (name === "elementref") readingOrder.push(...(attributes.ref ?? "").split(" "));
    else if (name === "textstyle") styles.set(attributes.id ?? "", attributes.fontstyle ?? "");
    else if (name === "tags")
      for (const tag of childrenOf(element)) roles.set(tag.attributes.id ?? "", roleOf(tag.attributes.label));
    else if (name === "measurementunit") unit = textOf(element);
    else if (name === "sourceimageinformation") {
      const identifiers = childrenOf(element, "fileidentifier").map(textOf);
      references = [textOf(find(element, "filename")), ...identifiers.filter((text) => /^https?:/.test(text))];
      frame = 0;
    } else {
      const regions = regionsOf(element, declared, owed);
      const image = pageImage({ references, frame: frame++, width: attributes.width, height: attributes.height, unit });
      yield { printed: attributes.printed_img_nr, physical: attributes.physical_img_nr, image, regions };
      references = [];
    }
  }
}
