/** PDF.js unpacks a stream whole, however large it turns out, so the streams are measured before it sees them. */
import { brotliDecompressSync, constants, inflateRawSync } from "node:zlib";
import { OlimError, systemCode } from "../../errors.js";
import { type InflationBudget, spend } from "../archive/inflation.js";
import { formatBytes, LIMITS } from "../limits.js";

const MAX_DICTIONARY_BYTES = 1 << 16;
const LIMIT = LIMITS.pdfStreamBytes;
const [LZW_CLEAR, LZW_END, LZW_CODES] = [256, 257, 4096];

class TooLarge extends Error {}

/** Collects a decoder's output, up to the limit. */
class Output {
  bytes = Buffer.allocUnsafe(1 << 12);
  length = 0;

  /** Makes room for `count` more bytes, and returns where they begin. */
  extend(count: number): number {
    this.length += count;
    if (this.length > LIMIT) throw new TooLarge();
    if (this.length > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * this.length);
    return this.length - count;
  }
}

function ascii85(data: Buffer): Buffer {
  const digits = data
    .toString("latin1")
    .replace(/~.*|\s/gs, "")
    .replaceAll("z", "!!!!!");
  const bytes = Buffer.allocUnsafe(4 * Math.ceil(digits.length / 5));
  for (let group = 0; 5 * group < digits.length; group++) {
    let value = 0;
    for (let at = 5 * group; at < 5 * group + 5; at++)
      value = 85 * value + (at < digits.length ? digits.charCodeAt(at) - 33 : 84);
    bytes.writeUInt32BE(value >>> 0, 4 * group);
  }
  return bytes;
}

function runLength(data: Buffer): Buffer {
  const out = new Output();
  for (let at = 0; at < data.length && data[at] !== 128; ) {
    const code = data[at++];
    const start = out.extend(code < 128 ? code + 1 : 257 - code);
    if (code < 128) at += data.copy(out.bytes, start, at, at + code + 1);
    else out.bytes.fill(data[at++] ?? 0, start, out.length);
  }
  return out.bytes.subarray(0, out.length);
}

/** Each entry of the table is a range of the output so far. */
function lzw(data: Buffer, earlyChange: number): Buffer {
  const out = new Output();
  const [starts, lengths] = [new Uint32Array(LZW_CODES), new Uint32Array(LZW_CODES)];
  let [next, bits, held, at] = [LZW_END + 1, 0, 0, 0];
  for (;;) {
    const width = Math.min(12, 32 - Math.clz32(next - 1 + earlyChange));
    for (; bits < width && at < data.length; bits += 8) held = (held << 8) | data[at++];
    bits -= width;
    const code = (held >>> bits) & ((1 << width) - 1);
    if (bits < 0 || code === LZW_END || code >= next) return out.bytes.subarray(0, out.length);
    if (code === LZW_CLEAR) {
      next = LZW_END + 1;
      continue;
    }
    const length = code < LZW_CLEAR ? 1 : lengths[code];
    const start = out.extend(length);
    for (let i = 0; i < length; i++) out.bytes[start + i] = code < LZW_CLEAR ? code : out.bytes[starts[code] + i];
    if (next < LZW_CODES) [starts[next], lengths[next++]] = [start, length + 1];
  }
}

const FILTERS: [RegExp, (data: Buffer, dictionary: string) => Buffer][] = [
  // Past its header and without its checksum, which PDF.js does not insist on either.
  [/^Fl/, (data) => inflateRawSync(data.subarray(2), { maxOutputLength: LIMIT, finishFlush: constants.Z_SYNC_FLUSH })],
  [/^Brotli/, (data) => brotliDecompressSync(data, { maxOutputLength: LIMIT })],
  [/^LZW/, (data, dictionary) => lzw(data, /\/EarlyChange\s+0/.test(dictionary) ? 0 : 1)],
  [/^R(L|unLength)/, runLength],
  [/^A(SCII)?85/, ascii85],
  [/^A(Hx|SCIIHex)/, (data) => Buffer.from(data.toString("latin1").replace(/\s/g, ""), "hex")],
];

/** The most bytes that any of a stream's filters gives. */
function unpackedSize(packed: Buffer, dictionary: string): number {
  // A list that is kept in another object is nearly always Flate alone.
  const names = /\/Filter\s*(\[[^\]]*|\/\w+)/.exec(dictionary)?.[1].match(/[A-Z]\w+/g) ?? ["Fl"];
  let [data, most] = [packed, 0];
  try {
    for (const name of names) {
      data = FILTERS.find(([pattern]) => pattern.test(name))?.[1](data, dictionary) ?? Buffer.alloc(0);
      most = Math.max(most, data.length);
    }
  } catch (error) {
    if (error instanceof TooLarge || systemCode(error) === "ERR_BUFFER_TOO_LARGE") {
      const cause = `A page or font of the PDF unpacks to more than the limit of ${formatBytes(LIMIT)}`;
      throw new OlimError("over_limit", `${cause}. If you trust it, save its text and index that.`);
    }
    // A damaged stream is for PDF.js to mend or report.
  }
  return most;
}

/** Throws if a PDF unpacks to too much. Images and attachments do not count, as they are never unpacked. */
export function checkInflation(pdf: Buffer, budget: InflationBudget): void {
  for (let from = 0, at = pdf.indexOf("stream"); at >= 0; at = pdf.indexOf("stream", Math.max(from, at + 1))) {
    if (!/>>\s*$/.test(pdf.toString("latin1", Math.max(0, at - 32), at))) continue;
    const before = pdf.toString("latin1", Math.max(from, at - MAX_DICTIONARY_BYTES), at);
    const dictionary = before.slice(Math.max(0, before.lastIndexOf(" obj")));
    const start = at + (/^stream[ \t]*\r?\n?/.exec(pdf.toString("latin1", at, at + 16))?.[0].length ?? 0);
    const end = pdf.indexOf("endstream", start);
    from = end < 0 ? pdf.length : end + "endstream".length;
    if (!/\/Subtype\s*\/Image\b|\/Type\s*\/EmbeddedFile\b/.test(dictionary))
      spend(budget, unpackedSize(pdf.subarray(start, from), dictionary));
  }
}
