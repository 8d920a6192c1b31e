import { checkPiece } from "../../read/limits.js";
import { READINGS, WHOLE_WORDS } from "../../read/tei/elements.js";
import { createEntities } from "../../read/xml/entities.js";
import { ILLEGIBLE } from "../../spelling/edits.js";
import { PASSAGE_LENGTH, passageEnd } from "../passages.js";
import type { ChangeFinder } from "../stretches.js";
import { localName, scanXml, type XmlToken } from "./lexer.js";
import { type SourceRun, writePassage } from "./passage.js";
import { type ElementRole, roleOf } from "./roles.js";

export interface XmlOptions {
  choice: boolean;
  /** Of the pack. Elements that state another language are left alone. */
  language: string;
  warn(message: string): void;
}

/** The running text, or that of a note inside it. */
interface Channel {
  runs: SourceRun[];
  /** The length of their source. */
  length: number;
  written: string;
}

/** An element that is copied as it stands. */
interface VerbatimElement {
  role: ElementRole;
  start: XmlToken;
  /** How many of its elements are open, itself included. */
  depth: number;
  raw: string;
  /** The text of each child, by its name. Its own text is under "". */
  texts: Map<string, string>;
  child: string;
}

const BUILT_IN: Record<string, string> = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&apos;": "'" };
const VERBATIM_ROLES = new Set<ElementRole>(["hidden", "edited", "foreign", "gap", "break"]);
/** Markup that separates words is read as a line end, so that no join crosses it. */
const SEPARATOR = "\n";
const BREAK = "\u00AD";

const holdsWholeWords = ({ name }: XmlToken): boolean => WHOLE_WORDS.has(localName(name));

function textOfVerbatim({ role, start, raw, texts }: VerbatimElement): string {
  if (role === "break") return BREAK;
  if (role === "gap") return /•|char|letter/i.test(raw) ? ILLEGIBLE : "…";
  if (role === "glyph") return ILLEGIBLE;
  if (role !== "edited") return role === "foreign" ? "…" : "";
  if (localName(start.name) !== "choice") return [...texts.values()].join("");
  const chosen = [...READINGS, ...texts.keys()].find((name) => name !== "" && texts.has(name));
  return texts.get(chosen ?? "")?.trim() ?? "";
}

