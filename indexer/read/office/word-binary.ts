/** The structures of a Word 97-2003 file that hold its text, as [MS-DOC] describes them. */

import iconv from "iconv-lite";
import { OlimError } from "../../errors.js";
import { firstAtLeast } from "../../sorted.js";
import type { RunStyle } from "../text-builder.js";
import { locked } from "./compound-file.js";
import { Styles } from "./styles.js";
import { symbolText } from "./symbol-font.js";

const WORD_97 = 0xa5ec;
const FORMAT_PAGE_BYTES = 512;
const CHARACTER_STYLE = 2;
/** Where the file's header has the offset and the length of each table. */
const TABLES = {
  styles: 0xa2,
  footnoteRefs: 0xaa,
  footnotes: 0xb2,
  formats: 0xfa,
  pieces: 0x1a2,
  endnoteRefs: 0x20a,
  endnotes: 0x212,
};
/** The stories that make up the text, in order. The header has their lengths from 0x4C on. */
const STORIES = ["body", "footnotes", "headers", "macros", "comments", "endnotes", "boxes"] as const;

export type Range = [start: number, end: number];

export interface Run {
  /** In characters from the start of the body. */
  start: number;
  text: string;
  style: RunStyle;
}

export interface WordBinary {
  /** In order, with no gaps. */
  runs: Run[];
  stories: Record<(typeof STORIES)[number], Range>;
  /** The text of each footnote and endnote, by the place of its reference. */
  notes: Map<number, Range>;
}

interface Format {
  /** Offsets in the document stream. */
  start: number;
  end: number;
  style: RunStyle;
  symbol?: string;
}

/** A PLC: n + 1 positions, and then n records of `size` bytes. */
function plcOf(table: Buffer, size: number): { start: number; end: number; record: Buffer }[] {
  const count = Math.max(0, Math.floor((table.length - 4) / (4 + size)));
  return Array.from({ length: count }, (_, at) => ({
    start: table.readUInt32LE(4 * at),
    end: table.readUInt32LE(4 * at + 4),
    record: table.subarray(4 * (count + 1) + size * at),
  }));
}

/** Reads a list of SPRMs: each is a code, whose top bits give the size of the operand that follows it. */
function formatOf(list: Buffer, styles: Styles): Pick<Format, "style" | "symbol"> {
  const format: Pick<Format, "style" | "symbol"> = { style: {} };
  for (let at = 0; at + 2 < list.length; ) {
    const [code, operand] = [list.readUInt16LE(at), list[at + 2]];
    const isOn = (operand & 1) === 1;
    if (code === 0x0800 || code === 0x0837 || code === 0x2a53) format.style.struck ||= isOn;
    else if (code === 0x083c) format.style.hidden = isOn;
    else if (code === 0x4a30) format.style = { ...styles.get(String(list.readUInt16LE(at + 2))), ...format.style };
    else if (code === 0x2a48) format.style.raised ||= operand === 1;
    else if (code === 0x4845) format.style.raised ||= list.readInt16LE(at + 2) >= 4;
    else if (code === 0x6a09) format.symbol = symbolText(list.readUInt16LE(at + 4), "Symbol");
    at += 2 + [1, 1, 2, 4, 2, 2, operand + 1, 3][code >> 13];
  }
  return format;
}

/** The character styles, by their numbers. Each has a fixed part, a name, and a list of SPRMs. */
function stylesOf(sheet: Buffer): Styles {
  const styles = new Styles();
  const fixedBytes = sheet.readUInt16LE(4);
  for (let at = 2 + sheet.readUInt16LE(0), number = 0; at + 2 <= sheet.length && number < 4096; number++) {
    const style = sheet.subarray(at + 2, at + 2 + sheet.readUInt16LE(at));
    at += 2 + style.length;
    if (style.length <= fixedBytes || (style[2] & 15) !== CHARACTER_STYLE) continue;
    const list = style.subarray(fixedBytes + 2 * style.readUInt16LE(fixedBytes) + 6);
    styles.declare(String(number), formatOf(list, styles).style, String(style.readUInt16LE(2) >> 4));
  }
  return styles;
}

