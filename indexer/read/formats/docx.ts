import { posix } from "node:path";
import { OlimError } from "../../errors.js";
import type { Part } from "../../text/document.js";
import { budgetFor, checkNesting, type InflationBudget } from "../archive/inflation.js";
import { membersOf } from "../archive/zip.js";
import type { ReadEvent } from "../documents.js";
import { bufferInput, extensionOf, type Input, readHead, readWhole } from "../input.js";
import { checkSize, LIMITS } from "../limits.js";
import { htmlInMhtml } from "../office/mhtml.js";
import { Styles } from "../office/styles.js";
import { symbolText } from "../office/symbol-font.js";
import { isRtf, isZip } from "../signatures.js";
import type { ReadOptions } from "../source.js";
import { asideOf, build, type Role, type RunStyle, SOFT_HYPHEN, TextBuilder } from "../text-builder.js";
import { elementsOf, parseXml } from "../xml/parse.js";
import { childrenOf, replay, SKIP, textOf, type XmlElement, type XmlHandler } from "../xml/tree.js";
import { readHtml } from "./html.js";
import { readPlain } from "./plain.js";
import { readRtf } from "./rtf.js";

/** The old place of moved text, the second copy of a drawing, and ruby glosses. */
const SKIPPED_ELEMENTS = new Set(["movefrom", "fallback", "rt"]);
const ROLES = new Map<string, Role>([
  ["txbxcontent", "note"],
  ["del", "struck"],
]);
const CHARACTERS = new Map([
  ["nobreakhyphen", "-"],
  ["softhyphen", SOFT_HYPHEN],
]);

/** What the body refers to: notes, comments and embedded files, by the name of the referring element and its id. */
type Referents = Map<string, Part[]>;

const valueIn = (parent: XmlElement | undefined, name: string) => childrenOf(parent, name)[0]?.attributes.val;

function formattingOf(properties: XmlElement | undefined): RunStyle {
  const style: RunStyle = {};
  for (const { name, attributes } of childrenOf(properties)) {
    const isOn = !/^(0|false|off)$/.test(attributes.val ?? "");
    if (name === "vanish") style.hidden = isOn;
    else if (name === "strike" || name === "dstrike") style.struck ||= isOn;
    else if (name === "vertalign") style.raised ||= attributes.val === "superscript";
    // In half-points above the baseline.
    else if (name === "position" && Number(attributes.val) >= 4) style.raised = true;
  }
  return style;
}

function wordText(out: TextBuilder, styles: Styles, referents: Referents): XmlHandler {
  let inText = false;
  /** Of each open paragraph: a text box has paragraphs inside another. */
  const paragraphs: RunStyle[] = [];
  let run: RunStyle = {};

  function content(name: string, attributes: XmlElement["attributes"]): void {
    const referent = referents.get(`${name} ${attributes.id}`);
    const character =
      name === "sym" ? symbolText(Number(`0x${attributes.char}`), attributes.font ?? "") : CHARACTERS.get(name);
    inText = name === "t" || name === "deltext";
    if (!(referent || character || inText || /^(p?tab|[bc]r)$/.test(name))) return;
    out.style(name === "altchunk" ? {} : run);
    if (referent) for (const part of referent) out.add(part);
    else if (character) out.text(character);
    else if (name.endsWith("tab")) out.space();
    else if (!inText) out.line();
    if (name === "altchunk") out.paragraph();
  }

  return {
    open({ name, attributes }) {
      if (SKIPPED_ELEMENTS.has(name)) return SKIP;
      if (name === "ppr") return (own) => void paragraphs.splice(-1, 1, styles.get(valueIn(own, "pstyle")));
      if (name === "rpr")
        return (own) => void Object.assign(run, styles.get(valueIn(own, "rstyle")), formattingOf(own));
      const role = ROLES.get(name);
      if (role) out.open(role);
      else if (name === "p") paragraphs.push({});
      else if (name === "r") run = { ...paragraphs.at(-1) };
      else content(name, attributes);
      return undefined;
    },
    close({ name }) {
      inText = false;
      if (ROLES.has(name)) out.close();
      if (name !== "p") return;
      paragraphs.pop();
      out.style({});
      out.paragraph();
    },
    text(text) {
      if (inText) out.text(text);
    },
  };
}

