import { availableParallelism, totalmem } from "node:os";
import { searchMemory } from "../../engines/sqlite/memory-budget.js";

/**
 * A semaphore: heavy work needs one of a few lanes, so that threads, a core and memory are left for light requests. A read shows
 * that it is heavy only as it runs. It then takes a lane, or gives up its thread and starts again when one is free.
 * Each lane holds its read's id, or 0, in memory that all the threads share.
 */
export type Lanes = Int32Array;

const MAX_LANES = 4;
const HEAVY_BYTES = 64 * 2 ** 20;
const HEAVY_MS = 2000;

/** Together they may take a quarter of the machine's memory. */
export function createLanes(): Lanes {
  const count = Math.min(MAX_LANES, availableParallelism() - 1, Math.floor(totalmem() / 4 / searchMemory()));
  return new Int32Array(new SharedArrayBuffer(4 * Math.max(1, count)));
}

export function isHeavy(allocated: number, milliseconds: number): boolean {
  return allocated > HEAVY_BYTES || milliseconds > HEAVY_MS;
}

/** Says whether the read has a lane now. */
export function takeLane(lanes: Lanes, id: number): boolean {
  return lanes.includes(id) || lanes.some((_, lane) => Atomics.compareExchange(lanes, lane, 0, id) === 0);
}

export function leaveLane(lanes: Lanes, id: number): void {
  for (const lane of lanes.keys()) Atomics.compareExchange(lanes, lane, id, 0);
}
