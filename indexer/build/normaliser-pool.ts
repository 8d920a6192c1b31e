import { availableParallelism } from "node:os";
import { join } from "node:path";
import { serialize, setFlagsFromString } from "node:v8";
import type { Piscina } from "piscina";
import { PACKAGE_ROOT } from "../paths.js";
import type { Passage } from "../spelling/damage/decoder.js";
import type { Restored } from "../spelling/damage/findings.js";
import { Restorer, type Training } from "../spelling/damage/restorer.js";
import type { NormaliserChoice } from "../spelling/load.js";
import type { Normaliser } from "../spelling/normaliser.js";
import type { Reading } from "../text/reading.js";
import { type Evidence, type NormaliserInput, NormaliserTask } from "./normaliser-task.js";

/** Below this many forms, starting threads costs more than it saves. */
const MIN_FORMS_FOR_THREADS = 8000;
/** Each thread loads its own lexicon, and with more threads the single writer is the bottleneck. */
const MAX_THREADS = 8;
/** Keeps the threads busy while the main thread writes to the index. */
const BATCHES_PER_THREAD = 16;
const BATCH_SIZE = 200;
/** Every thread learns the damage for itself, so threads pay only for a text this many times the size of the sample. */
const MIN_SAMPLES_FOR_THREADS = 2;

/**
 * What a thread is sent: forms to read, or with `training`, passages to restore. Items and their results go as JSON,
 * which is quicker than cloning many small objects.
 */
export interface WorkerRequest {
  items: string;
  evidence?: SharedArrayBuffer;
  training?: SharedArrayBuffer;
}

function shared(value: Evidence | Training): SharedArrayBuffer {
  const bytes = serialize(value);
  const buffer = new SharedArrayBuffer(bytes.length);
  new Uint8Array(buffer).set(bytes);
  return buffer;
}

function* inBatches<Work>(all: Iterable<Work>): Generator<Work[]> {
  let batch: Work[] = [];
  for (const work of all) {
    if (batch.push(work) < BATCH_SIZE) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

/** Gives the forms of one language their readings and restores its passages, on all cores if there are enough `forms`. */
export class NormaliserPool {
  readonly threads: number;
  private readonly task: NormaliserTask;
  /** How another thread loads the same normaliser. */
  private readonly choice: NormaliserChoice;
  private pool?: Piscina<WorkerRequest, string>;
  private evidence?: SharedArrayBuffer;

  constructor(
    private readonly normaliser: Normaliser,
    choice: NormaliserChoice,
    forms: number,
  ) {
    this.task = new NormaliserTask(normaliser);
    this.choice = choice;
    this.threads = forms < MIN_FORMS_FOR_THREADS ? 1 : Math.min(MAX_THREADS, availableParallelism());
  }

  /** Applies the evidence to all forms read from now on. Call it at most once. */
  setEvidence(evidence: Evidence): void {
    if (this.threads === 1) this.task.setEvidence(evidence);
    else this.evidence = shared(evidence);
  }

  /** Calls `collect` with each piece of work and the readings of its item, in input order. */
  async read<Work extends { item: NormaliserInput }>(
    all: Iterable<Work>,
    collect: (work: Work, readings: Reading[]) => void,
  ): Promise<void> {
    if (this.threads === 1) {
      for (const work of all) collect(work, this.task.read(work.item));
      return;
    }
    await this.run<Work[], Reading[][]>(
      inBatches(all),
      (batch) => ({ items: JSON.stringify(batch.map(({ item }) => item)), evidence: this.evidence }),
      (batch, readings) => {
        for (const [at, work] of batch.entries()) collect(work, readings[at]);
      },
    );
  }

  /** Learns the damage, and calls `collect` with each batch of passages and their results, in input order. */
  async restore<Batch extends { passages: Passage[] }>(
    training: Training,
    batches: Iterable<Batch>,
    tokens: number,
    collect: (batch: Batch, results: Restored[]) => void,
  ): Promise<void> {
    const sampled = training.sample.reduce((sum, passage) => sum + passage.tokens.length, 0);
    if (this.threads === 1 || tokens < MIN_SAMPLES_FOR_THREADS * sampled) {
      const restorer = new Restorer(this.normaliser, training);
      for (const batch of batches) collect(batch, restorer.restoreAll(batch.passages));
      return;
    }
    const bytes = shared(training);
    await this.run(batches, ({ passages }) => ({ items: JSON.stringify(passages), training: bytes }), collect);
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }

  private async run<Batch, Answer>(
    batches: Iterable<Batch>,
    requestOf: (batch: Batch) => WorkerRequest,
    collect: (batch: Batch, answer: Answer) => void,
  ): Promise<void> {
    const pool = await this.threadPool();
    const running: { batch: Batch; answer: Promise<string> }[] = [];
    const collectOldest = async (): Promise<void> => {
      const [{ batch, answer }] = running.splice(0, 1);
      collect(batch, JSON.parse(await answer));
    };
    for (const batch of batches) {
      const answer = pool.run(requestOf(batch));
      // A failure is thrown when this batch's turn comes; until then it must not count as unhandled.
      answer.catch(() => {});
      if (running.push({ batch, answer }) >= BATCHES_PER_THREAD * this.threads) await collectOldest();
    }
    while (running.length > 0) await collectOldest();
  }

  private async threadPool(): Promise<Piscina<WorkerRequest, string>> {
    // On a large machine, each thread's heap would grow to four times what it holds before it was collected.
    setFlagsFromString("--heap-growing-percent=40");
    const { Piscina } = await import("piscina");
    this.pool ??= new Piscina({
      filename: join(PACKAGE_ROOT, "dist/indexer/build/normaliser-worker.js"),
      workerData: this.choice,
      minThreads: this.threads,
      maxThreads: this.threads,
      concurrentTasksPerWorker: BATCHES_PER_THREAD,
      execArgv: [],
    });
    return this.pool;
  }
}
