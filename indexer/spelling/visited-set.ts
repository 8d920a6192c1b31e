const SLOT = 3;
const INITIAL_SLOTS = 1 << 10;

/** A set of 64-bit hashes, each given as two halves. `clear` takes constant time, by starting a new generation. */
export class VisitedSet {
  /** Open addressing. A slot holds the generation in which it was filled, and the two halves. */
  private slots = new Int32Array(SLOT * INITIAL_SLOTS);
  private mask = INITIAL_SLOTS - 1;
  private generation = 1;
  private size = 0;

  /** Whether it was new. */
  add(high: number, low: number): boolean {
    const { slots, generation, mask } = this;
    for (let place = (high ^ (high >>> 16)) & mask; ; place = (place + 1) & mask) {
      const at = SLOT * place;
      if (slots[at] === generation) {
        if (slots[at + 1] === high && slots[at + 2] === low) return false;
        continue;
      }
      slots[at] = generation;
      slots[at + 1] = high;
      slots[at + 2] = low;
      if (2 * ++this.size > mask) this.grow();
      return true;
    }
  }

  clear(): void {
    this.size = 0;
    if (++this.generation < 2 ** 30) return;
    this.slots.fill(0);
    this.generation = 1;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    this.mask = 2 * this.mask + 1;
    this.size = 0;
    for (let at = 0; at < old.length; at += SLOT) if (old[at] === this.generation) this.add(old[at + 1], old[at + 2]);
  }
}
