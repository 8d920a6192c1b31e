import { checkPiece } from "../../read/limits.js";
import { READINGS, WHOLE_WORDS } from "../../read/tei/elements.js";
import { createEntities } from "../../read/xml/entities.js";
import { ILLEGIBLE } from "../../spelling/edits.js";
import { cutIn, PASSAGE_LENGTH } from "../cut.js";
import type { Moderniser } from "../stretches.js";
import { type Cell, writePassage } from "./passage.js";
import { type Role, roleOf } from "./roles.js";
import { localName, type Piece, scanXml } from "./scan.js";

export interface XmlOptions {
  choice: boolean;
  /** Of the pack. Elements that state another language are left alone. */
  language: string;
  warn(message: string): void;
}

/** The running text, or that of a note inside it. */
interface Level {
  cells: Cell[];
  /** Of the cells' source. */
  length: number;
  written: string;
}

/** An element that is copied as it stands. */
interface Copied {
  role: Role;
  start: Piece;
  /** How many of its elements are open, itself included. */
  depth: number;
  raw: string;
  /** The text of each child, by its name. Its own text is under "". */
  texts: Map<string, string>;
  child: string;
}

const BUILT_IN: Record<string, string> = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&apos;": "'" };
const COPIED = new Set<Role>(["hidden", "settled", "foreign", "gap", "break"]);
/** To the words around it, markup that parts them is a line end: no join crosses it. */
const PARTING = "\n";
const BREAK = "\u00AD";

const holdsWholeWords = ({ name }: Piece): boolean => WHOLE_WORDS.has(localName(name));

function textOfCopied({ role, start, raw, texts }: Copied): string {
  if (role === "break") return BREAK;
  if (role === "gap") return /•|char|letter/i.test(raw) ? ILLEGIBLE : "…";
  if (role === "glyph") return ILLEGIBLE;
  if (role !== "settled") return role === "foreign" ? "…" : "";
  if (localName(start.name) !== "choice") return [...texts.values()].join("");
  const chosen = [...READINGS, ...texts.keys()].find((name) => name !== "" && texts.has(name));
  return texts.get(chosen ?? "")?.trim() ?? "";
}

