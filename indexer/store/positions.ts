import { firstAtLeast } from "../sorted.js";
import { MAX_VARINT_BYTES, writeVarint } from "./codec.js";

/**
 * A form's positions are packed in chunks of CHUNK: the first position whole, and each other as its distance
 * from the one before. Before them stands the byte offset of every chunk but the first, four bytes each,
 * little-endian, so that a search can pass over the chunks that it does not need.
 */
export const CHUNK = 128;
const OFFSET_BYTES = 4;
const OVERHEAD_BYTES = 1000;
export const NO_POSITIONS: Uint32Array = new Uint32Array(0);

/** Gives an array of zeros. A search passes its own, to draw on memory that it reuses. */
export type Allocate = (length: number) => Uint32Array;

const onHeap: Allocate = (length) => new Uint32Array(length);

export interface PackedPositions {
  count: number;
  positions: Uint8Array;
}

export function encodePositions(positions: ArrayLike<number>): Buffer {
  const header = (Math.ceil(positions.length / CHUNK) - 1) * OFFSET_BYTES;
  const bytes = Buffer.allocUnsafe(header + positions.length * MAX_VARINT_BYTES);
  let length = header;
  for (let i = 0; i < positions.length; i++) {
    const opensChunk = i % CHUNK === 0;
    if (opensChunk && i > 0) bytes.writeUInt32LE(length, (i / CHUNK - 1) * OFFSET_BYTES);
    length = writeVarint(bytes, length, opensChunk ? positions[i] : positions[i] - positions[i - 1]);
  }
  return bytes.subarray(0, length);
}

function unpack(bytes: Uint8Array, from: number, count: number, into: Uint32Array, offset: number): void {
  let at = from;
  let position = 0;
  for (let i = offset; i < offset + count; i++) {
    let byte = bytes[at++];
    let step = byte & 127;
    for (let shift = 7; byte > 127; shift += 7) {
      byte = bytes[at++];
      step |= (byte & 127) << shift;
    }
    position = (position + step) | 0;
    into[i] = position;
  }
}

const scratch = new Uint32Array(CHUNK);

/** The posting list of one form: delta-coded with skip pointers, and decoded a chunk at a time. */
export class Positions {
  readonly count: number;
  /** About how much memory it takes. */
  readonly bytes: number;
  /** The first position of each chunk. */
  private readonly firsts: Uint32Array;
  /** How many positions come before each chunk, and last, how many there are. */
  private readonly ranks: Uint32Array;
  private readonly offsets: Uint32Array;
  private readonly rowOf: Uint32Array;
  private readonly rows: PackedPositions[];

  /** `rows` are the form's segments, in order. */
  constructor(rows: PackedPositions[]) {
    const chunks = rows.reduce((sum, { count }) => sum + Math.ceil(count / CHUNK), 0);
    this.rows = rows;
    const tables = new Uint32Array(4 * chunks + 1);
    this.firsts = tables.subarray(0, chunks);
    this.offsets = tables.subarray(chunks, 2 * chunks);
    this.rowOf = tables.subarray(2 * chunks, 3 * chunks);
    this.ranks = tables.subarray(3 * chunks);
    let chunk = 0;
    for (const [row, { count, positions: bytes }] of rows.entries()) {
      const own = Math.ceil(count / CHUNK);
      for (let i = 0; i < own; i++, chunk++) {
        const at = (i - 1) * OFFSET_BYTES;
        this.offsets[chunk] =
          i === 0
            ? (own - 1) * OFFSET_BYTES
            : bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
        this.rowOf[chunk] = row;
        this.ranks[chunk + 1] = this.ranks[chunk] + Math.min(CHUNK, count - i * CHUNK);
        unpack(bytes, this.offsets[chunk], 1, this.firsts, chunk);
      }
    }
    this.count = this.ranks[chunks];
    this.bytes = rows.reduce((sum, { positions }) => sum + positions.length, OVERHEAD_BYTES + 16 * chunks);
  }

  /** Writes a chunk's positions into `into`, and returns how many they are. */
  private unpack(chunk: number, into: Uint32Array, offset = 0): number {
    const count = this.ranks[chunk + 1] - this.ranks[chunk];
    unpack(this.rows[this.rowOf[chunk]].positions, this.offsets[chunk], count, into, offset);
    return count;
  }

  /** For each of the ascending `places`, how many positions come before it. */
  ranksOf(places: ArrayLike<number>, allocate = onHeap): Uint32Array {
    const ranks = allocate(places.length);
    let chunk = -1;
    let count = 0;
    let within = 0;
    for (let i = 0; i < places.length; i++) {
      const place = places[i];
      if (chunk + 1 < this.firsts.length && this.firsts[chunk + 1] < place) {
        chunk = firstAtLeast(this.firsts, place, chunk + 1) - 1;
        count = this.unpack(chunk, scratch);
        within = 0;
      }
      while (within < count && scratch[within] < place) within++;
      if (chunk >= 0) ranks[i] = this.ranks[chunk] + within;
    }
    return ranks;
  }

  /** The positions from `start` up to `end`; by default, all. */
  between(start = 0, end = Number.POSITIVE_INFINITY, allocate = onHeap): Uint32Array {
    const [first, after] = [Math.max(0, firstAtLeast(this.firsts, start) - 1), firstAtLeast(this.firsts, end)];
    if (after <= first) return NO_POSITIONS;
    const positions = allocate(this.ranks[after] - this.ranks[first]);
    for (let chunk = first; chunk < after; chunk++)
      this.unpack(chunk, positions, this.ranks[chunk] - this.ranks[first]);
    return positions.subarray(firstAtLeast(positions, start), firstAtLeast(positions, end));
  }
}
