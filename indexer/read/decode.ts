import { isAscii } from "node:buffer";
import {
  bomEncoding,
  checkEncoding,
  type Decoder,
  declaredCodePage,
  decoderFor,
  detectEncoding,
  detectUtf16,
  startsAsUtf8,
} from "./encoding.js";
import { bufferInput, CHUNK_BYTES, type Input, openInput } from "./input.js";
import { checkPiece, checkSize, LIMITS } from "./limits.js";
import type { ReadOptions } from "./source.js";

const SAMPLE_BYTES = 4 * CHUNK_BYTES;
/** A string of this length fits V8's young generation. Longer ones each cost fresh pages of memory. */
const PIECE_BYTES = 1 << 15;

function* inPieces(bytes: Buffer, decode: (piece: Buffer) => string): Generator<string> {
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield decode(bytes.subarray(at, at + PIECE_BYTES));
}

/** A byte-order mark leaves no doubt, so it wins even over the user: their folder may hold both kinds of file. */
function statedEncoding(head: Buffer, options: ReadOptions): string | undefined {
  const named = options.encoding === undefined ? undefined : checkEncoding(options.encoding);
  return bomEncoding(head) ?? named ?? detectUtf16(head);
}

/** ASCII reads the same in every encoding left to detect, so the choice waits for the first other byte. */
export async function* decodeChunks(chunks: AsyncIterable<Buffer>, options: ReadOptions): AsyncIterable<string> {
  let decoder: Decoder | undefined;
  let declared: string | undefined;
  let atStart = true;
  let buffered: Buffer[] = [];
  let bufferedBytes = 0;
  const write = (bytes: Buffer): string => (decoder as Decoder).write(bytes);
  function flush(): Iterable<string> {
    const sample = Buffer.concat(buffered);
    buffered = [];
    bufferedBytes = 0;
    const stated = atStart ? statedEncoding(sample, options) : undefined;
    if (atStart) declared = declaredCodePage(sample);
    atStart = false;
    if (!stated && isAscii(sample)) return inPieces(sample, (piece) => piece.toString("latin1"));
    decoder = decoderFor(stated ?? detectEncoding(sample, declared, options), options);
    // Stray bytes in UTF-8 are judged by the whole sample.
    return startsAsUtf8(sample) ? inPieces(sample, write) : [write(sample)];
  }
  for await (const chunk of chunks) {
    if (decoder) {
      yield* inPieces(chunk, write);
    } else {
      buffered.push(chunk);
      bufferedBytes += chunk.length;
      // If the first bytes beyond ASCII are in this last chunk, wait for one more, to have enough to judge by.
      const late = !isAscii(chunk) && buffered.slice(0, -1).every((earlier) => isAscii(earlier));
      if (bufferedBytes >= SAMPLE_BYTES && !late) yield* flush();
    }
  }
  if (!decoder) yield* flush();
  yield decoder?.end() ?? "";
}

function normaliseLineEnds(text: string): string {
  if (!/[\r\u0085\u2028\ufeff\0\cZ]/.test(text)) return text;
  return text.replace(/\r\r?\n|[\r\u0085\u2028]/g, "\n").replace(/[\ufeff\0\cZ]/g, "");
}

/** The text of `input` in pieces, with every line ending in "\n", and no byte-order mark or DOS end mark. */
export async function* decodeText(input: Input, options: ReadOptions): AsyncIterable<string> {
  let rest = "";
  for await (const piece of decodeChunks(input.chunks(), options)) {
    const text = rest + piece;
    // Half a line end, or half a surrogate pair, waits for its other half.
    const end = text.length - (/(\r\r?|[\ud800-\udbff])$/.exec(text.slice(-2))?.[0].length ?? 0);
    rest = text.slice(end);
    const whole = normaliseLineEnds(text.slice(0, end));
    if (whole) yield whole;
  }
  if (rest) yield normaliseLineEnds(rest);
}

/** The lines of `input`, a batch at a time. */
export async function* decodeLines(input: Input, options: ReadOptions): AsyncIterable<string[]> {
  let rest = "";
  for await (const text of decodeText(input, options)) {
    const lines = text.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    checkPiece(rest.length, "A line");
    yield lines;
  }
  if (rest) yield [rest];
}

/** The whole text of a small file, given its path or its bytes. Lines end in "\n". */
export async function decodeFile(path: string | Buffer, options: ReadOptions): Promise<string> {
  const input = typeof path === "string" ? await openInput(path) : bufferInput("input", path);
  checkSize(input.bytes, LIMITS.wholeFileBytes);
  let whole = "";
  for await (const text of decodeText(input, options)) whole += text;
  return whole;
}
