import { withRoom } from "./codec.js";

const FIRST_SLOTS = 1 << 12;

/**
 * Numbers the distinct stretches of text that it is shown, from 0 up. Unlike a Map it needs no string to be
 * cut out for each word, which is most of the cost of reading a corpus.
 */
export class Interner {
  size = 0;
  /** Open addressing. Each slot is a hash and, beside it, an id plus one. */
  private slots = new Int32Array(2 * FIRST_SLOTS);
  private letters = new Uint16Array(FIRST_SLOTS);
  /** Where each id's letters start, and after the last, where they end. */
  private starts: Uint32Array = new Uint32Array(FIRST_SLOTS);

  /** How many letters it holds. */
  get length(): number {
    return this.starts[this.size];
  }

  /** The id of text[start, end). A new one is the size that the interner had before. */
  id(text: string, start: number, end: number): number {
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
    hash ^= hash >>> 15;
    const { slots, letters, starts } = this;
    const mask = slots.length - 2;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const id = slots[slot + 1] - 1;
      if (id < 0) return this.add(text, start, end, hash, slot);
      if (slots[slot] !== hash || starts[id + 1] - starts[id] !== end - start) continue;
      let at = start;
      for (let own = starts[id]; at < end && letters[own] === text.charCodeAt(at); own++) at++;
      if (at === end) return id;
    }
  }

  /** A string of its own: a slice would keep the whole text that it was cut from in memory. */
  text(id: number): string {
    return Buffer.from(this.letters.buffer).toString("utf16le", 2 * this.starts[id], 2 * this.starts[id + 1]);
  }

  private add(text: string, start: number, end: number, hash: number, slot: number): number {
    const from = this.length;
    if (from + end - start > this.letters.length) {
      const larger = new Uint16Array(2 * (from + end - start));
      larger.set(this.letters);
      this.letters = larger;
    }
    for (let at = start; at < end; at++) this.letters[from + at - start] = text.charCodeAt(at);
    this.starts = withRoom(this.starts, ++this.size + 1);
    this.starts[this.size] = from + end - start;
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.size;
    if (4 * this.size > this.slots.length) this.rehash();
    return this.size - 1;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
