/** Binary formats, told by their first bytes. */

import { bomEncoding, detectUtf16 } from "./encoding.js";

/** Why a file is not read. It has `failed` if it may hold text, and is `skipped` if it cannot. */
export interface Refusal {
  list: "failed" | "skipped";
  message: string;
}

export const skipped = (message: string): Refusal => ({ list: "skipped", message });
export const failed = (message: string): Refusal => ({ list: "failed", message });

export const IMAGE = skipped("An image, not a text.");

/** Each pattern is for the first bytes in hexadecimal. */
const SIGNATURES: [RegExp, Refusal][] = [
  [/^(89504e47|ffd8ff|474946383[79]61|49492[ab]00|4d4d002[ab]|0000000c6a50|52494646.{8}57454250)/, IMAGE],
  [
    /^(.{8}6674797[0-9a-f]|4944330[234]|52494646.{8}(57415645|41564920)|4f67675300|664c614300)/,
    skipped("A picture, sound or film, not a text."),
  ],
  [/^53514c69746520666f726d6174203300/, skipped("An index or another database, not a text.")],
  [/^41542654464f524d/, failed("DjVu is not read. Export its text, or convert it to PDF.")],
  [
    /^(425a683.314159|fd377a585a00|377abcaf271c|526172211a07|28b52ffd)/,
    failed("Of archives, only zip, tar and gzip are read. Unpack it first."),
  ],
];

export function isZip(head: Buffer): boolean {
  return /^504b(0304|0506|0708)/.test(head.toString("hex", 0, 4));
}

export const isGzip = (head: Buffer): boolean => head.toString("hex", 0, 3) === "1f8b08";
export const isTar = (head: Buffer): boolean => /^7573746172(202000|003030)/.test(head.toString("hex", 257, 265));
export const isRtf = (head: Buffer): boolean => /^(\xef\xbb\xbf)?\s*\{\\rtf/.test(head.toString("latin1", 0, 20));
export const isCompoundFile = (head: Buffer): boolean => head.toString("hex", 0, 8) === "d0cf11e0a1b11ae1";

export function isPdf(head: Buffer): boolean {
  return /(^|\n|^\W+)%PDF-\d/.test(head.toString("latin1", 0, 1024));
}

export function refusalOf(head: Buffer): Refusal | undefined {
  const start = head.toString("hex", 0, 32);
  return SIGNATURES.find(([signature]) => signature.test(start))?.[1];
}

/** Text has hardly any control characters, while random bytes are a tenth made of them. */
export function isBinary(head: Buffer): boolean {
  if (bomEncoding(head) || detectUtf16(head)) return false;
  // Padding at the end, as a crash or an old disk leaves, does not count.
  const sample = head.subarray(0, Math.min(4096, head.findLastIndex((byte) => byte !== 0 && byte !== 26) + 1));
  const controls = sample.filter((byte) => byte < 9 || (byte > 13 && byte < 32)).length;
  return sample.length === 0 || controls > Math.max(2, sample.length / 25);
}
