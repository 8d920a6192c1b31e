/** What OpenDocument's texts and spreadsheets share: the package, the styles and the markup of paragraphs. */

import { OlimError } from "../../errors.js";
import { membersOf } from "../archive/zip.js";
import { type Input, readHead, readWhole } from "../input.js";
import { isZip } from "../signatures.js";
import type { Role, RunStyle, TextBuilder } from "../text-builder.js";
import { childrenOf, SKIP, type XmlElement, type XmlHandler } from "../xml/tree.js";
import { locked } from "./compound-file.js";
import type { Styles } from "./styles.js";

const SKIPPED_ELEMENTS = /^(note-citation|change-info|ruby-text|binary-data|desc|number|settings|scripts|.*-template)$/;
const ROLES: [RegExp, Role][] = [
  [/^(note-body|text-box|custom-shape)$/, "note"],
  [/^annotation$/, "comment"],
  [/^deletion$/, "struck"],
  [/^(header|footer)(-left|-first)?$/, "furniture"],
];
const roleOf = (name: string): Role | undefined => ROLES.find(([pattern]) => pattern.test(name))?.[1];

/** The XML of a package in the order to read it, or the file itself if it is flat. */
export async function xmlPartsOf(input: Input): Promise<Input[]> {
  if (!isZip(await readHead(input))) return [input];
  const members = await membersOf(input);
  const named = (wanted: string) => members.filter(({ name }) => name === wanted);
  for (const manifest of named("META-INF/manifest.xml")) {
    if ((await readWhole(manifest)).includes("encryption-data")) throw locked();
  }
  if (named("content.xml").length === 0)
    throw new OlimError("bad_file", "It has no content. Open it, and save it again.");
  return ["meta.xml", "styles.xml", "content.xml"].flatMap(named);
}

export function declareStyle(style: XmlElement, styles: Styles): void {
  const { attributes = {} } = childrenOf(style, "text-properties")[0] ?? {};
  const { "text-position": position, display } = attributes;
  const line = attributes["text-line-through-style"] ?? attributes["text-line-through-type"];
  const own: RunStyle = {
    ...(position && { raised: position.startsWith("super") || Number.parseFloat(position) > 0 }),
    ...(line && { struck: line !== "none" }),
    ...(display && { hidden: display === "none" }),
    ...(childrenOf(style, "table-properties")[0]?.attributes.display === "false" && { hidden: true }),
  };
  styles.declare(style.attributes.name, own, style.attributes["parent-style-name"]);
}

export function openDocumentText(out: TextBuilder, styles: Styles): XmlHandler {
  /** Of each open element. Only paragraphs, and the spans and fields in them, hold text. */
  const open: { style: RunStyle; holdsText: boolean }[] = [{ style: {}, holdsText: false }];
  const current = () => open[open.length - 1];
  return {
    open({ name, attributes }) {
      if (SKIPPED_ELEMENTS.test(name)) return SKIP;
      if (name === "style") return (style) => declareStyle(style, styles);
      const role = roleOf(name);
      const isParagraph = name === "p" || name === "h";
      const own = isParagraph || name === "span" ? styles.get(attributes["style-name"]) : {};
      if (name === "section" && attributes.display === "none") own.hidden = true;
      const holdsText = isParagraph || (current().holdsText && !role && name !== "frame" && name !== "note");
      open.push({ style: role ? {} : { ...current().style, ...own }, holdsText });
      if (role) out.open(role);
      else if (name === "s" || name === "tab" || name === "line-break") {
        out.style(current().style);
        if (name === "line-break") out.line();
        else out.space();
      }
      return undefined;
    },
    close({ name }) {
      open.pop();
      if (roleOf(name)) out.close();
      else if (name === "p" || name === "h") {
        out.style({});
        out.paragraph();
      }
    },
    text(text) {
      if (!current().holdsText) return;
      out.style(current().style);
      out.text(text);
    },
  };
}