/** Modernises the text of an XML document, and copies all the rest. */
export async function* moderniseXml(
  source: AsyncIterable<string>,
  moderniser: ChangeFinder,
  { choice, language, warn }: XmlOptions,
): AsyncIterable<string> {
  const entities = createEntities(warn);
  const open: { role: ElementRole; prefix: string }[] = [];
  const channels: Channel[] = [{ runs: [], length: 0, written: "" }];
  let channel = channels[0];
  let copied: VerbatimElement | undefined;
  let previous: XmlToken | undefined;
  let position = 0;

  function add(raw: string, kind: SourceRun["kind"], text = ""): void {
    // Markup before a passage's first word need not wait for it.
    if (channel.runs.length === 0 && text === "" && kind !== "open") channel.written += raw;
    else {
      channel.runs.push({ raw, text, kind, prefix: open.at(-1)?.prefix ?? "", glyph: open.at(-1)?.role === "glyph" });
      channel.length += raw.length;
    }
    checkPiece(
      channel.length + (channel === channels[0] ? 0 : channel.written.length),
      "A note or a passage without a space",
    );
  }

  function endPassage(): void {
    channel.written += writePassage(channel.runs.splice(0), moderniser, choice);
    channel.length = 0;
  }

  function addText(text: string): void {
    const cut = passageEnd(text, channel.length);
    if (cut > 0) {
      add(text.slice(0, cut), "text", text.slice(0, cut));
      endPassage();
    }
    add(text.slice(cut), "text", text.slice(cut));
  }

  /** Editors put a break on a line of its own; the white space before it does not end the word. */
  function hideLastSpaces(): void {
    for (let at = channel.runs.length - 1; at >= 0; at--) {
      const run = channel.runs[at];
      const kept = run.kind === "text" ? run.text.trimEnd() : run.text;
      if (kept !== run.text) {
        const spaces: SourceRun = { ...run, raw: run.raw.slice(kept.length), text: "", kind: "fixed" };
        channel.runs.splice(at, 1, { ...run, raw: kept, text: kept }, spaces);
      }
      if (kept !== "") return;
    }
  }

  function textOf({ kind, raw }: XmlToken): string {
    if (kind !== "entity") return kind === "text" ? raw : "";
    if (raw[1] !== "#") return BUILT_IN[raw] ?? entities.resolve(raw.slice(1, -1), position) ?? ILLEGIBLE;
    const code = Number(`0${raw.slice(2, -1)}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : ILLEGIBLE;
  }

  function copy(token: XmlToken, element: VerbatimElement): void {
    if (token.kind === "open" && element.depth++ === 1) element.child = localName(token.name);
    if (token.kind === "close" && --element.depth === 1) element.child = "";
    if (element.role === "edited") {
      const key = localName(element.start.name) === "choice" ? element.child : "";
      element.texts.set(key, (element.texts.get(key) ?? "") + textOf(token));
    }
    element.raw += token.raw;
    if (element.depth > 0 && element.raw.length < PASSAGE_LENGTH) return;
    if (element.depth > 0) {
      // Too long to be inside a word, so it need not be held.
      endPassage();
      channel.written += element.raw;
      Object.assign(element, { raw: "", role: "hidden" });
      return;
    }
    copied = undefined;
    if (element.role === "break") hideLastSpaces();
    const spansElements = element.role === "edited" || element.role === "hidden" || element.role === "foreign";
    add(element.raw, spansElements ? "whole" : "fixed", textOfVerbatim(element));
  }

  function tag({ raw, kind }: XmlToken, role: ElementRole): void {
    if (role === "block") {
      endPassage();
      channel.written += raw;
    } else if (role === "line") add(raw, kind === "empty" ? "fixed" : "whole", SEPARATOR);
    else add(raw, kind === "open" || kind === "close" ? kind : "fixed");
  }

  function start(token: XmlToken): void {
    const role = roleOf(token, language, open.length === 0);
    if (previous?.kind === "close" && [previous, token].every(holdsWholeWords)) add("", "fixed", SEPARATOR);
    if (VERBATIM_ROLES.has(role) || (role === "glyph" && token.kind === "empty")) {
      copied = { role, start: token, depth: 0, raw: "", texts: new Map(), child: "" };
      copy(token, copied);
      return;
    }
    if (role === "aside" && token.kind === "open") {
      channel = { runs: [], length: 0, written: token.raw };
      channels.push(channel);
    } else tag(token, role);
    if (token.kind === "open") open.push({ role, prefix: token.name.slice(0, token.name.indexOf(":") + 1) });
  }

  function end(token: XmlToken): void {
    const { role } = open.pop() as (typeof open)[0];
    if (role !== "aside") {
      tag(token, role);
      return;
    }
    endPassage();
    const { written } = channels.pop() as Channel;
    channel = channels[channels.length - 1];
    add(written + token.raw, "whole");
  }

  function take(token: XmlToken): void {
    const { kind, raw } = token;
    position += raw.length;
    if (copied) copy(token, copied);
    else if (kind === "open" || kind === "empty") start(token);
    else if (kind === "close") end(token);
    else if (kind === "text" && open.length > 0) addText(raw);
    else if (kind === "entity") {
      const text = textOf(token);
      // An entity for a whole word or for markup belongs to the DOCTYPE, and is not touched.
      add(raw, text.length > 2 ? "whole" : "entity", text.length > 2 ? ILLEGIBLE : text);
    } else {
      if (kind === "doctype") entities.declare(raw);
      add(raw, "fixed", kind === "cdata" ? ILLEGIBLE : "");
    }
    previous = token;
  }

  for await (const batch of scanXml(source)) {
    for (const token of batch) take(token);
    yield channels[0].written;
    channels[0].written = "";
  }
  endPassage();
  yield channel.written;
}
