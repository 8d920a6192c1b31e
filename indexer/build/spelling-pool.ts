import { availableParallelism } from "node:os";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../paths.js";
import type { Attested } from "../spelling/evidence.js";
import type { Reading } from "../spelling/reading.js";
import type { Speller } from "../spelling/speller.js";
import { spellingTask, type WorkerSetup } from "./spelling-task.js";

/** Below this many forms, starting threads costs more than it saves. */
const WORTH_THREADS = 8000;
/** Each thread holds a lexicon, and beyond this many the one that writes cannot keep up. */
const MOST_THREADS = 8;

export function threadsFor(forms: number): number {
  return forms < WORTH_THREADS ? 1 : Math.min(MOST_THREADS, availableParallelism());
}

/** Gives each batch's forms their readings, on several threads if asked, and hands them back in order. */
export async function spellBatches<Form extends Attested>(
  batches: Iterable<Form[]>,
  { speller, threads, ...setup }: WorkerSetup & { speller: Speller; threads: number },
  take: (forms: Form[], readings: Reading[][]) => void,
): Promise<void> {
  if (threads === 1) {
    const task = spellingTask(speller, setup.evidence);
    for (const forms of batches) take(forms, task(forms));
    return;
  }
  const { Piscina } = await import("piscina");
  const filename = join(PACKAGE_ROOT, "dist/indexer/build/spelling-worker.js");
  const pool = new Piscina<Form[], Reading[][]>({
    filename,
    workerData: setup,
    minThreads: threads,
    maxThreads: threads,
    execArgv: [],
  });
  const running: { forms: Form[]; readings: Promise<Reading[][]> }[] = [];
  const takeOldest = async (): Promise<void> => {
    for (const { forms, readings } of running.splice(0, 1)) take(forms, await readings);
  };
  try {
    for (const forms of batches) {
      const readings = pool.run(forms);
      // A failure is thrown when this batch's turn comes; until then it must not count as unhandled.
      readings.catch(() => {});
      if (running.push({ forms, readings }) > 3 * threads) await takeOldest();
    }
    while (running.length > 0) await takeOldest();
  } finally {
    await pool.destroy();
  }
}
