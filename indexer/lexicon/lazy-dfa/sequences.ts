/** Enough for the first few thousand words, which would otherwise pay for much copying. */
export const INITIAL_CAPACITY = 1 << 18;

/** `array` itself if it has room for `length` numbers, else a longer copy. */
export function withCapacity(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const longer = new Int32Array(Math.max(length, 2 * array.length));
  longer.set(array);
  return longer;
}

function hashOf(values: Int32Array, from: number, to: number): number {
  let hash = to - from;
  for (let i = from; i < to; i++) {
    hash = Math.imul(hash ^ values[i], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** Numbers the distinct sequences of integers from 0 up. Sequence n is values[starts[n]] to values[starts[n + 1] - 1]. */
export class SequenceInterner {
  count = 0;
  values: Int32Array = new Int32Array(INITIAL_CAPACITY);
  starts: Int32Array = new Int32Array(INITIAL_CAPACITY);
  /** A hash table of sequence numbers plus one, at most half full. */
  private slots = new Int32Array(INITIAL_CAPACITY);

  /** How many integers are held. */
  get size(): number {
    return this.starts[this.count];
  }

  /** The number of the sequence in the first `length` places of `sequence`. */
  numberOf(sequence: Int32Array, length: number): number {
    const mask = this.slots.length - 1;
    let slot = hashOf(sequence, 0, length) & mask;
    for (; this.slots[slot] !== 0; slot = (slot + 1) & mask) {
      if (this.equals(this.slots[slot] - 1, sequence, length)) return this.slots[slot] - 1;
    }
    const from = this.size;
    this.values = withCapacity(this.values, from + length);
    this.starts = withCapacity(this.starts, this.count + 2);
    for (let i = 0; i < length; i++) this.values[from + i] = sequence[i];
    this.starts[++this.count] = from + length;
    this.slots[slot] = this.count;
    if (2 * this.count > mask) this.rehash();
    return this.count - 1;
  }

  private equals(number: number, sequence: Int32Array, length: number): boolean {
    const from = this.starts[number];
    if (this.starts[number + 1] - from !== length) return false;
    for (let i = 0; i < length; i++) if (this.values[from + i] !== sequence[i]) return false;
    return true;
  }

  private rehash(): void {
    this.slots = new Int32Array(4 * this.slots.length);
    const mask = this.slots.length - 1;
    for (let number = 0; number < this.count; number++) {
      let slot = hashOf(this.values, this.starts[number], this.starts[number + 1]) & mask;
      while (this.slots[slot] !== 0) slot = (slot + 1) & mask;
      this.slots[slot] = number + 1;
    }
  }
}

/** Adds `value` to the ascending values in the first `length` places, unless it is there. Returns the new length. */
export function insertSorted(values: Int32Array, length: number, value: number): number {
  let place = length;
  while (place > 0 && values[place - 1] > value) place--;
  if (place > 0 && values[place - 1] === value) return length;
  for (let i = length; i > place; i--) values[i] = values[i - 1];
  values[place] = value;
  return length + 1;
}
