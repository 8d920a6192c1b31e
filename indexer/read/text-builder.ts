import { asRaised } from "../text/conventions.js";
import type { Omission, Part } from "../text/document.js";
import type { PageScan } from "../text/scan.js";
import type { DocumentStart, ReadEvent } from "./documents.js";

export const SOFT_HYPHEN = "\u00ad";
const GAPS = ["", " ", "\n", "\n\n"];
const [NONE, SPACE, LINE, PARAGRAPH] = [0, 1, 2, 3];
const BROKEN_WORD = /[\p{L}\p{M}•][-‐‑¬=⸗∣\u00ad]$/u;
const COLLAPSIBLE_SPACE = /[ \t\n\r]{2,}|[\t\n\r]/g;
/** Longer notes are emitted in pieces, to keep memory bounded. */
const MAX_NOTE_LENGTH = 1 << 20;
/** What a part costs in memory, counted as characters. */
const PART_SIZE = 16;

/** What markup makes of the text inside it. Every format's reader says it in these terms. */
export type Role = "note" | "raised" | Omission;

/** Character formatting, in the formats where it is a state and not an element. */
export interface RunStyle {
  raised?: boolean;
  struck?: boolean;
  hidden?: boolean;
}

export function roleOfStyle({ hidden, struck, raised }: RunStyle): Role | undefined {
  return hidden ? "hidden" : struck ? "struck" : raised ? "raised" : undefined;
}

export function asideOf(role: "note" | Omission, parts: Part[]): Part {
  return role === "note" ? { kind: "note", parts } : { kind: "note", parts, omitted: role };
}

function isSpace(code: number): boolean {
  return code === 32 || code === 10 || code === 9 || code === 13;
}

export function collapseSpaces(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}

/** The running text, or a note. */
interface Channel {
  role?: "note" | Omission;
  parts: ReadEvent[];
  /** Text that is not in `parts` yet. */
  text: string;
  /** The last characters written; empty at the start. */
  tail: string;
  /** The widest gap asked for since then. It is written only when more text follows. */
  gap: number;
  /** The gap that was asked for before the first text. */
  leadingGap: number;
  /** Inside a word, where spaces and line ends in the source are only layout. */
  joining: boolean;
  /** How many open elements raise the text. */
  raised: number;
}

function newChannel(role?: Channel["role"]): Channel {
  return { role, parts: [], text: "", tail: "", gap: NONE, leadingGap: NONE, joining: false, raised: 0 };
}

