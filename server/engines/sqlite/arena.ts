import type { MemoryBudget } from "./memory-budget.js";

/** 16 MB, which most searches do not fill. */
const BUFFER_LENGTH = 1 << 22;

/**
 * A bump allocator for the arrays of one read of the index. A search makes thousands, and allocating each afresh
 * sets off full garbage collections. `release` hands the memory to the next arena, and this one then throws.
 */
export class Arena {
  private buffer?: Uint32Array;
  private used = 0;
  private isReleased = false;

  constructor(readonly budget: MemoryBudget) {}

  /** An array of zeros. */
  readonly allocate = (length: number): Uint32Array => {
    this.assertLive();
    if (this.used + length > BUFFER_LENGTH) {
      this.budget.charge(length * Uint32Array.BYTES_PER_ELEMENT);
      return new Uint32Array(length);
    }
    this.buffer ??= new Uint32Array(BUFFER_LENGTH);
    this.used += length;
    return this.buffer.subarray(this.used - length, this.used);
  };

  /** Call this before reading its arrays, which another search may be using once it is released. */
  assertLive(): void {
    if (this.isReleased) throw new Error("These hits belong to a read of the index that has ended.");
  }

  release(budget: MemoryBudget): Arena {
    const next = new Arena(budget);
    next.buffer = this.buffer?.fill(0, 0, this.used);
    this.isReleased = true;
    return next;
  }
}
