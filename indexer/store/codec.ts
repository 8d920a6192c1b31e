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

export interface Layout {
  prints: Uint32Array;
  /** The id of the string that stands before each position. */
  gaps: Uint32Array;
}

export function capitalise(form: string): string {
  return form.charAt(0).toUpperCase() + form.slice(1);
}

function put(bytes: Uint8Array, offset: number, value: number): number {
  let at = offset;
  let rest = value;
  for (; rest > 127; rest >>>= 7) bytes[at++] = (rest & 127) | 128;
  bytes[at] = rest;
  return at + 1;
}

function unpack(bytes: Uint8Array, into: Uint32Array, offset: number, cumulative: boolean): number {
  let count = offset;
  let previous = 0;
  for (let at = 0; at < bytes.length; ) {
    let byte = bytes[at++];
    let value = byte & 127;
    for (let shift = 7; byte > 127; shift += 7) {
      byte = bytes[at++];
      value |= (byte & 127) << shift;
    }
    if (cumulative) value = previous = (previous + value) | 0;
    into[count++] = value;
  }
  return count;
}

/** Rising positions, each as its distance from the one before. */
export function encodePositions(positions: ArrayLike<number>): Buffer {
  const bytes = Buffer.allocUnsafe(positions.length * 5);
  let length = 0;
  for (let i = 0; i < positions.length; i++) length = put(bytes, length, positions[i] - (i > 0 ? positions[i - 1] : 0));
  return bytes.subarray(0, length);
}

/** Writes the positions into `into` from `offset`, and returns where they end. */
export function decodePositions(bytes: Uint8Array, into: Uint32Array, offset = 0): number {
  return unpack(bytes, into, offset, true);
}

/** All the prints, then all the gaps. */
export function encodeLayout({ prints, gaps }: Layout): Buffer {
  const bytes = Buffer.allocUnsafe(prints.length * 10);
  let length = 0;
  for (const values of [prints, gaps]) for (let i = 0; i < values.length; i++) length = put(bytes, length, values[i]);
  return bytes.subarray(0, length);
}

export function decodeLayout(bytes: Uint8Array): Layout {
  const values = new Uint32Array(2 * BLOCK);
  const length = unpack(bytes, values, 0, false) / 2;
  return { prints: values.subarray(0, length), gaps: values.subarray(length, 2 * length) };
}

/** Form ids are four bytes each, little-endian, so that any one can be read without the others. */
export function encodeForms(forms: Uint32Array): Buffer {
  return Buffer.from(forms.buffer, forms.byteOffset, forms.byteLength);
}

export function decodeForms(bytes: Uint8Array): Uint32Array {
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
  return new Uint32Array(aligned.buffer, aligned.byteOffset, aligned.length / 4);
}