/** The named elements of those members whose names fit. */
async function* elementsIn(members: Input[], pattern: RegExp, names: string[], options: ReadOptions) {
  for (const member of members.filter(({ name }) => pattern.test(name))) {
    checkSize(member.bytes, LIMITS.wholeFileBytes);
    yield* elementsOf(member, options, names);
  }
}

/** A file that was pasted in whole, and that Word converts only when it opens the document. */
async function readChunk(chunk: Input, options: ReadOptions, budget: InflationBudget, depth: number): Promise<Part[]> {
  checkSize(chunk.bytes, LIMITS.wholeFileBytes);
  const head = await readHead(chunk);
  let events: AsyncIterable<ReadEvent[]>;
  if (isZip(head)) events = readDocx(chunk, options, budget, depth + 1);
  else if (isRtf(head)) events = readRtf(chunk, options);
  else if (/^mht/.test(extensionOf(chunk.name)) || /^\s*MIME-Version/i.test(head.toString("latin1", 0, 99))) {
    const { html, encoding } = htmlInMhtml(await readWhole(chunk));
    events = readHtml(bufferInput(chunk.name, html), {
      ...options,
      encoding: /^(utf-8|windows|iso)/i.test(encoding ?? "") ? encoding : undefined,
    });
  } else
    events = (
      /^\W*</.test(head.toString("latin1", 0, 99)) || /htm/.test(extensionOf(chunk.name)) ? readHtml : readPlain
    )(chunk, options);
  const parts: Part[] = [];
  for await (const batch of events) for (const event of batch) if (event.kind !== "document") parts.push(event);
  return parts;
}

export async function* readDocx(
  input: Input,
  { warn }: ReadOptions,
  budget = budgetFor(input),
  depth = 0,
): AsyncIterable<ReadEvent[]> {
  checkNesting(depth);
  const options = { warn };
  const members = await membersOf(input, budget);
  const body = members.find(({ name }) => /^word\/document\d*\.xml$/.test(name));
  if (!body) throw new OlimError("bad_file", "The Word file has no text. Open it in Word, and save it again.");
  const elements = (pattern: RegExp, ...names: string[]) => elementsIn(members, pattern, names, options);

  const styles = new Styles();
  for await (const style of elements(/^word\/styles\d*\.xml$/, "style")) {
    styles.declare(style.attributes.styleid, formattingOf(childrenOf(style, "rpr")[0]), valueIn(style, "basedon"));
  }
  const partsOf = ({ children }: XmlElement) => build((out) => replay(children, wordText(out, styles, new Map())));
  const referents: Referents = new Map();
  for await (const note of elements(/^word\/((foot|end)notes|comments)\.xml$/, "footnote", "endnote", "comment")) {
    const aside = asideOf(note.name === "comment" ? "comment" : "note", partsOf(note));
    referents.set(`${note.name}reference ${note.attributes.id}`, [aside]);
  }
  for await (const { attributes } of elements(/^word\/_rels\/document\d*\.xml\.rels$/, "relationship")) {
    if (!/afchunk$/i.test(attributes.type ?? "")) continue;
    const path = posix.resolve("/word", attributes.target ?? "").slice(1);
    const chunk = members.find(({ name }) => name === path);
    if (chunk) referents.set(`altchunk ${attributes.id}`, await readChunk(chunk, options, budget, depth));
    else warn(`The pasted file ${attributes.target} is not in the Word file. Open it in Word, and save it again.`);
  }

  const out = new TextBuilder();
  // Of the file's properties only the title is used: its author and date are those of the typing.
  let title = "";
  for await (const element of elements(/^docProps\/core\.xml$/, "title")) title = textOf(element);
  out.document({ metadata: title ? { title } : {} });
  for await (const _ of parseXml(body, options, wordText(out, styles, referents))) yield out.drain();
  for await (const margin of elements(/^word\/(header|footer)\d*\.xml$/, "hdr", "ftr")) {
    out.add(asideOf("furniture", partsOf(margin)));
  }
  yield out.end();
}
