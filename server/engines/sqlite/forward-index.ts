import type { Span } from "../../../indexer/span.js";
import { BARRIER, BLOCK, decodeNumbers } from "../../../indexer/store/codec.js";
import { checkCancelled, type Db, sql } from "../../../indexer/store/database.js";

/** The form at each position, for work that visits a great many. */
export interface ForwardIndex {
  /** Fills `into` with the form at each position plus `shift`. One tight loop lets the cache misses overlap. */
  formsAt(positions: Uint32Array, shift: number, into: Uint32Array): void;
  /** The same for `width` forms in a row from each, one row after another. */
  rowsAt(positions: Uint32Array, shift: number, width: number, into: Uint32Array): void;
}

/** Unpacked blocks, which several threads may share. It takes real memory only as blocks are read. */
export interface SharedBlocks {
  /** Of the text that it holds. */
  stamp: string;
  buffer: SharedArrayBuffer;
}

/** 512 MB: the first 134 million positions are kept once read, and those beyond are read each time. */
const MAX_BLOCKS = 2 ** 17;
const BYTES_PER_BLOCK = 4 * BLOCK + 1;
const BLOCK_BITS = Math.log2(BLOCK);

function allocateBlocks(db: Db, stamp: string): SharedBlocks {
  const last = sql<{ last: number | null }>(db, "SELECT max(id) AS last FROM blocks").get()?.last ?? 0;
  return { stamp, buffer: new SharedArrayBuffer(Math.min(last + 1, MAX_BLOCKS) * BYTES_PER_BLOCK) };
}

function forwardIndexOf(db: Db, { buffer }: SharedBlocks): ForwardIndex {
  const blocks = buffer.byteLength / BYTES_PER_BLOCK;
  const forms = new Uint32Array(buffer, 0, blocks * BLOCK);
  const ready = new Uint8Array(buffer, forms.byteLength);
  // What this thread has seen to be ready, which spares it an atomic read for each word.
  const seen = new Uint8Array(blocks);
  const beyond = { block: -1, forms: new Uint32Array(BLOCK) };

  const unpack = (block: number, into: Uint32Array, offset: number): void => {
    const row = sql<{ forms: Uint8Array }>(db, "SELECT forms FROM blocks WHERE id = ?").get(block);
    if (row) decodeNumbers(row.forms, into, offset);
  };

  const load = (position: number): number => {
    if (position < 0) return BARRIER;
    const block = Math.floor(position / BLOCK);
    if (block >= blocks) {
      if (block !== beyond.block) unpack(block, beyond.forms.fill(BARRIER), 0);
      beyond.block = block;
      return beyond.forms[position % BLOCK];
    }
    // Two threads may both unpack a block; they write the same values.
    if (Atomics.load(ready, block) === 0) unpack(block, forms, block * BLOCK);
    Atomics.store(ready, block, 1);
    seen[block] = 1;
    return forms[position];
  };

  return {
    formsAt(positions, shift, into) {
      for (let i = 0; i < into.length; i++) {
        const position = positions[i] + shift;
        into[i] = seen[position >>> BLOCK_BITS] === 1 ? forms[position] : load(position);
      }
    },
    rowsAt(positions, shift, width, into) {
      const isSeen = (position: number): boolean => seen[position >>> BLOCK_BITS] === 1;
      // The first of each row is fetched apart, so that the cache misses overlap.
      for (let i = 0; i < positions.length; i++) {
        const first = positions[i] + shift;
        into[i * width] = isSeen(first) ? forms[first] : load(first);
      }
      for (let i = 0; i < positions.length; i++) {
        const first = positions[i] + shift;
        if (isSeen(first) && isSeen(first + width))
          for (let at = 1; at < width; at++) into[i * width + at] = forms[first + at];
        else for (let at = 1; at < width; at++) into[i * width + at] = load(first + at);
      }
    },
  };
}

/** The memory that this thread uses. A server's threads pass it between them. */
export const sharedBlocks: { latest?: SharedBlocks } = {};

/** The forward index of the text with this stamp, in the memory that other threads use for it if there is any. */
export function sharedForwardIndex(db: Db, stamp: string): () => ForwardIndex {
  if (sharedBlocks.latest?.stamp !== stamp) sharedBlocks.latest = allocateBlocks(db, stamp);
  let memory = sharedBlocks.latest;
  let index: ForwardIndex | undefined;
  return () => {
    if (sharedBlocks.latest?.stamp === stamp && sharedBlocks.latest !== memory)
      [memory, index] = [sharedBlocks.latest, undefined];
    index ??= forwardIndexOf(db, memory);
    return index;
  };
}

/** The forms of a span, a block at a time. Nothing is kept, as one pass over the text would fill the shared memory. */
export function* scanForms(db: Db, { start, end }: Span): Generator<Uint32Array> {
  const forms = new Uint32Array(BLOCK);
  const select = sql<[number, Uint8Array]>(db, "SELECT id, forms FROM blocks WHERE id BETWEEN ? AND ?").raw();
  for (const [block, bytes] of select.iterate(Math.floor(start / BLOCK), Math.floor((end - 1) / BLOCK))) {
    checkCancelled(db);
    const [first, length] = [block * BLOCK, decodeNumbers(bytes, forms)];
    yield forms.subarray(Math.max(0, start - first), Math.min(length, end - first));
  }
}
