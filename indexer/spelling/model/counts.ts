/** Keys in ascending order, delta-coded so that they compress well. */
export interface CountsData {
  steps: Int32Array;
  values: Int32Array;
}

const EMPTY = 0;

/** A hash table from 32-bit hashes to counts. It stores no words, so it cannot list them. */
export class HashedCounts {
  /** A key, then its value; open addressing. */
  private cells: Int32Array;
  private size = 0;

  constructor(data?: CountsData) {
    const entries = data?.steps.length ?? 0;
    this.cells = new Int32Array(4 << Math.ceil(Math.log2(entries + 256)));
    let key = 0;
    for (let at = 0; data && at < entries; at++) {
      key = (key + data.steps[at]) | 0;
      this.add(key, data.values[at]);
    }
  }

  get(key: number): number {
    return this.cells[this.find(key || 1) + 1];
  }

  /** The values of all the keys. */
  getAll(keys: Int32Array, values: Int32Array): void {
    const { cells } = this;
    // Prefetches: in a loop with no branch, the cache misses overlap.
    for (let at = 0; at < keys.length; at++) values[at] = cells[(keys[at] << 1) & (cells.length - 1)];
    for (let at = 0; at < keys.length; at++) values[at] = this.get(keys[at]);
  }

  add(key: number, amount = 1): void {
    const cell = this.find(key || 1);
    this.cells[cell + 1] += amount;
    if (this.cells[cell] !== EMPTY) return;
    this.cells[cell] = key || 1;
    if (++this.size * 4 > this.cells.length) this.grow();
  }

  toData(): CountsData {
    const keys = this.cells.filter((key, cell) => cell % 2 === 0 && key !== EMPTY).sort();
    return { steps: keys.map((key, at) => key - (keys[at - 1] ?? 0)), values: keys.map((key) => this.get(key)) };
  }

  private find(key: number): number {
    const { cells } = this;
    const mask = cells.length - 1;
    let cell = (key << 1) & mask;
    while (cells[cell] !== key && cells[cell] !== EMPTY) cell = (cell + 2) & mask;
    return cell;
  }

  private grow(): void {
    const old = this.cells;
    this.cells = new Int32Array(old.length * 2);
    this.size = 0;
    for (let cell = 0; cell < old.length; cell += 2) if (old[cell] !== EMPTY) this.add(old[cell], old[cell + 1]);
  }
}
