import iconv from "iconv-lite";
import type { Metadata } from "../../text/document.js";
import type { ReadEvent } from "../documents.js";
import type { Input } from "../input.js";
import { checkDepth } from "../limits.js";
import { type RtfToken, rtfTokens } from "../office/rtf-tokens.js";
import { symbolText } from "../office/symbol-font.js";
import type { ReadOptions } from "../source.js";
import { type Role, type RunStyle, SOFT_HYPHEN, TextBuilder } from "../text-builder.js";

/** What a group inherits from the one around it. */
interface Group {
  destination: "text" | "skipped" | "fonts" | "properties" | "title";
  style: RunStyle;
  font: number;
  /** How many characters follow a `\u` for readers that lack Unicode. */
  fallbackLength: number;
}

const SKIPPED =
  /^(colortbl|stylesheet|listtable|pict|objdata|fldinst|pntext|listtext|xe|tc|sp|shprslt|nonshppict|nonesttables|a?ftn(sepc?|cn))$/;
/** Of the destinations that a reader may ignore, those that hold text. */
const WANTED = /^(footnote|annotation|shpinst|shp|shpgrp|do|ud)$/;
const ROLES: [RegExp, Role][] = [
  [/^(footnote|shptxt|dptxbxtext)$/, "note"],
  [/^(header|footer)[lrf]?$/, "furniture"],
  [/^annotation$/, "comment"],
];
const CHARACTERS = new Map(
  Object.entries({
    ...{
      "\\": "\\",
      "{": "{",
      "}": "}",
      "~": "\u00a0",
      "-": SOFT_HYPHEN,
      _: "-",
      emdash: "—",
      endash: "–",
      bullet: "•",
    },
    ...{ lquote: "‘", rquote: "’", ldblquote: "“", rdblquote: "”", tab: " ", cell: " ", nestcell: " " },
    ...{ emspace: " ", enspace: " ", qmspace: " " },
  }),
);
const CODE_PAGES: Record<string, string> = { mac: "macintosh", pc: "cp437", pca: "cp850" };
/** The code page of each `\fcharset`. */
const CHARSETS: Record<number, string> = {
  ...{ 77: "macintosh", 128: "cp932", 129: "cp949", 134: "cp936", 136: "cp950", 161: "cp1253", 162: "cp1254" },
  ...{ 163: "cp1258", 177: "cp1255", 178: "cp1256", 186: "cp1257", 204: "cp1251", 222: "cp874", 238: "cp1250" },
};
const SYMBOL_CHARSET = 2;

function styleAfter(style: RunStyle, word: string, value = 1): RunStyle {
  if (word === "plain") return {};
  if (word === "v") return { ...style, hidden: value !== 0 };
  if (/^(striked?|deleted)$/.test(word)) return { ...style, struck: value !== 0 };
  if (word === "super" || word === "up") return { ...style, raised: value !== 0 };
  return word === "sub" || word === "nosupersub" ? { ...style, raised: false } : style;
}

export async function* readRtf(input: Input, { warn }: ReadOptions): AsyncIterable<ReadEvent[]> {
  const out = new TextBuilder();
  const metadata: Metadata = {};
  const fonts = new Map<number, { charset: number; name: string }>();
  const outer: { group: Group; opensRole?: boolean }[] = [];
  let group: Group = { destination: "text", style: {}, font: 0, fallbackLength: 1 };
  let [codePage, defaultFont] = ["cp1252", 0];
  /** Waits for the next control word, since one character may take several `\'xx`. */
  let bytes = "";
  let toSkip = 0;
  let isOptional = false;
  let title = "";

  function write(text: string): void {
    if (group.destination === "title" && title.length < 1000) title += text;
    if (group.destination !== "text") return;
    out.style(group.style);
    out.text(text);
  }

  function flush(): void {
    if (!bytes) return;
    const font = fonts.get(group.font);
    if (group.destination === "fonts" && font) font.name = (font.name + bytes).trim().slice(0, 99);
    else if (font?.charset === SYMBOL_CHARSET)
      write([...bytes].map((byte) => symbolText(byte.charCodeAt(0), font.name)).join(""));
    else
      write(iconv.decode(Buffer.from(bytes, "latin1"), (CHARSETS[font?.charset ?? 0] ?? codePage) as iconv.Encoding));
    bytes = "";
  }

  function control(word: string, value: number | undefined): void {
    const isIgnored = isOptional && !WANTED.test(word);
    isOptional = word === "*";
    const role = group.destination === "text" && ROLES.find(([pattern]) => pattern.test(word))?.[1];
    const character = CHARACTERS.get(word);
    const opened = outer.at(-1);
    if (isIgnored || SKIPPED.test(word)) group.destination = "skipped";
    else if (role && opened && !opened.opensRole) {
      opened.opensRole = true;
      group.style = {};
      out.open(role);
    } else if (character) write(character);
    else if (word === "u") {
      const code = (value ?? 0) & 0xffff;
      write(code >> 8 === 0xf0 ? symbolText(code, fonts.get(group.font)?.name ?? "") : String.fromCharCode(code));
      toSkip = group.fallbackLength;
    } else if (/^(par|sect|page|line|row|\r|\n)$/.test(word)) {
      if (group.destination !== "text") return;
      out.style({});
      if (word === "line" || word === "row") out.line();
      else out.paragraph();
    } else setting(word, value);
  }

  function setting(word: string, value: number | undefined): void {
    if (word === "fonttbl") group.destination = "fonts";
    else if (word === "info") group.destination = "properties";
    else if (word === "title" && group.destination === "properties") group.destination = "title";
    // Its first group is for readers that lack Unicode, and the `\ud` after it says the same.
    else if (word === "upr" && group.destination === "text") group.destination = "properties";
    else if (word === "ud" && outer.at(-2)?.group.destination === "text") group.destination = "text";
    else if (word === "uc") group.fallbackLength = value ?? 1;
    else if (word === "deff") group.font = defaultFont = value ?? 0;
    else if (word === "f" || word === "plain") group.font = word === "f" ? (value ?? 0) : defaultFont;
    else if (word === "fcharset" && group.destination === "fonts")
      fonts.set(group.font, { charset: value ?? 0, name: "" });
    else if (word === "ansicpg" && iconv.encodingExists(`cp${value}`)) codePage = `cp${value}`;
    else if (word === "ansicpg" && value === 10000) codePage = CODE_PAGES.mac;
    else if (Object.hasOwn(CODE_PAGES, word)) codePage = CODE_PAGES[word];
    group.style = styleAfter(group.style, word, value);
  }

  function take(token: RtfToken): void {
    if (token.kind === "text") {
      if (group.destination !== "skipped" && outer.length > 0) bytes += token.bytes.slice(toSkip);
      toSkip = Math.max(0, toSkip - token.bytes.length);
      return;
    }
    flush();
    toSkip = 0;
    if (token.kind === "control") {
      if (group.destination !== "skipped") control(token.word, token.value);
    } else if (token.kind === "open") {
      checkDepth(outer.push({ group }));
      group = { ...group };
    } else {
      const closed = outer.pop();
      if (closed?.opensRole) out.close();
      group = closed?.group ?? group;
    }
  }

  out.document({ metadata });
  for await (const tokens of rtfTokens(input.chunks())) {
    for (const token of tokens) take(token);
    if (bytes.length > 1000) flush();
    yield out.drain();
  }
  flush();
  if (title.trim()) metadata.title = title.trim();
  if (outer.length > 0) warn("The RTF ends before its last group is closed. Check that the file is whole.");
  yield out.end();
}