/** Only the runs whose formatting bears on the text, in order. */
function formatsOf(document: Buffer, table: Buffer, styles: Styles): Format[] {
  const pages = new Set(plcOf(table, 4).map(({ record }) => record.readUInt32LE(0) & 0x3fffff));
  return [...pages]
    .flatMap((number) => {
      const page = document.subarray(number * FORMAT_PAGE_BYTES, (number + 1) * FORMAT_PAGE_BYTES);
      return plcOf(page.subarray(0, 4 + 5 * page.readUInt8(FORMAT_PAGE_BYTES - 1)), 1).map(({ start, end, record }) => {
        const at = 2 * record[0];
        return { start, end, ...formatOf(page.subarray(at + 1, at && at + 1 + page[at]), styles) };
      });
    })
    .filter(({ style, symbol }) => symbol !== undefined || Object.values(style).some(Boolean))
    .sort((a, b) => a.start - b.start);
}

function runsOf(document: Buffer, clx: Buffer, formats: Format[]): Run[] {
  let offset = 0;
  while (clx[offset] === 1) offset += 3 + clx.readUInt16LE(offset + 1);
  const ends = formats.map(({ end }) => end);
  const runs: Run[] = [];
  let length = 0;
  for (const piece of plcOf(clx.subarray(offset + 5, offset + 5 + clx.readUInt32LE(offset + 1)), 8)) {
    const pointer = piece.record.readUInt32LE(2);
    const width = pointer & 0x40000000 ? 1 : 2;
    const first = width === 1 ? (pointer & 0x3fffffff) / 2 : pointer;
    const last = first + (piece.end - piece.start) * width;
    length += Math.abs(last - first);
    if (last > document.length || length > 2 * document.length) throw new Error("its text lies outside it");
    for (let at = first; at < last; ) {
      const format = formats[firstAtLeast(ends, at + 1)];
      const own = format?.start <= at && format.end > at ? format : undefined;
      const end = Math.min(last, own?.end ?? (format?.start > at ? format.start : last));
      const text = iconv.decode(document.subarray(at, end), width === 1 ? "cp1252" : "utf16le", { stripBOM: false });
      // A symbol stands in the text as "(".
      const shown = own?.symbol ? text.replaceAll("(", own.symbol) : text;
      runs.push({ start: piece.start + (at - first) / width, text: shown, style: own?.style ?? {} });
      at = end;
    }
  }
  return runs;
}

export function parseWordBinary(streams: Map<string, Buffer>): WordBinary {
  const document = streams.get("worddocument") as Buffer;
  if (document.readUInt16LE(0) !== WORD_97) {
    throw new OlimError(
      "bad_file",
      "It is from Word 95 or earlier. Open it in Word or LibreOffice, and save it as .docx.",
    );
  }
  const flags = document.readUInt16LE(0x0a);
  if (flags & 0x100) throw locked();
  const tables = streams.get(flags & 0x200 ? "1table" : "0table") as Buffer;
  function table(name: keyof typeof TABLES): Buffer {
    const start = document.readUInt32LE(TABLES[name]);
    return tables.subarray(start, start + document.readUInt32LE(TABLES[name] + 4));
  }

  const stories = {} as WordBinary["stories"];
  let end = 0;
  for (const [at, story] of STORIES.entries()) {
    stories[story] = [end, end + document.readUInt32LE(0x4c + 4 * at)];
    end = stories[story][1];
  }
  const notes = new Map<number, Range>();
  for (const kind of ["footnote", "endnote"] as const) {
    const texts = plcOf(table(`${kind}s`), 0);
    const [base] = stories[`${kind}s`];
    if (texts.some(({ start, end }, at) => end < start && at < texts.length - 1)) throw new Error("its notes overlap");
    for (const [at, { start }] of plcOf(table(`${kind}Refs`), 2).entries()) {
      notes.set(start, [base + texts[at].start, base + texts[at].end]);
    }
  }
  return {
    runs: runsOf(document, table("pieces"), formatsOf(document, table("formats"), stylesOf(table("styles")))),
    stories,
    notes,
  };
}