/** Lays out marked-up text as a browser would: spaces collapse, and neighbouring text makes one part. */
export class TextBuilder {
  /** The running text, then the open notes. */
  private readonly channels = [newChannel()];
  private channel = this.channels[0];
  private readonly roles: { role: Role; isStyle: boolean }[] = [];
  /** The size of the open notes. */
  private buffered = 0;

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
  verbatim(source: string): void {
    if (!source) return;
    const text = this.channel.raised > 0 ? asRaised(source) : source;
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

  atLineStart(): boolean {
    return this.channel.gap >= LINE || !this.channel.tail || this.channel.tail.endsWith(SOFT_HYPHEN);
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

  page(label: string, image?: string, scan?: PageScan): void {
    if (BROKEN_WORD.test(this.channel.tail)) this.line();
    this.push({ kind: "page", label, ...(image && { image }), ...(scan && { scan }) });
    this.count(PART_SIZE);
  }

  language(code: string | undefined): void {
    this.push({ kind: "language", ...(code !== undefined && { code }) });
    this.count(PART_SIZE);
  }

  /** What is written until `close` has this role. Roles nest. */
  open(role: Role): void {
    this.style({});
    this.openRole(role, false);
  }

  close(): void {
    this.style({});
    this.closeRole();
  }

  /** Sets the formatting of what is written next. Runs with the same formatting are one span. */
  style(style: RunStyle): void {
    const role = roleOfStyle(style);
    const current = this.roles.at(-1);
    if (current?.isStyle && current.role === role) return;
    if (current?.isStyle) this.closeRole();
    if (role) this.openRole(role, true);
  }

  /** Adds a part that another builder has made. */
  add(part: Part): void {
    if (part.kind === "text") this.verbatim(part.text);
    else if (part.kind === "edited") this.edited(part.text, part.modern, part.lemma);
    else if (part.kind === "page") this.page(part.label, part.image, part.scan);
    else this.push(part);
  }

  document(start: Omit<DocumentStart, "kind">): void {
    this.push({ kind: "document", ...start });
    Object.assign(this.channels[0], { tail: "", gap: NONE, joining: false });
  }

  /** Everything finished since the last call. */
  drain(): ReadEvent[] {
    flushText(this.channels[0]);
    return this.channels[0].parts.splice(0);
  }

  /** Closes whatever is open, and drains. */
  end(): ReadEvent[] {
    while (this.roles.length > 0) this.closeRole();
    return this.drain();
  }

  private openRole(role: Role, isStyle: boolean): void {
    this.roles.push({ role, isStyle });
    if (role === "raised") this.channel.raised++;
    else {
      this.channel = newChannel(role);
      this.channels.push(this.channel);
    }
  }

  private closeRole(): void {
    const role = this.roles.pop()?.role;
    if (role === "raised") this.channel.raised--;
    if (!role || role === "raised") return;
    this.emitNote(this.channels.length - 1);
    const { leadingGap, gap, tail } = this.channels.pop() as Channel;
    this.channel = this.channels[this.channels.length - 1];
    if (this.channels.length === 1) this.buffered = 0;
    // Words that were struck with the spaces on both sides still parted their neighbours.
    if (role === "struck" && tail && leadingGap > NONE && gap > NONE) this.space();
  }

  private whiteSpace(space: string): void {
    this.requestGap(gapFor(space, this.channel.tail));
  }

  private requestGap(gap: number): void {
    const { channel } = this;
    if (gap > channel.gap && !channel.joining) channel.gap = gap;
  }

  private beforeText(text: string): void {
    const { channel } = this;
    this.count(text.length, channel.gap === NONE);
    if (channel.tail) channel.text += GAPS[channel.gap];
    else channel.leadingGap = channel.gap;
    channel.tail = text.length > 1 ? text.slice(-2) : (channel.gap ? " " : channel.tail.slice(-1)) + text;
    channel.gap = NONE;
    channel.joining = false;
  }

  /** Emits the open notes if they have grown too long, between two words if it can. */
  private count(size: number, inWord = false): void {
    if (this.channels.length === 1) return;
    if (this.buffered > MAX_NOTE_LENGTH * (inWord ? 2 : 1)) {
      for (let depth = this.channels.length - 1; depth > 0; depth--) this.emitNote(depth);
      this.buffered = 0;
    }
    this.buffered += size;
  }

  private push(event: ReadEvent): void {
    flushText(this.channel);
    this.channel.parts.push(event);
  }

  private emitNote(depth: number): void {
    const [outer, note] = [this.channels[depth - 1], this.channels[depth]];
    flushText(note);
    if (note.parts.length === 0) return;
    flushText(outer);
    outer.parts.push(asideOf(note.role ?? "note", note.parts.splice(0) as Part[]));
  }
}

/** The parts that `write` makes in a builder of their own. */
export function build(write: (out: TextBuilder) => void): Part[] {
  const out = new TextBuilder();
  write(out);
  return out.end() as Part[];
}

/** A line end of the source counts only after a hyphen, where the tokeniser must see it. */
function gapFor(space: string, before: string): number {
  return space.includes("\n") && BROKEN_WORD.test(before) ? LINE : SPACE;
}

function flushText(channel: Channel): void {
  if (channel.text) channel.parts.push({ kind: "text", text: channel.text });
  channel.text = "";
}
