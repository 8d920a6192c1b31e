import { getHeapStatistics } from "node:v8";
import { OlimError } from "../../../indexer/errors.js";

const MB = 2 ** 20;
const DEFAULT_BUDGET_MB = 1024;
const CHECK_EVERY_BYTES = 4 * MB;

/** The bytes that one search may hold. */
export function searchMemory(): number {
  const given = process.env.OLIM_SEARCH_MEMORY;
  if (given && !/^[1-9]\d*$/.test(given))
    throw new OlimError("bad_option", `OLIM_SEARCH_MEMORY must be a whole number of megabytes, not "${given}".`);
  return Number(given || DEFAULT_BUDGET_MB) * MB;
}

/** This thread's own objects and arrays. */
function memoryInUse(): number {
  const { used_heap_size, external_memory } = getHeapStatistics();
  return used_heap_size + external_memory;
}

/** Keeps count of what one read of the index allocates, and stops it at its budget. */
export class MemoryBudget {
  private allocated = 0;
  private nextCheck = CHECK_EVERY_BYTES;
  private before?: number;

  /** `onGrowth` is told the total now and then, and may throw to stop the search. */
  constructor(private readonly onGrowth: (bytes: number) => void) {}

  /** To be called before the bytes are allocated. */
  charge(bytes: number): void {
    this.allocated += bytes;
    if (this.allocated < this.nextCheck) return;
    this.nextCheck = this.allocated + CHECK_EVERY_BYTES;
    this.onGrowth(this.allocated);
    this.before ??= memoryInUse();
    const budget = searchMemory();
    // Much of what was allocated may have been collected since.
    if (this.allocated <= budget || memoryInUse() - this.before + bytes <= budget) return;
    const cure = "Add a word or a letter to it, narrow it by date or text, or raise OLIM_SEARCH_MEMORY";
    throw new OlimError("over_limit", `A search may take ${budget / MB} MB of memory. ${cure}.`);
  }
}
