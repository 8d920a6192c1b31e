import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { messageOf, OlimError } from "../../errors.js";
import type { ResolvedSource } from "../spec.js";

export function readBytes(file: string): Buffer {
  try {
    const bytes = readFileSync(file);
    return file.endsWith(".gz") ? gunzipSync(bytes) : bytes;
  } catch (error) {
    throw new OlimError("missing_lexicon", `Cannot read ${file} (${messageOf(error)}). Put a readable copy there.`);
  }
}

/** A source's text, with its `repair` table applied and its `skipLines` blank. */
export async function readText({ file, encoding, repair, skipLines }: ResolvedSource): Promise<string> {
  const text = withRepairs(await decode(readBytes(file), file, encoding), repair);
  return skipLines ? text.replace(/^.+$/gm, (line) => (skipLines.test(line) ? "" : line)) : text;
}

export function withRepairs(text: string, repair: Record<string, string> = {}): string {
  return Object.entries(repair).reduce((mended, [wrong, right]) => mended.split(wrong).join(right), text);
}

async function decode(bytes: Buffer, file: string, encoding: string | undefined): Promise<string> {
  if (encoding === undefined && bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString("utf16le", 2);
  if (encoding === undefined && !isUtf8(bytes)) {
    throw new OlimError("bad_pack", `${file} is not in UTF-8. Save it as UTF-8, or give the source an "encoding".`);
  }
  if (encoding === undefined || /^utf-?8$/i.test(encoding)) return bytes.toString().replace(/^\uFEFF/, "");
  const { default: iconv } = await import("iconv-lite");
  if (iconv.encodingExists(encoding)) return iconv.decode(bytes, encoding);
  throw new OlimError("bad_pack", `The encoding "${encoding}" of ${file} is unknown. Convert the file to UTF-8.`);
}

export function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

/** The lines that are neither blank nor comments, with their numbers. */
export function* dataLines(text: string): Generator<[line: string, number: number]> {
  for (const [index, line] of linesOf(text).entries()) {
    if (!/^\s*(#|$)/.test(line)) yield [line.trim(), index + 1];
  }
}

/** Dictionaries also list numbers, phrases and markers, none of which a single form can be read as. */
export function isOneWord(written: string): boolean {
  return /\p{L}/u.test(written) && !/[\s\d_]/.test(written);
}

export function isWanted(written: string, source: ResolvedSource): boolean {
  return isOneWord(written) && !source.skip?.test(written);
}
