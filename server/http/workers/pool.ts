import { once } from "node:events";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { PACKAGE_ROOT } from "../../../indexer/paths.js";
import type { SharedBlocks } from "../../engines/sqlite/forward-index.js";
import type { ReadRequest } from "../read-routes.js";
import { createLanes, leaveLane, takeLane } from "./lanes.js";
import { type FromWorker, STOPPED_SLOTS, slotOf, type ToWorker, type WorkerSetup } from "./messages.js";

type Answer = Exclude<FromWorker, { kind: "postponed" }>;

export interface Ticket {
  /** The client has taken the last chunk. */
  more(): void;
  stop(): void;
  /** It is heavy, and waits for others that are. */
  isPostponed(): boolean;
}

interface Thread {
  worker: Worker;
  /** The request that it is working on. A download that only waits for its client does not count. */
  busyWith?: number;
  isReady: boolean;
  memory?: SharedBlocks;
}

interface PendingRead {
  id: number;
  request: ReadRequest;
  receive(message: Answer): void;
  thread?: Thread;
  isStopped?: boolean;
}

/** Two more than the cores, so that short searches pass long ones. Each thread holds its own packs and caches. */
const MAX_THREADS = Math.min(availableParallelism() + 2, 8);
/** Another thread is started when requests have waited this long for one. */
const GROW_AFTER_MS = 50;
const MAX_IDS = 2 ** 31 - 1;

/** Answers reads on other threads, so that no search holds up the event loop. */
export class ReadPool {
  private readonly db: string;
  private readonly stopped = new Int32Array(new SharedArrayBuffer(4 * STOPPED_SLOTS));
  private readonly threads: Thread[] = [];
  private readonly queue: PendingRead[] = [];
  private readonly lanes = createLanes();
  private readonly postponed: PendingRead[] = [];
  private readonly running = new Map<number, PendingRead>();
  private memory?: SharedBlocks;
  private growing?: NodeJS.Timeout;
  private lastId = 0;
  private isClosed = false;

  constructor(db: string) {
    this.db = db;
    this.addThread();
  }

  read(request: ReadRequest, receive: (message: Answer) => void): Ticket {
    this.lastId = (this.lastId % MAX_IDS) + 1;
    const pending: PendingRead = { id: this.lastId, request, receive };
    const tell = (kind: "more" | "stop"): void =>
      pending.thread?.worker.postMessage({ id: pending.id, kind } satisfies ToWorker);
    this.queue.push(pending);
    this.dispatch();
    return {
      more: () => tell("more"),
      isPostponed: () => this.postponed.includes(pending),
      stop: () => {
        pending.isStopped = true;
        for (const list of [this.queue, this.postponed])
          if (list.includes(pending)) list.splice(list.indexOf(pending), 1);
        if (this.running.has(pending.id)) {
          Atomics.store(this.stopped, slotOf(pending.id), pending.id);
          tell("stop");
        } else {
          leaveLane(this.lanes, pending.id);
          this.dispatch();
        }
      },
    };
  }

  /** Lets the threads end by themselves: one that is killed inside SQLite can take the process with it. */
  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.growing);
    for (const id of this.running.keys()) Atomics.store(this.stopped, slotOf(id), id);
    for (const { worker } of this.threads) worker.postMessage("close");
    await Promise.allSettled(this.threads.map(({ worker }) => once(worker, "exit")));
  }

  private addThread(): void {
    const isSpare = this.threads.length > 0;
    const options = {
      workerData: { db: this.db, stopped: this.stopped, lanes: this.lanes, isSpare } satisfies WorkerSetup,
      execArgv: [],
    };
    const thread: Thread = {
      worker: new Worker(join(PACKAGE_ROOT, "dist/server/http/workers/worker.js"), options),
      isReady: !isSpare,
    };
    let fault: Error | undefined;
    thread.worker
      .on("message", (message: FromWorker | "ready") => {
        thread.isReady = true;
        if (message === "ready") this.dispatch();
        else this.receive(thread, message);
      })
      .on("error", (error: Error) => {
        fault = error;
      })
      .on("exit", () => {
        this.threads.splice(this.threads.indexOf(thread), 1);
        for (const { id } of [...this.running.values()].filter((pending) => pending.thread === thread)) {
          this.receive(thread, {
            id,
            kind: "error",
            message: fault?.message ?? "The thread ended.",
            stack: fault?.stack,
          });
        }
      });
    this.threads.push(thread);
  }

  private receive(thread: Thread, message: FromWorker): void {
    if (message.memory && message.memory.stamp !== this.memory?.stamp) this.memory = thread.memory = message.memory;
    const pending = this.running.get(message.id);
    if (message.kind !== "chunk") this.running.delete(message.id);
    if (thread.busyWith === message.id) thread.busyWith = undefined;
    // At its first chunk too, or a stalled download would keep the lane.
    leaveLane(this.lanes, message.id);
    const isWanted = pending && !pending.isStopped;
    if (isWanted && message.kind === "postponed") this.postponed.push(pending);
    this.dispatch();
    if (isWanted && message.kind !== "postponed") pending.receive(message);
  }

  private dispatch(): void {
    if (this.isClosed) return;
    while (this.postponed.length > 0 && takeLane(this.lanes, this.postponed[0].id))
      this.queue.push(...this.postponed.splice(0, 1));
    if (this.threads.length === 0 && this.queue.length > 0) this.addThread();
    for (const thread of this.threads) {
      const next = thread.isReady && thread.busyWith === undefined ? this.queue.shift() : undefined;
      if (!next) continue;
      const { id, request } = next;
      const memory = thread.memory === this.memory ? undefined : this.memory;
      Object.assign(thread, { busyWith: id, memory: this.memory });
      this.running.set(id, Object.assign(next, { thread }));
      thread.worker.postMessage({ id, kind: "read", request, memory } satisfies ToWorker);
    }
    if (this.queue.length === 0) {
      clearTimeout(this.growing);
      this.growing = undefined;
    } else if (!this.growing && this.threads.length < MAX_THREADS && this.threads.every(({ isReady }) => isReady)) {
      this.growing = setTimeout(() => {
        this.growing = undefined;
        this.addThread();
        this.dispatch();
      }, GROW_AFTER_MS);
    }
  }
}
