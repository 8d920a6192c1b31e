/**
 * Voikko's VFST file: a 16-byte header, a 16-bit count of symbols, the symbols ended by NUL, padding to 8 bytes, and
 * the arcs. An arc is a 16-bit input, a 16-bit output, a 24-bit target and an 8-bit count of the state's further arcs.
 * A count of 255 means that the true count fills the next 8 bytes. A state is the index of its first arc.
 */
import { endianness } from "node:os";

const MAGIC = "6e3a0100fa510300";
const WEIGHTED_AT = 8;
const HEADER_BYTES = 16;
const COUNT_OVERFLOW = 255;

export const FINAL_INPUT = 0xffff;

export interface Transducer {
  /** Symbol 0 is empty. Flag diacritics look like @P.NAME.VALUE@ and tags like [Ln]; the rest are letters. */
  symbols: string[];
  /** Two numbers an arc. */
  cells: Uint32Array;
}

/** Throws a plain error, which says what is wrong, unless the bytes are a whole unweighted transducer. */
export function readTransducer(bytes: Buffer): Transducer {
  if (bytes.length < HEADER_BYTES + 2 || bytes.toString("hex", 0, 8) !== MAGIC) throw new Error("not a VFST file");
  if (bytes[WEIGHTED_AT] !== 0) throw new Error("a weighted transducer");
  const symbols: string[] = [];
  let offset = HEADER_BYTES + 2;
  for (let left = bytes.readUInt16LE(HEADER_BYTES); left > 0; left--) {
    const end = bytes.indexOf(0, offset);
    if (end < 0) throw new Error("cut short");
    symbols.push(bytes.toString("utf8", offset, end));
    offset = end + 1;
  }
  const arcs = bytes.subarray(8 * Math.ceil(offset / 8));
  if (arcs.length === 0 || arcs.length % 8 !== 0) throw new Error("cut short");
  const cells = new Uint32Array(arcs.length / 4);
  const cellBytes = Buffer.from(cells.buffer);
  arcs.copy(cellBytes);
  if (endianness() === "BE") cellBytes.swap32();
  checkArcs(cells, symbols.length);
  return { symbols, cells };
}

function checkArcs(cells: Uint32Array, symbolCount: number): void {
  const arcCount = cells.length / 2;
  for (let state = 0; state < arcCount; state = endOfArcs(cells, state)) {
    const end = endOfArcs(cells, state);
    if (!(end <= arcCount)) throw new Error("cut short");
    for (let arc = state; arc < end; arc = nextArc(cells, state, arc)) {
      if (inputOf(cells, arc) === FINAL_INPUT) continue;
      if (targetOf(cells, arc) >= arcCount) throw new Error("cut short");
      if (inputOf(cells, arc) >= symbolCount || outputOf(cells, arc) >= symbolCount) throw new Error("damaged");
    }
  }
}

export function inputOf(cells: Uint32Array, arc: number): number {
  return cells[2 * arc] & 0xffff;
}

export function outputOf(cells: Uint32Array, arc: number): number {
  return cells[2 * arc] >>> 16;
}

export function targetOf(cells: Uint32Array, arc: number): number {
  return cells[2 * arc + 1] & 0xffffff;
}

export function endOfArcs(cells: Uint32Array, state: number): number {
  const further = cells[2 * state + 1] >>> 24;
  return further === COUNT_OVERFLOW ? state + 2 + cells[2 * state + 2] : state + 1 + further;
}

export function nextArc(cells: Uint32Array, state: number, arc: number): number {
  return arc === state && cells[2 * state + 1] >>> 24 === COUNT_OVERFLOW ? arc + 2 : arc + 1;
}
