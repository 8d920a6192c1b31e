import { checkCancelled } from "../../../indexer/store/database.js";
import { BATCH_SIZE, type Hit, type Windows } from "../engine.js";
import type { Execution } from "./execution.js";

// These generators are top-level functions: as closures, they would keep each search's data past V8's minor collections.

export async function* inBatches({ arena }: Execution, hits: Iterable<Hit>): AsyncGenerator<Hit[]> {
  let batch: Hit[] = [];
  arena.assertLive();
  for (const hit of hits) {
    if (batch.push(hit) < BATCH_SIZE) continue;
    yield batch;
    arena.assertLive();
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

export function* windowsOf(
  execution: Execution,
  parts: Iterable<Pick<Windows, "starts" | "ends">>,
  size: number,
): Generator<Windows> {
  const index = execution.forwardIndex();
  // A batch is small enough that the text around its hits stays in the processor's cache.
  const [left, right] = [size, size].map((width) => execution.arena.allocate(BATCH_SIZE * width));
  for (const part of parts) {
    for (let from = 0; from < part.starts.length; from += BATCH_SIZE) {
      checkCancelled(execution.db);
      const starts = part.starts.subarray(from, from + BATCH_SIZE);
      const ends = part.ends.subarray(from, from + BATCH_SIZE);
      index.rowsAt(starts, -size, size, left);
      index.rowsAt(ends, 0, size, right);
      yield { starts, ends, left, right };
    }
  }
}
