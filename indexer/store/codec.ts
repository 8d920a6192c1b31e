/** The packed formats of the index. Numbers are unsigned LEB128: seven bits a byte, the lowest first. */

/** Text is stored in blocks of this many positions; block n starts at position n × BLOCK. */
export const BLOCK = 1024;

/** The form at a position that holds no word: the end of a document or of a note. No phrase crosses one. */
export const BARRIER = 0;

/**
 * A position's `print` says how its word looked. The lowest bit is set for a capital inside a sentence.
 * The rest is AS_FORM, CAPITALISED, or FIRST_STRING plus the id of the string as printed.
 */
export const AS_FORM = 0;
export const CAPITALISED = 1;
export const FIRST_STRING = 2;

export const MAX_VARINT_BYTES = 5;

export interface Layout {
  prints: Uint32Array;
  /** The id of the string that stands before each position. */
  gaps: Uint32Array;
}

export function capitalise(form: string): string {
  return form.charAt(0).toUpperCase() + form.slice(1);
}

/** Writes a number, and returns where it ends. */
export function writeVarint(bytes: Uint8Array, offset: number, value: number): number {
  let at = offset;
  let rest = value;
  for (; rest > 127; rest >>>= 7) bytes[at++] = (rest & 127) | 128;
  bytes[at] = rest;
  return at + 1;
}

/** Runs of numbers, one after another. */
export function encodeNumbers(...runs: Uint32Array[]): Buffer {
  const bytes = Buffer.allocUnsafe(runs.reduce((sum, run) => sum + run.length, 0) * MAX_VARINT_BYTES);
  let length = 0;
  for (const run of runs) for (let i = 0; i < run.length; i++) length = writeVarint(bytes, length, run[i]);
  return bytes.subarray(0, length);
}

/** Reads numbers into `into` from `offset`, and returns where they end. */
export function decodeNumbers(bytes: Uint8Array, into: Uint32Array, offset = 0): number {
  let count = offset;
  for (let at = 0; at < bytes.length; ) {
    let byte = bytes[at++];
    let value = byte & 127;
    for (let shift = 7; byte > 127; shift += 7) {
      byte = bytes[at++];
      value |= (byte & 127) << shift;
    }
    into[count++] = value;
  }
  return count;
}

export function decodeForms(bytes: Uint8Array): Uint32Array {
  const forms = new Uint32Array(BLOCK);
  return forms.subarray(0, decodeNumbers(bytes, forms));
}

/** A block's layout is all its prints, then all its gaps. */
export function decodeLayout(bytes: Uint8Array): Layout {
  const values = new Uint32Array(2 * BLOCK);
  const length = decodeNumbers(bytes, values) / 2;
  return { prints: values.subarray(0, length), gaps: values.subarray(length, 2 * length) };
}

/** These values in an array of at least `length`, which grows by doubling. */
export function withCapacity(values: Uint32Array, length: number): Uint32Array {
  if (length <= values.length) return values;
  const larger = new Uint32Array(Math.max(length, values.length * 2));
  larger.set(values);
  return larger;
}
