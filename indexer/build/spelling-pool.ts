import { availableParallelism } from "node:os";
import { join } from "node:path";
import { serialize, setFlagsFromString } from "node:v8";
import type { Piscina } from "piscina";
import { PACKAGE_ROOT } from "../paths.js";
import type { NormaliserChoice } from "../spelling/load.js";
import type { Normaliser } from "../spelling/normaliser.js";
import type { Reading } from "../text/reading.js";
import { type Evidence, type Item, SpellingTask } from "./spelling-task.js";

/** Below this many forms, starting threads costs more than it saves. */
const WORTH_THREADS = 8000;
/** Each thread holds a lexicon, and beyond this many the one that writes cannot keep up. */
const MAX_THREADS = 8;
/** Enough that a thread has work in hand for as long as the index is being written to. */
const BATCHES_A_THREAD = 16;
const BATCH = 200;

/** What a thread is sent. Items and their readings go as JSON, which is quicker than cloning many small objects. */
export interface Parcel {
  items: string;
  evidence?: SharedArrayBuffer;
}

function* inBatches<Work>(all: Iterable<Work>): Generator<Work[]> {
  let batch: Work[] = [];
  for (const work of all) {
    if (batch.push(work) < BATCH) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

/** Gives the forms of one language their readings, on all cores if there are enough `forms` to read. */
export class SpellingPool {
  readonly threads: number;
  private readonly task: SpellingTask;
  /** How another thread loads the same normaliser. */
  private readonly choice: NormaliserChoice;
  private pool?: Piscina<Parcel, string>;
  private evidence?: SharedArrayBuffer;

  constructor(normaliser: Normaliser, choice: NormaliserChoice, forms: number) {
    this.task = new SpellingTask(normaliser);
    this.choice = choice;
    this.threads = forms < WORTH_THREADS ? 1 : Math.min(MAX_THREADS, availableParallelism());
  }

  /** Has this added to the readings of all later forms. It is given only once. */
  learn(evidence: Evidence): void {
    if (this.threads === 1) {
      this.task.learn(evidence);
      return;
    }
    const bytes = serialize(evidence);
    this.evidence = new SharedArrayBuffer(bytes.length);
    new Uint8Array(this.evidence).set(bytes);
  }

  /** Hands back each piece of work with the readings of its item, in order. */
  async read<Work extends { item: Item }>(
    all: Iterable<Work>,
    take: (work: Work, readings: Reading[]) => void,
  ): Promise<void> {
    if (this.threads === 1) {
      for (const work of all) take(work, this.task.read(work.item));
      return;
    }
    const pool = await this.started();
    const running: { batch: Work[]; answer: Promise<string> }[] = [];
    const takeOldest = async (): Promise<void> => {
      const [{ batch, answer }] = running.splice(0, 1);
      const readings: Reading[][] = JSON.parse(await answer);
      for (const [at, work] of batch.entries()) take(work, readings[at]);
    };
    for (const batch of inBatches(all)) {
      const answer = pool.run({ items: JSON.stringify(batch.map(({ item }) => item)), evidence: this.evidence });
      // A failure is thrown when this batch's turn comes; until then it must not count as unhandled.
      answer.catch(() => {});
      if (running.push({ batch, answer }) >= BATCHES_A_THREAD * this.threads) await takeOldest();
    }
    while (running.length > 0) await takeOldest();
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }

  private async started(): Promise<Piscina<Parcel, string>> {
    // On a large machine, each thread's heap would grow to four times what it holds before it was collected.
    setFlagsFromString("--heap-growing-percent=60");
    const { Piscina } = await import("piscina");
    this.pool ??= new Piscina({
      filename: join(PACKAGE_ROOT, "dist/indexer/build/spelling-worker.js"),
      workerData: this.choice,
      minThreads: this.threads,
      maxThreads: this.threads,
      concurrentTasksPerWorker: BATCHES_A_THREAD,
      execArgv: [],
    });
    return this.pool;
  }
}
