const SLOT = 3;
const FIRST_SLOTS = 1 << 10;

/** A set of 64-bit hashes, each given as two halves, that is emptied at no cost. */
export class Visited {
  /** Open addressing. A slot has the round in which it was filled, and the two halves. */
  private slots = new Int32Array(SLOT * FIRST_SLOTS);
  private mask = FIRST_SLOTS - 1;
  private round = 1;
  private size = 0;

  /** Whether it was new. */
  add(high: number, low: number): boolean {
    const { slots, round, mask } = this;
    for (let place = (high ^ (high >>> 16)) & mask; ; place = (place + 1) & mask) {
      const at = SLOT * place;
      if (slots[at] === round) {
        if (slots[at + 1] === high && slots[at + 2] === low) return false;
        continue;
      }
      slots[at] = round;
      slots[at + 1] = high;
      slots[at + 2] = low;
      if (2 * ++this.size > mask) this.grow();
      return true;
    }
  }

  clear(): void {
    this.size = 0;
    if (++this.round < 2 ** 30) return;
    this.slots.fill(0);
    this.round = 1;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    this.mask = 2 * this.mask + 1;
    this.size = 0;
    for (let at = 0; at < old.length; at += SLOT) if (old[at] === this.round) this.add(old[at + 1], old[at + 2]);
  }
}
