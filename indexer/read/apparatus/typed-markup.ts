/** Markup that is typed into the text of any format: page marks, labelled notes, tags and publishers' notices. */

import { asRaised, PAGE_MARK, PAGE_REFERENCE } from "../../text/conventions.js";
import type { Metadata, Omission, Part } from "../../text/document.js";
import { asideOf, type Role, SOFT_HYPHEN } from "../text-builder.js";
import { BACK_NOTICE, endOfFrontNotice, metadataInNotice } from "./gutenberg.js";
import { LoneNumbers, numberLine } from "./page-numbers.js";
import { isRole, kindOfTag } from "./tag-names.js";

/** No typed note, pair of tags or front notice is longer. */
const WINDOW = 1 << 15;
const LOOKBEHIND = 200;
const MAX_DEPTH = 8;
/** Every supplied letter looks like a tag in square brackets, so its end tag is sought only this far. */
const MAX_SQUARE_SPAN = 1000;
/** Stands in the buffer for a part that is not text, so that markup can span it. */
const EMBEDDED = "\uffff";

const LABELS: [RegExp, "note" | Omission][] = [
  [
    /^(?:(?:side|foot|end|marginal|author'?’?s)?[ -]?not[ea]|(?:note |written |added )?(?:in (?:the )?)?(?:left |right )?marg(?:in(?:al(?:i[ae])?|e)?)?\.?|illustration|endorsed|(?:note )?(?:en|dans la) marge|note marginale|manchette|rand(?:notiz|note|glosse|bemerkung)?|am rande?|fu(?:ß|ss)note|anm(?:erkung|\.)|przypis|na marginesie|(?:ala)?viite|(?:ääre)?märkus|reuna(?:huomautus|merkintä)|marginaalissa|sic|recte)(?: \w{1,4})?$/i,
    "note",
  ],
  [
    /^(?:deleted|del\.?|(?:crossed|struck) (?:out|through)|struck|strike-?(?:through|out)|deletion|erased|yliviivattu|maha tõmmatud|cancell?ed|rayé|biffé|barré|gestrichen|skreślone)$/i,
    "struck",
  ],
  [/^(?:catch ?word|running (?:head|title)|réclame|kustode)$/i, "furniture"],
  [/^(?:transcriber|editor)'?’?s'? (?:note|comment)s?$/i, "note"],
];

const TAG = String.raw`<(?<slash>/?)(?<name>[A-Za-z][\w:.-]{0,30})(?<attributes>(?:\s{1,9}[\w:.-]{1,30} ?= ?(?:"[^"<>\uffff]{0,500}"|'[^'<>\uffff]{0,500}'|[“”][^”<>\uffff]{0,500}”|[\w#.-]{1,99})){0,20}) ?(?<empty>/?)>`;
const PAGE_RULE = `[-=]{2}(?<![-=]{3})[-=]{0,40} ?${PAGE_REFERENCE} ?[-=]{2,99}`;
const MARKUP = new RegExp(
  [
    `(?<page>${PAGE_MARK})`,
    String.raw`\[(?<label>[\p{L}\d '’.-]{3,30}?) ?:\s?|(?<gloss>\[(?:i\. ?e\.|recte|sic,? for|sic,),?\s)`,
    TAG,
    String.raw`\[(?<square>[A-Za-z]{1,13})\](?=[^]{0,${MAX_SQUARE_SPAN}}?\[/\k<square>\])`,
    String.raw`\n[^\S\n]{0,99}(?! {0,4}${PAGE_RULE})(?<number>${numberLine(String.raw`\d{1,4}`)})(?=[^\S\n]{0,99}\n)`,
    `(?<rule>${PAGE_RULE})`,
    `(?<notice>${BACK_NOTICE})`,
  ].join("|"),
  "gu",
);
const TAGS_AND_BRACKETS = new RegExp(`${TAG}|[[\\]]`, "gu");
const LABEL_OF_PAGE = new RegExp(PAGE_REFERENCE, "u");
const CROSS_REFERENCE = /\b(?:see|cf|vide|voir|siehe|vgl|zob|vt|ks)\.?(?: also)?\s*$/i;
const CHOICE_SIDE = /<(orig|abbr|sic|reg|expan|corr)>([^<\uffff]{0,200})<\/\1>/g;

/** From where each bracket or tag opens, where its partner starts and ends. */
function pairsIn(text: string): Map<number, [start: number, end: number]> {
  const pairs = new Map<number, [number, number]>();
  const open = new Map<string, number[]>();
  for (const { 0: found, index, groups } of text.matchAll(TAGS_AND_BRACKETS)) {
    const name = groups?.name?.toLowerCase() ?? "[";
    const starts = open.get(name) ?? [];
    open.set(name, starts);
    const start = groups?.slash || found === "]" ? starts.pop() : void (groups?.empty || starts.push(index));
    if (start !== undefined && index + found.length - start <= WINDOW) pairs.set(start, [index, index + found.length]);
  }
  return pairs;
}

function pageAt(mark: string): Part {
  const label = LABEL_OF_PAGE.exec(mark)?.slice(1).find(Boolean) ?? "";
  return { kind: "page", label: label.replace(/ ?([rv])(?:ecto|erso|[°ºo])?\.?$/, "$1") };
}

export interface TypedMarkupOptions {
  /** Receives what a front notice says. Absent for a note's text, where no page begins and no notice stands. */
  metadata?: Metadata;
  /** The format marks its own pages, so a bare number or a reference in brackets is not one. */
  ownPages?: boolean;
}

/** Reads the typed markup of one document, whose parts may be cut anywhere. It holds a few windows of text. */
export class TypedMarkup {
  private buffer = "";
  /** Before this, the buffer is only context. */
  private start = 0;
  private embedded: Part[] = [];
  private nextEmbedded = 0;
  private pairs?: ReturnType<typeof pairsIn>;
  private atStart = true;
  private inNotice = false;
  private hasPages = false;
  /** How much text has left the buffer. */
  private passed = 0;
  private readonly numbers = new LoneNumbers();
  private readonly options: TypedMarkupOptions;

  constructor(options: TypedMarkupOptions) {
    this.options = options;
  }

  add(part: Part): void {
    if (part.kind === "text") {
      this.buffer += part.text.replaceAll(EMBEDDED, "");
      return;
    }
    this.hasPages ||= part.kind === "page";
    this.embedded.push(part.kind === "note" ? { ...part, parts: readInNote(part.parts, this.options) } : part);
    this.buffer += EMBEDDED;
  }

  /** The parts that no further text can change, or all of them if this is the `last` call. */
  drain(last: boolean): Part[] {
    const parts: Part[] = [];
    if (!last && this.buffer.length - this.start < 4 * WINDOW) return parts;
    const limit = last ? this.buffer.length : this.buffer.length - WINDOW;
    let at = this.start;
    if (this.atStart && this.options.metadata) at = this.readFrontNotice(this.options.metadata, parts);
    while (at < limit) at = this.inNotice ? this.readBackNotice(at, limit, parts) : this.read(at, limit, parts, 0);
    this.start = Math.min(at, LOOKBEHIND);
    this.passed += at - this.start;
    this.buffer = this.buffer.slice(at - this.start);
    this.embedded = this.embedded.slice(this.nextEmbedded);
    Object.assign(this, { nextEmbedded: 0, pairs: undefined, atStart: false });
    return parts;
  }

  private readFrontNotice(metadata: Metadata, into: Part[]): number {
    const end = endOfFrontNotice(this.buffer.slice(0, WINDOW), 0);
    if (end === undefined) return 0;
    Object.assign(metadata, metadataInNotice(this.buffer.slice(0, end).replaceAll(EMBEDDED, "")));
    into.push(asideOf("notice", this.copy(0, end, [])));
    return end;
  }

  /** It lasts to the end of the file, or to the start of another book. */
  private readBackNotice(from: number, limit: number, into: Part[]): number {
    const nextBook = endOfFrontNotice(this.buffer, from);
    this.inNotice = nextBook === undefined;
    into.push(asideOf("notice", this.copy(from, nextBook ?? limit, [])));
    return nextBook ?? limit;
  }

  private copy(from: number, to: number, into: Part[]): Part[] {
    for (const [place, text] of this.buffer.slice(from, to).split(EMBEDDED).entries()) {
      if (place > 0) into.push(this.embedded[this.nextEmbedded++]);
      if (text) into.push({ kind: "text", text });
    }
    return into;
  }

  /** Reads the markup that starts before `limit`, and returns where it stopped. */
  private read(from: number, limit: number, into: Part[], depth: number): number {
    // Inside a note, markup may not run past the note's end.
    const text = depth === 0 ? this.buffer : this.buffer.slice(0, limit);
    let copied = from;
    for (let at = from; ; ) {
      MARKUP.lastIndex = at;
      const match = MARKUP.exec(text);
      if (!match || match.index >= limit) break;
      this.copy(copied, match.index, into);
      copied = match.index;
      if (match.groups?.notice && depth === 0 && this.options.metadata) {
        this.inNotice = true;
        this.options.metadata.serial ??= "";
        return copied;
      }
      const end = this.readMarkup(match, text.length, into, depth);
      if (end !== undefined) copied = end;
      at = end ?? match.index + 1;
    }
    if (copied < limit) this.copy(copied, limit, into);
    return Math.max(copied, limit);
  }

  /** Returns the end of what it has read, or nothing if the match is to be copied as text. */
  private readMarkup(match: RegExpExecArray, bound: number, into: Part[], depth: number): number | undefined {
    const { page, rule, label, gloss, name, number, square } = match.groups ?? {};
    const [start, end] = [match.index, match.index + match[0].length];
    const before = this.buffer.slice(Math.max(0, start - LOOKBEHIND), start);
    const { metadata, ownPages } = this.options;
    if (page || rule) {
      // Inside a line, round brackets hold a citation.
      const isCited = CROSS_REFERENCE.test(before) || (page?.startsWith("(") && !/(?:^|\n)[^\S\n]*$/.test(before));
      const isPage = metadata && depth === 0 && !(ownPages && this.hasPages) && !isCited;
      if (isPage) into.push(pageAt(page ?? rule));
      // The tokeniser passes over a mark in brackets, so that can stay in the line.
      return isPage && rule ? end : undefined;
    }
    if (number) {
      if (ownPages) return undefined;
      const after = this.buffer.slice(end, end + LOOKBEHIND).replaceAll(EMBEDDED, "");
      const role = this.numbers.roleOf(number, this.passed + start, `${before.replaceAll(EMBEDDED, "")}\n`, after);
      if (role) into.push(asideOf(role, [{ kind: "text", text: number }]));
      return role && end;
    }
    if (square) return this.readSquareTag(square, end, bound, into, depth);
    const role = gloss ? "note" : label && LABELS.find(([pattern]) => pattern.test(label))?.[1];
    if (!role && !name) return undefined;
    this.pairs ??= pairsIn(this.buffer);
    const found = this.pairs.get(start);
    const partner = found && found[1] <= bound && depth < MAX_DEPTH ? found : undefined;
    if (name) return this.readTag(match, before, partner, into, depth);
    if (role && partner) into.push(asideOf(role, this.inner(end, partner[0], depth)));
    return partner?.[1];
  }

  private inner(from: number, to: number, depth: number): Part[] {
    const parts: Part[] = [];
    this.read(from, to, parts, depth + 1);
    return parts;
  }

  /** `[deletion]…[/deletion]`, as Zooniverse's volunteers type it. */
  private readSquareTag(name: string, from: number, bound: number, into: Part[], depth: number): number | undefined {
    const to = this.buffer.indexOf(`[/${name}]`, from);
    const end = to + name.length + 3;
    if (end > bound || depth >= MAX_DEPTH) return undefined;
    const kind = kindOfTag(name.toLowerCase());
    this.writeInner(isRole(kind) ? kind : undefined, this.inner(from, to, depth), into);
    return end;
  }

  private writeInner(role: Role | undefined, parts: Part[], into: Part[]): void {
    if (role && role !== "raised") into.push(asideOf(role, parts));
    else
      for (const part of parts) into.push(role && part.kind === "text" ? { ...part, text: asRaised(part.text) } : part);
  }

  private readTag(
    match: RegExpExecArray,
    before: string,
    partner: [number, number] | undefined,
    into: Part[],
    depth: number,
  ): number | undefined {
    const { slash, attributes, empty, name: written } = match.groups ?? {};
    const name = written.toLowerCase();
    const end = match.index + match[0].length;
    const write = (text: string): void => void (text && into.push({ kind: "text", text }));
    const isOwnLine = /(?:^|\n)$/.test(before) && /^\n?$/.test(this.buffer[end] ?? "");
    // Without a partner, <the> is a word that an editor supplied.
    if (
      !(
        slash ||
        attributes ||
        empty ||
        partner ||
        /^(p|[lpc]b|[bh]r|gap)$/.test(name) ||
        (isOwnLine && kindOfTag(name))
      )
    )
      return undefined;

    let kind = kindOfTag(name);
    // Corpora put <s> around every sentence, so it strikes words only in the middle of one.
    if (name === "s") kind = /[\p{L},] ?$/u.test(before) ? "struck" : "block";
    else if (name === "ref" && !attributes) kind = "note";
    else if (/super|["']sup["']/.test(attributes)) kind = "raised";
    else if (/strike|line-through/.test(attributes)) kind = "struck";
    const content = partner ? this.buffer.slice(end, partner[0]) : "";
    if (partner && isRole(kind)) {
      this.writeInner(kind, this.inner(end, partner[0], depth), into);
      if (kind === "struck" && /^\s.*\s$/s.test(content)) write(" ");
      return partner[1];
    }
    if (partner && name === "choice" && !content.replace(CHOICE_SIDE, "").trim()) {
      const sides = [...content.matchAll(CHOICE_SIDE)];
      const [text, modern] = [/orig|abbr|sic/, /reg|expan|corr/].map(
        (side) => sides.find(([, own]) => side.test(own))?.[2],
      );
      if (text && modern) into.push({ kind: "edited", text, modern });
      else write(text || modern || "");
      return partner[1];
    }

    const label = /\s(?:n|no|nr|num|number) ?= ?["'“”]?([^"'”]*)/.exec(attributes)?.[1];
    const inWord = /break ?= ?["']?no/.test(attributes);
    if (!slash && (kind === "page" || (name === "page" && label))) into.push({ kind: "page", label: label ?? "" });
    const touches = /\S$/.test(before) && /\S/.test(this.buffer[end] ?? "");
    if (inWord) write(SOFT_HYPHEN);
    else if (name === "gap") write(slash ? "" : "[…]");
    else if (touches && kind === "block") write("\n");
    else if (touches && (kind === undefined ? before.endsWith(">") : /margin/.test(attributes))) write(" ");
    if (partner && /margin/.test(attributes)) {
      this.read(end, partner[0], into, depth + 1);
      write(/\p{L}/u.test(this.buffer[partner[1]] ?? "") ? " " : "");
      return partner[1];
    }
    return end;
  }
}

function readInNote(parts: Part[], { ownPages }: TypedMarkupOptions): Part[] {
  const markup = new TypedMarkup({ ownPages });
  for (const part of parts) markup.add(part);
  return markup.drain(true);
}