/** Modernises the text of an XML document, and copies all the rest. */
export async function* moderniseXml(
  source: AsyncIterable<string>,
  moderniser: Moderniser,
  { choice, language, warn }: XmlOptions,
): AsyncIterable<string> {
  const entities = createEntities(warn);
  const open: { role: Role; prefix: string }[] = [];
  const levels: Level[] = [{ cells: [], length: 0, written: "" }];
  let level = levels[0];
  let copied: Copied | undefined;
  let previous: Piece | undefined;
  let position = 0;

  function add(raw: string, kind: Cell["kind"], text = ""): void {
    // Markup before a passage's first word need not wait for it.
    if (level.cells.length === 0 && text === "" && kind !== "open") level.written += raw;
    else {
      level.cells.push({ raw, text, kind, prefix: open.at(-1)?.prefix ?? "", glyph: open.at(-1)?.role === "glyph" });
      level.length += raw.length;
    }
    checkPiece(level.length + (level === levels[0] ? 0 : level.written.length), "A note or a passage without a space");
  }

  function endPassage(): void {
    level.written += writePassage(level.cells.splice(0), moderniser, choice);
    level.length = 0;
  }

  function addText(text: string): void {
    const cut = cutIn(text, level.length);
    if (cut > 0) {
      add(text.slice(0, cut), "text", text.slice(0, cut));
      endPassage();
    }
    add(text.slice(cut), "text", text.slice(cut));
  }

  /** Editors put a break on a line of its own; the white space before it does not end the word. */
  function hideLastSpaces(): void {
    for (let at = level.cells.length - 1; at >= 0; at--) {
      const cell = level.cells[at];
      const kept = cell.kind === "text" ? cell.text.trimEnd() : cell.text;
      if (kept !== cell.text) {
        const spaces: Cell = { ...cell, raw: cell.raw.slice(kept.length), text: "", kind: "fixed" };
        level.cells.splice(at, 1, { ...cell, raw: kept, text: kept }, spaces);
      }
      if (kept !== "") return;
    }
  }

  function textOf({ kind, raw }: Piece): string {
    if (kind !== "entity") return kind === "text" ? raw : "";
    if (raw[1] !== "#") return BUILT_IN[raw] ?? entities.resolve(raw.slice(1, -1), position) ?? ILLEGIBLE;
    const code = Number(`0${raw.slice(2, -1)}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : ILLEGIBLE;
  }

  function copy(piece: Piece, element: Copied): void {
    if (piece.kind === "open" && element.depth++ === 1) element.child = localName(piece.name);
    if (piece.kind === "close" && --element.depth === 1) element.child = "";
    if (element.role === "settled") {
      const key = localName(element.start.name) === "choice" ? element.child : "";
      element.texts.set(key, (element.texts.get(key) ?? "") + textOf(piece));
    }
    element.raw += piece.raw;
    if (element.depth > 0 && element.raw.length < PASSAGE_LENGTH) return;
    if (element.depth > 0) {
      // Too long to be inside a word, so it need not be held.
      endPassage();
      level.written += element.raw;
      Object.assign(element, { raw: "", role: "hidden" });
      return;
    }
    copied = undefined;
    if (element.role === "break") hideLastSpaces();
    const spansElements = element.role === "settled" || element.role === "hidden" || element.role === "foreign";
    add(element.raw, spansElements ? "whole" : "fixed", textOfCopied(element));
  }

  function tag({ raw, kind }: Piece, role: Role): void {
    if (role === "block") {
      endPassage();
      level.written += raw;
    } else if (role === "line") add(raw, kind === "empty" ? "fixed" : "whole", PARTING);
    else add(raw, kind === "open" || kind === "close" ? kind : "fixed");
  }

  function start(piece: Piece): void {
    const role = roleOf(piece, language, open.length === 0);
    if (previous?.kind === "close" && [previous, piece].every(holdsWholeWords)) add("", "fixed", PARTING);
    if (COPIED.has(role) || (role === "glyph" && piece.kind === "empty")) {
      copied = { role, start: piece, depth: 0, raw: "", texts: new Map(), child: "" };
      copy(piece, copied);
      return;
    }
    if (role === "aside" && piece.kind === "open") {
      level = { cells: [], length: 0, written: piece.raw };
      levels.push(level);
    } else tag(piece, role);
    if (piece.kind === "open") open.push({ role, prefix: piece.name.slice(0, piece.name.indexOf(":") + 1) });
  }

  function end(piece: Piece): void {
    const { role } = open.pop() as (typeof open)[0];
    if (role !== "aside") {
      tag(piece, role);
      return;
    }
    endPassage();
    const { written } = levels.pop() as Level;
    level = levels[levels.length - 1];
    add(written + piece.raw, "whole");
  }

  function take(piece: Piece): void {
    const { kind, raw } = piece;
    position += raw.length;
    if (copied) copy(piece, copied);
    else if (kind === "open" || kind === "empty") start(piece);
    else if (kind === "close") end(piece);
    else if (kind === "text" && open.length > 0) addText(raw);
    else if (kind === "entity") {
      const text = textOf(piece);
      // An entity for a whole word or for markup belongs to the DOCTYPE, and is not touched.
      add(raw, text.length > 2 ? "whole" : "entity", text.length > 2 ? ILLEGIBLE : text);
    } else {
      if (kind === "doctype") entities.declare(raw);
      add(raw, "fixed", kind === "cdata" ? ILLEGIBLE : "");
    }
    previous = piece;
  }

  for await (const batch of scanXml(source)) {
    for (const piece of batch) take(piece);
    yield levels[0].written;
    levels[0].written = "";
  }
  endPassage();
  yield level.written;
}
