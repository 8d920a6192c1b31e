import type { Part } from "../text/document.js";
import type { DocumentStart, ReadEvent } from "./documents.js";

export const SOFT_HYPHEN = "\u00ad";
const GAPS = ["", " ", "\n", "\n\n"];
const [NONE, SPACE, LINE, PARAGRAPH] = [0, 1, 2, 3];
const BROKEN_WORD = /[\p{L}\p{M}•][-‐‑¬=⸗\u00ad]$/u;
const COLLAPSIBLE_SPACE = /[ \t\n\r]{2,}|[\t\n\r]/g;
/** A longer note is emitted in pieces, to keep memory bounded. */
const MAX_NOTE_LENGTH = 1 << 20;
const MAX_PAGES_IN_NOTE = 1000;

function isSpace(code: number): boolean {
  return code === 32 || code === 10 || code === 9 || code === 13;
}

export function collapseSpaces(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}

/** The running text, or a note. */
interface Channel {
  parts: ReadEvent[];
  /** Text that is not in `parts` yet. */
  text: string;
  /** The last characters written; empty at the start. */
  tail: string;
  /** The widest gap asked for since then. It is written only when more text follows. */
  gap: number;
  /** Inside a word, where spaces and line ends in the source are only layout. */
  joining: boolean;
  length: number;
}

function newChannel(): Channel {
  return { parts: [], text: "", tail: "", gap: NONE, joining: false, length: 0 };
}

/** Lays out marked-up text as a browser would: spaces collapse, and neighbouring text makes one part. */
export class TextBuilder {
  private main = newChannel();
  private channel = this.main;
  private noteDepth = 0;
  /** Pages that began inside the open note. */
  private pagesInNote: Part[] = [];

  /** Text in which any run of white space is one space. */
  text(source: string): void {
    let start = 0;
    let end = source.length;
    while (start < end && isSpace(source.charCodeAt(start))) start++;
    while (end > start && isSpace(source.charCodeAt(end - 1))) end--;
    if (start > 0) this.whiteSpace(source.slice(0, start));
    if (start === end) return;
    const inner = source.slice(start, end);
    this.verbatim(
      inner.replace(COLLAPSIBLE_SPACE, (space, at) => GAPS[gapFor(space, inner.slice(Math.max(0, at - 2), at))]),
    );
    if (end < source.length) this.whiteSpace(source.slice(end));
  }

  /** Text whose white space is kept. */
  verbatim(text: string): void {
    if (!text) return;
    this.beforeText(text);
    this.channel.text += text;
  }

  edited(text: string, modern?: string, lemma?: string): void {
    if (!text || !(modern || lemma)) {
      this.verbatim(text);
      return;
    }
    this.beforeText(text);
    this.push({ kind: "edited", text, ...(modern && { modern }), ...(lemma && { lemma }) });
  }

  space(): void {
    this.requestGap(SPACE);
  }

  line(): void {
    this.requestGap(LINE);
  }

  /** A word that is broken at a block's end goes on in the next block, as it does from page to page. */
  paragraph(): void {
    this.channel.joining = false;
    this.requestGap(BROKEN_WORD.test(this.channel.tail) ? LINE : PARAGRAPH);
  }

  /** What follows belongs to the word before, whatever white space the source has around this point. */
  join(): void {
    if (this.channel.gap < PARAGRAPH) this.channel.gap = NONE;
    this.channel.joining = true;
  }

  /** The last character written, or a space if one is due. */
  last(): string {
    return this.channel.gap === NONE ? this.channel.tail.slice(-1) : " ";
  }

  /** A line ends inside a word. */
  breakInWord(): void {
    const { channel } = this;
    if (channel.gap === PARAGRAPH || !channel.tail) return;
    this.join();
    if (channel.tail.endsWith(SOFT_HYPHEN)) return;
    if (BROKEN_WORD.test(channel.tail)) channel.gap = LINE;
    else this.verbatim(SOFT_HYPHEN);
    channel.joining = true;
  }

  page(label: string, image?: string): void {
    const page: Part = { kind: "page", label, ...(image && { image }) };
    if (BROKEN_WORD.test(this.channel.tail)) this.line();
    if (this.noteDepth > 0) this.pagesInNote.push(page);
    else this.push(page);
    if (this.pagesInNote.length > MAX_PAGES_IN_NOTE) this.flushNote();
  }

  /** A note inside a note becomes a part of it. */
  openNote(): void {
    if (this.noteDepth++ === 0) this.channel = newChannel();
    else this.space();
  }

  closeNote(): void {
    if (this.noteDepth > 1) this.space();
    else this.flushNote();
    if (--this.noteDepth === 0) this.channel = this.main;
  }

  /** Adds a part that another builder has made. */
  add(part: Part): void {
    if (part.kind === "text") this.verbatim(part.text);
    else if (part.kind === "edited") this.edited(part.text, part.modern, part.lemma);
    else if (part.kind === "page") this.page(part.label, part.image);
    else {
      this.openNote();
      for (const inner of part.parts) this.add(inner);
      this.closeNote();
    }
  }

  document(start: Omit<DocumentStart, "kind">): void {
    this.push({ kind: "document", ...start });
    Object.assign(this.main, { tail: "", gap: NONE, joining: false });
  }

  /** Everything finished since the last call. */
  drain(): ReadEvent[] {
    flushText(this.main);
    return this.main.parts.splice(0);
  }

  private whiteSpace(space: string): void {
    this.requestGap(gapFor(space, this.channel.tail));
  }

  private requestGap(gap: number): void {
    const { channel } = this;
    if (gap > channel.gap && !channel.joining) channel.gap = gap;
  }

  private beforeText(text: string): void {
    const { length, gap } = this.channel;
    if (this.noteDepth > 0 && length > MAX_NOTE_LENGTH * (gap === NONE ? 2 : 1)) this.flushNote();
    const { channel } = this;
    if (channel.tail) channel.text += GAPS[channel.gap];
    channel.tail = text.length > 1 ? text.slice(-2) : (channel.gap ? " " : channel.tail.slice(-1)) + text;
    channel.gap = NONE;
    channel.joining = false;
    channel.length += text.length;
  }

  private push(event: ReadEvent): void {
    flushText(this.channel);
    this.channel.parts.push(event);
  }

  private flushNote(): void {
    const note = this.channel;
    flushText(note);
    if (note.parts.length > 0) {
      flushText(this.main);
      this.main.parts.push({ kind: "note", parts: note.parts as Part[] });
    }
    if (this.pagesInNote.length > 0) flushText(this.main);
    for (const page of this.pagesInNote.splice(0)) this.main.parts.push(page);
    this.channel = newChannel();
  }
}

/** A line end of the source counts only after a hyphen, where the tokeniser must see it. */
function gapFor(space: string, before: string): number {
  return space.includes("\n") && BROKEN_WORD.test(before) ? LINE : SPACE;
}

function flushText(channel: Channel): void {
  if (channel.text) channel.parts.push({ kind: "text", text: channel.text });
  channel.text = "";
}
