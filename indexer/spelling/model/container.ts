import { createHash } from "node:crypto";
import { deflateSync, inflateSync } from "node:zlib";
import { OlimError } from "../../errors.js";
import { defineLazily } from "./lazy.js";

/**
 * A model file is MAGIC, a 32-bit version, the SHA-256 of the rest, and zlib streams, each after its 32-bit length.
 * The first is a JSON text. The others are the arrays of whole numbers that it stands for by {"numbers": length}, in
 * order, and are unpacked only when they are used. Integers are little-endian.
 */
const MAGIC = Buffer.from("Olim model\r\n");
export const VERSION = 1;
const DIGEST_AT = MAGIC.length + 4;
const BODY_AT = DIGEST_AT + 32;
const MAX_STREAM_BYTES = 2 ** 30;

const digestOf = (bytes: Buffer): Buffer => createHash("sha256").update(bytes).digest();

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

/** Zigzag coding, then the lowest bytes of all the numbers, then the next, and so on: small numbers compress best so. */
function toBytePlanes(numbers: Int32Array): Buffer {
  const { length } = numbers;
  const bytes = Buffer.alloc(length * 4);
  for (let at = 0; at < length; at++) {
    const coded = (numbers[at] << 1) ^ (numbers[at] >> 31);
    for (let plane = 0; plane < 4; plane++) bytes[plane * length + at] = coded >>> (8 * plane);
  }
  return bytes;
}

function fromBytePlanes(bytes: Buffer): Int32Array {
  const length = bytes.length / 4;
  const numbers = new Int32Array(length);
  for (let at = 0; at < length; at++) {
    const coded =
      bytes[at] | (bytes[length + at] << 8) | (bytes[2 * length + at] << 16) | (bytes[3 * length + at] << 24);
    numbers[at] = (coded >>> 1) ^ -(coded & 1);
  }
  return numbers;
}

/** `content` is anything that JSON can hold, whose objects may have Int32Arrays for properties. */
export function encodeContainer(content: object): Buffer {
  const arrays: Buffer[] = [];
  const json = Buffer.from(
    JSON.stringify(content, (_, value) => {
      if (!(value instanceof Int32Array)) return value;
      arrays.push(toBytePlanes(value));
      return { numbers: value.length };
    }),
  );
  const body = Buffer.concat(
    [json, ...arrays].map((part) => deflateSync(part)).flatMap((stream) => [uint32(stream.length), stream]),
  );
  return Buffer.concat([MAGIC, uint32(VERSION), digestOf(body), body]);
}

/** The line end is left out: where a transfer has changed it, the file is a model, though a damaged one. */
export function beginsLikeModel(bytes: Buffer): boolean {
  return bytes.subarray(0, MAGIC.length - 2).equals(MAGIC.subarray(0, -2));
}

function streamsIn(body: Buffer): Buffer[] {
  const streams: Buffer[] = [];
  for (let at = 0; at < body.length; at += 4 + body.readUInt32LE(at))
    streams.push(body.subarray(at + 4, at + 4 + body.readUInt32LE(at)));
  return streams;
}

/** Puts the arrays in their places, taking their streams from the front of `streams`. */
function attachArrays(holder: object, streams: Buffer[], fileName: string): void {
  for (const [name, value] of Object.entries(holder)) {
    if (typeof value !== "object" || value === null || Array.isArray(value)) continue;
    if (!("numbers" in value)) {
      attachArrays(value, streams, fileName);
      continue;
    }
    const [stream, bytes] = [streams.shift(), 4 * value.numbers];
    if (!stream || !(bytes <= MAX_STREAM_BYTES)) throw damaged(fileName);
    defineLazily(holder, name, () => fromBytePlanes(unpacked(stream, bytes, fileName)));
  }
}

function unpacked(stream: Buffer, bytes: number, fileName: string): Buffer {
  try {
    // With room to spare, it comes in one piece and is not copied.
    const planes = inflateSync(stream, { maxOutputLength: bytes + 64, chunkSize: bytes + 64 });
    if (planes.length === bytes) return planes;
  } catch {
    // It is damaged either way.
  }
  throw damaged(fileName);
}

export function damaged(name: string): OlimError {
  return new OlimError("bad_model", `The model ${name} is damaged or cut short. Copy it again, or train it again.`);
}

/** `name` is for messages. The digest tells one model from another. */
export function decodeContainer(bytes: Buffer, name: string): { content: unknown; digest: string } {
  if (bytes.length === 0) throw new OlimError("bad_model", `The model ${name} is empty. Write it with olim train.`);
  if (!beginsLikeModel(bytes)) {
    throw new OlimError("bad_model", `${name} is not a model. Give --model a file that olim train wrote.`);
  }
  if (bytes.length < BODY_AT || !bytes.subarray(0, MAGIC.length).equals(MAGIC)) throw damaged(name);
  const version = bytes.readUInt32LE(MAGIC.length);
  if (version > VERSION) {
    throw new OlimError("bad_model", `The model ${name} has format ${version}, from a newer Olim. Update Olim.`);
  }
  const digest = digestOf(bytes.subarray(BODY_AT));
  if (version < 1 || !digest.equals(bytes.subarray(DIGEST_AT, BODY_AT))) throw damaged(name);
  try {
    const [json, ...arrays] = streamsIn(bytes.subarray(BODY_AT));
    const content = JSON.parse(inflateSync(json, { maxOutputLength: MAX_STREAM_BYTES }).toString());
    attachArrays(content, arrays, name);
    if (arrays.length > 0) throw damaged(name);
    return { content, digest: digest.toString("hex") };
  } catch {
    throw damaged(name);
  }
}
