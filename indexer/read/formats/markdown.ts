import { decodeHTMLStrict } from "entities/decode";
import type { Metadata } from "../../text/document.js";
import { decodeLines } from "../decode.js";
import type { ReadEvent } from "../documents.js";
import type { Input } from "../input.js";
import type { ReadOptions } from "../source.js";
import { metadataFrom } from "../table/columns.js";
import { TextBuilder } from "../text-builder.js";

// Marks are stripped line by line, not rendered: a renderer hides the <editor's> and [editor's]: brackets of a
// transcription, and runs its lines together. Every repetition is bounded, so that no line can take long.
const FENCE = /^ {0,3}(```|~~~)/;
const RULE = /^[ |:]{0,20}[-=*_][-=*_ |:]{2,}$/;
const LINK_TARGET = /^ {0,3}\[[^\]^]{1,200}\]: +<?(https?:|[./#])\S*( +["'(].*)?$/;
const FOOTNOTE = /^\[\^[^\]]{1,50}\]: */;
const HEADING = /^ {0,3}(#{1,6}) +/;
const LINE_START = /^(?: {0,8}>){0,20} {0,20}(?:[-*+] +)?/;
const ESCAPE = /\\([!-/:-@[-`{-~])/g;
const INLINE: [RegExp, string][] = [
  [/!\[[^\][]{0,500}\]\([^()]{0,2000}\)|\[\^[^\][]{1,50}\]|<!--.{0,2000}?-->/g, ""],
  [/~~([^~]{1,500})~~/g, "<del>$1</del>"],
  [/<(\/?)s>/g, "<$1del>"],
  [/\[([^\][]{1,500})\]\((?:[^\s()]|\([^\s()]{0,100}\)){1,2000}(?: "[^"]{0,500}")?\)/g, "$1"],
  [/<\/?(?:br|p|div|td|th|tr|li|table|center|hr)\b[^<>]{0,500}>/gi, " "],
  [/<\/?(?:i|b|u|em|strong|sub|span|small|ins|mark|a|img)(?: [^<>=]{1,30}=[^<>]{0,500})?\/?>/gi, ""],
  [/(?<=\d)\*(?=\d)/g, "&#42;"],
  [/(?<!\*)\*{1,3}(?=[^\s*])|(?<=[^\s*])\*{1,3}(?!\*)|`+/g, ""],
  [/(?<![\p{L}\p{N}_])_{1,3}(?=[^\s_])|(?<=[^\s_])_{1,3}(?![\p{L}\p{N}_])/gu, ""],
  [/\^([\p{L}\d]{1,5})\^/gu, "<sup>$1</sup>"],
  [/\^\[([^\][]{1,2000})\]/g, "[Note: $1]"],
  [/\\$/, ""],
];

function stripMarkup(line: string): string {
  // Escaped punctuation becomes a character reference, so that stripping the markup leaves it alone.
  const escaped = line.replace(ESCAPE, (_, mark) => `&#${mark.charCodeAt(0)};`);
  const cells = escaped.startsWith("|") ? escaped.replaceAll("|", " ") : escaped;
  return decodeHTMLStrict(INLINE.reduce((text, [mark, kept]) => text.replace(mark, kept), cells));
}

/** The YAML block at the top, if there is one: its simple values, and how many lines it takes. */
function frontMatter(lines: string[]): { metadata: Metadata; length: number } {
  const end = lines[0]?.trim() === "---" ? lines.findIndex((line, at) => at > 0 && /^(---|\.\.\.)\s*$/.test(line)) : -1;
  const block = lines.slice(1, Math.max(end, 0));
  if (!block.some((line) => line.includes(":")) || !block.every((line) => /^([\p{L}\d_ -]+:|[\s#-]|$)/u.test(line))) {
    return { metadata: {}, length: 0 };
  }
  const values: [string, string][] = [];
  for (const line of block) {
    const [, name, written = line.replace(/^\s*- /, "")] = /^(\p{L}[^:]*):(.*)/u.exec(line) ?? [];
    const value = written.trim().replace(/^(["'])(.*)\1$|^[>|]-?$|^#.*/, "$2");
    const last = values.at(-1);
    if (name) values.push([name, value]);
    else if (last && value) last[1] += last[1] ? `${/^\s*- /.test(line) ? ";" : ""} ${value}` : value;
  }
  return { metadata: metadataFrom(values), length: end + 1 };
}

export async function* readMarkdown(input: Input, options: ReadOptions): AsyncIterable<ReadEvent[]> {
  const out = new TextBuilder();
  let metadata: Metadata | undefined;
  let fenced = false;

  function write(line: string, described: Metadata): void {
    const heading = HEADING.exec(line);
    if (FENCE.test(line)) fenced = !fenced;
    else if (fenced) out.text(line);
    else if (!line.trim() || RULE.test(line) || LINK_TARGET.test(line)) out.paragraph();
    else if (FOOTNOTE.test(line))
      out.add({ kind: "note", parts: [{ kind: "text", text: stripMarkup(line.replace(FOOTNOTE, "")) }] });
    else if (heading) {
      const text = stripMarkup(line.slice(heading[0].length).replace(/ #{1,6} ?$/, "")).trim();
      if (heading[1] === "#" && text) described.title ??= text;
      out.paragraph();
      out.text(text);
      out.paragraph();
    } else out.text(stripMarkup(line.replace(LINE_START, "")));
    out.line();
  }

  for await (const lines of decodeLines(input, options)) {
    if (!metadata) {
      const front = frontMatter(lines);
      metadata = front.metadata;
      lines.splice(0, front.length);
      out.document({ metadata });
    }
    for (const line of lines) write(line, metadata);
    yield out.drain();
  }
}
