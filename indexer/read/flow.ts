import type { Part } from "../text/document.js";
import type { DocumentStart, Event } from "./documents.js";

export const SOFT_HYPHEN = "\u00ad";
const GAPS = ["", " ", "\n", "\n\n"];
const [NONE, SPACE, LINE, PARAGRAPH] = [0, 1, 2, 3];
const BROKEN_WORD = /[\p{L}\p{M}•][-‐‑¬=⸗\u00ad]$/u;
const LOOSE_SPACE = /[ \t\n\r]{2,}|[\t\n\r]/g;
/** A longer note is passed on in pieces, to keep memory bounded. */
const LONGEST_NOTE = 1 << 20;
const MAX_PAGES_IN_NOTE = 1000;

function isSpace(code: number): boolean {
  return code === 32 || code === 10 || code === 9 || code === 13;
}

export function squeeze(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}

/** The running text, or a note. */
interface Strand {
  parts: Event[];
  /** Not yet made a part. */
  text: string;
  /** The last characters written; empty at the start. */
  tail: string;
  /** The widest gap asked for since then. It is written only when more text follows. */
  gap: number;
  /** Inside a word, where spaces and line ends in the source are only layout. */
  joining: boolean;
  length: number;
}

function newStrand(): Strand {
  return { parts: [], text: "", tail: "", gap: NONE, joining: false, length: 0 };
}

/** Lays out marked-up text as a browser would: spaces collapse, and neighbouring text makes one part. */
export class Flow {
  private main = newStrand();
  private strand = this.main;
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
    this.verbatim(inner.replace(LOOSE_SPACE, (space, at) => GAPS[gapFor(space, inner.slice(Math.max(0, at - 2), at))]));
    if (end < source.length) this.whiteSpace(source.slice(end));
  }

  /** Text whose white space is kept. */
  verbatim(text: string): void {
    if (!text) return;
    this.advance(text);
    this.strand.text += text;
  }

  edited(text: string, modern?: string, lemma?: string): void {
    if (!text || !(modern || lemma)) {
      this.verbatim(text);
      return;
    }
    this.advance(text);
    this.push({ kind: "edited", text, ...(modern && { modern }), ...(lemma && { lemma }) });
  }

  space(): void {
    this.widen(SPACE);
  }

  line(): void {
    this.widen(LINE);
  }

  /** A word that is broken at a block's end goes on in the next block, as it does from page to page. */
  paragraph(): void {
    this.strand.joining = false;
    this.widen(BROKEN_WORD.test(this.strand.tail) ? LINE : PARAGRAPH);
  }

  /** What follows belongs to the word before, whatever white space the source has around this point. */
  join(): void {
    if (this.strand.gap < PARAGRAPH) this.strand.gap = NONE;
    this.strand.joining = true;
  }

  /** The last character written, or a space if one is due. */
  last(): string {
    return this.strand.gap === NONE ? this.strand.tail.slice(-1) : " ";
  }

  /** A line ends inside a word. */
  breakInWord(): void {
    const { strand } = this;
    if (strand.gap === PARAGRAPH || !strand.tail) return;
    this.join();
    if (strand.tail.endsWith(SOFT_HYPHEN)) return;
    if (BROKEN_WORD.test(strand.tail)) strand.gap = LINE;
    else this.verbatim(SOFT_HYPHEN);
    strand.joining = true;
  }

  page(label: string, image?: string): void {
    const page: Part = { kind: "page", label, ...(image && { image }) };
    if (BROKEN_WORD.test(this.strand.tail)) this.line();
    if (this.noteDepth > 0) this.pagesInNote.push(page);
    else this.push(page);
    if (this.pagesInNote.length > MAX_PAGES_IN_NOTE) this.passNoteOn();
  }

  /** A note inside a note becomes a part of it. */
  openNote(): void {
    if (this.noteDepth++ === 0) this.strand = newStrand();
    else this.space();
  }

  closeNote(): void {
    if (this.noteDepth > 1) this.space();
    else this.passNoteOn();
    if (--this.noteDepth === 0) this.strand = this.main;
  }

  /** Adds a part that another flow has laid out. */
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
  take(): Event[] {
    settle(this.main);
    return this.main.parts.splice(0);
  }

  private whiteSpace(space: string): void {
    this.widen(gapFor(space, this.strand.tail));
  }

  private widen(gap: number): void {
    const { strand } = this;
    if (gap > strand.gap && !strand.joining) strand.gap = gap;
  }

  private advance(text: string): void {
    const { length, gap } = this.strand;
    if (this.noteDepth > 0 && length > LONGEST_NOTE * (gap === NONE ? 2 : 1)) this.passNoteOn();
    const { strand } = this;
    if (strand.tail) strand.text += GAPS[strand.gap];
    strand.tail = text.length > 1 ? text.slice(-2) : (strand.gap ? " " : strand.tail.slice(-1)) + text;
    strand.gap = NONE;
    strand.joining = false;
    strand.length += text.length;
  }

  private push(event: Event): void {
    settle(this.strand);
    this.strand.parts.push(event);
  }

  private passNoteOn(): void {
    const note = this.strand;
    settle(note);
    if (note.parts.length > 0) {
      settle(this.main);
      this.main.parts.push({ kind: "note", parts: note.parts as Part[] });
    }
    if (this.pagesInNote.length > 0) settle(this.main);
    for (const page of this.pagesInNote.splice(0)) this.main.parts.push(page);
    this.strand = newStrand();
  }
}

/** A line end of the source counts only after a hyphen, where the tokeniser must see it. */
function gapFor(space: string, before: string): number {
  return space.includes("\n") && BROKEN_WORD.test(before) ? LINE : SPACE;
}

function settle(strand: Strand): void {
  if (strand.text) strand.parts.push({ kind: "text", text: strand.text });
  strand.text = "";
}
