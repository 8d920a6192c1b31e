import { isAscii, isUtf8, transcode } from "node:buffer";
import iconv from "iconv-lite";
import { OlimError } from "../errors.js";
import { charactersOf, guessCodePage } from "./code-page.js";
import type { ReadOptions } from "./source.js";

export interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

const BYTE_ORDER_MARKS: [string, string][] = [
  ["efbbbf", "utf-8"],
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];

/** Files that say Latin-1 are nearly always Windows-1252, which only adds to it. */
const ALIASES: [RegExp, string][] = [
  [/^(utf8|utf8sig|utf8bom)$/, "utf-8"],
  [/^(iso88591|latin1|ansi|windows)$/, "windows-1252"],
  [/^(mac|macroman|xmacroman)$/, "macintosh"],
  [/^(macce|xmacce|maclatin2|maccentraleurope)$/, "maccenteuro"],
];

/** In a string of one character a byte: a run of well-formed UTF-8 beyond ASCII, or else one stray byte. */
const UTF8_OR_STRAY = /((?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+)|[\x80-\xff]/g;

function knownEncoding(name: string): string | undefined {
  const key = name.toLowerCase().replace(/[^a-z0-9]/g, "");
  const alias = ALIASES.find(([pattern]) => pattern.test(key));
  if (alias) return alias[1];
  return !/^(hex|base64|binary)$/.test(key) && iconv.encodingExists(key) ? name.toLowerCase() : undefined;
}

/** The encoding that the user named, or an error. */
export function checkEncoding(name: string): string {
  const known = knownEncoding(name);
  if (known) return known;
  throw new OlimError("bad_option", `Unknown encoding "${name}". Try utf-8, utf-16, windows-1252 or macintosh.`);
}

export function bomEncoding(head: Buffer): string | undefined {
  const start = head.toString("hex", 0, 4);
  return BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
}

/** UTF-16 with no mark: in an alphabet, every other byte is nearly always below 6. */
export function detectUtf16(head: Buffer): string | undefined {
  const pairs = Math.min(head.length, 4096) >> 1;
  const low = [0, 0];
  for (let at = 0; at < pairs * 2; at++) if (head[at] < 6) low[at & 1]++;
  if (low[1] > pairs * 0.7 && low[0] < pairs * 0.2) return "utf-16le";
  if (low[0] > pairs * 0.7 && low[1] < pairs * 0.2) return "utf-16be";
  return undefined;
}

/** The code page that an XML declaration, an HTML `meta` or Project Gutenberg's notice names. Unicode is told from the bytes instead. */
export function declaredCodePage(head: Buffer): string | undefined {
  const start = head.toString("latin1", 0, 2048);
  const declaration = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)|<meta[^>]*charset\s*=\s*["']?([\w.:-]+)/i;
  const match = /^\s*</.test(start) ? declaration.exec(start) : /^Character set encoding: ([\w-]+)/m.exec(start);
  const name = match?.[1] ?? match?.[2];
  return name && !/utf|ucs|ascii/i.test(name) ? knownEncoding(name) : undefined;
}

/** The length of `bytes` without a UTF-8 sequence that is cut off at its end. */
function completeUtf8Length(bytes: Buffer): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) break;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

export function startsAsUtf8(sample: Buffer): boolean {
  return isUtf8(sample.subarray(0, completeUtf8Length(sample)));
}

/** Files pasted together hold both UTF-8 and a code page, so stray bytes are read too. */
function utf8Decoder(options: ReadOptions): Decoder {
  let rest: Buffer = Buffer.alloc(0);
  let strays: string | undefined;
  function decode(bytes: Buffer): string {
    if (isAscii(bytes)) return bytes.toString("latin1");
    // By way of UTF-16 it is several times quicker than toString("utf8").
    if (isUtf8(bytes)) return transcode(bytes, "utf8", "utf16le").toString("utf16le");
    const raw = bytes.toString("latin1");
    if (!strays) {
      const onlyStrays = raw.replace(UTF8_OR_STRAY, (found, run) => (run ? "e" : found));
      const codePage = guessCodePage(Buffer.from(onlyStrays, "latin1"), options.alphabet);
      options.warn(`Some bytes are not UTF-8, and were read as ${codePage}. Check the accented letters.`);
      strays = charactersOf(codePage);
    }
    const characters = strays;
    return raw.replace(UTF8_OR_STRAY, (found, run) =>
      run ? Buffer.from(run, "latin1").toString("utf8") : characters[found.charCodeAt(0)],
    );
  }
  return {
    write(chunk) {
      const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
      const length = completeUtf8Length(bytes);
      rest = bytes.subarray(length);
      return decode(bytes.subarray(0, length));
    },
    end: () => decode(rest),
  };
}

export function decoderFor(encoding: string, options: ReadOptions): Decoder {
  return encoding === "utf-8" ? utf8Decoder(options) : iconv.getDecoder(encoding as iconv.Encoding);
}

/** Tells UTF-8 from a code page, given a sample that is not all ASCII. */
export function detectEncoding(sample: Buffer, declared: string | undefined, options: ReadOptions): string {
  let sequences = 0;
  let strays = 0;
  const whole = sample.subarray(0, completeUtf8Length(sample));
  if (whole.length === sample.length && isUtf8(whole)) return "utf-8";
  for (const [, run] of whole.toString("latin1").matchAll(UTF8_OR_STRAY)) {
    if (run) sequences++;
    else strays++;
  }
  // A code page makes a well-formed sequence by chance now and then.
  if (sequences > strays || (!declared && sequences >= 5 && sequences * 10 > strays)) return "utf-8";
  if (declared) return declared;
  const guess = guessCodePage(sample, options.alphabet);
  options.warn(`Not UTF-8, so read as ${guess}. If accented letters look wrong, name the encoding with --encoding.`);
  return guess;
}
