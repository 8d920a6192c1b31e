import { withCapacity } from "./codec.js";

const SLOT = 4;
const FIRST_SLOTS = 1 << 12;
/** The slots of this many words are prefetched together. */
const GROUP = 256;

/** FNV-1a. */
function hashOf(text: Uint16Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ text[at], 0x01000193);
  return hash ^ (hash >>> 15);
}

/**
 * A string interner over ranges of UTF-16 units: it numbers distinct strings from 0 up. Unlike a Map it needs no
 * string to be allocated for each word, which is most of the cost of reading a corpus.
 */
export class Interner {
  size = 0;
  /** Open addressing. A slot has all that a look-up needs: a hash, an id plus one, and where its letters start and end. */
  private slots = new Int32Array(SLOT * FIRST_SLOTS);
  private readonly hashes = new Int32Array(GROUP);
  private readonly fetched = new Int32Array(GROUP);
  private letters = new Uint16Array(FIRST_SLOTS);
  private bytes = Buffer.from(this.letters.buffer);
  /** Where each id's letters start, and after the last, where they end. */
  private starts: Uint32Array = new Uint32Array(FIRST_SLOTS);

  /** How many letters it holds. */
  get length(): number {
    return this.starts[this.size];
  }

  /** The id of text[start, end). A new one is the size that the interner had before. */
  id(text: Uint16Array, start: number, end: number): number {
    return this.lookUp(text, start, end, hashOf(text, start, end));
  }

  /** The ids of the spans from `from` up to `to`, at the same places in `into`. */
  ids(text: Uint16Array, starts: Int32Array, ends: Int32Array, from: number, to: number, into: Uint32Array): void {
    const { hashes, fetched } = this;
    for (let first = from; first < to; first += GROUP) {
      const count = Math.min(GROUP, to - first);
      for (let i = 0; i < count; i++) hashes[i] = hashOf(text, starts[first + i], ends[first + i]);
      // Prefetching: a look-up is mostly a cache miss, and in loops with no branch the misses overlap.
      const { slots, letters } = this;
      for (let i = 0; i < count; i++) fetched[i] = slots[((hashes[i] << 2) & (slots.length - SLOT)) + 2];
      for (let i = 0; i < count; i++) fetched[i] = letters[fetched[i]];
      for (let i = 0; i < count; i++)
        into[first + i] = this.lookUp(text, starts[first + i], ends[first + i], hashes[i]);
    }
  }

  private lookUp(text: Uint16Array, start: number, end: number, hash: number): number {
    const { slots, letters } = this;
    const mask = slots.length - SLOT;
    for (let slot = (hash << 2) & mask; ; slot = (slot + SLOT) & mask) {
      const id = slots[slot + 1] - 1;
      if (id < 0) return this.add(text, start, end, hash, slot);
      if (slots[slot] !== hash || slots[slot + 3] - slots[slot + 2] !== end - start) continue;
      let at = start;
      for (let own = slots[slot + 2]; at < end && letters[own] === text[at]; own++) at++;
      if (at === end) return id;
    }
  }

  /** A string of its own: a slice would keep the whole text that it was cut from in memory. */
  text(id: number): string {
    return this.bytes.toString("utf16le", 2 * this.starts[id], 2 * this.starts[id + 1]);
  }

  private add(text: Uint16Array, start: number, end: number, hash: number, slot: number): number {
    const from = this.length;
    if (from + end - start > this.letters.length) {
      const larger = new Uint16Array(2 * (from + end - start));
      larger.set(this.letters);
      this.letters = larger;
      this.bytes = Buffer.from(larger.buffer);
    }
    for (let at = start; at < end; at++) this.letters[from + at - start] = text[at];
    this.starts = withCapacity(this.starts, ++this.size + 1);
    this.starts[this.size] = from + end - start;
    const { slots } = this;
    [slots[slot], slots[slot + 1], slots[slot + 2], slots[slot + 3]] = [hash, this.size, from, this.length];
    if (2 * SLOT * this.size > this.slots.length) this.rehash();
    return this.size - 1;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - SLOT;
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 2) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + SLOT) & mask;
      for (let i = 0; i < SLOT; i++) slots[slot + i] = old[from + i];
    }
    this.slots = slots;
  }
}
