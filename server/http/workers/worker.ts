/** A thread that answers the requests which only read the index. */
import { Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { messageOf, OlimError } from "../../../indexer/errors.js";
import { setCancellation } from "../../../indexer/store/database.js";
import { sharedBlocks } from "../../engines/sqlite/forward-index.js";
import { openCorpus } from "../../search/corpus.js";
import { answerRead, type Head, type Reply } from "../read-routes.js";
import { isHeavy, takeLane } from "./lanes.js";
import { type FromWorker, slotOf, type ToWorker, type WorkerSetup } from "./messages.js";
import { warmUpRequests } from "./warm-up.js";

interface Running {
  abort: AbortController;
  more?: () => void;
  /** From then on it cannot be postponed. */
  hasSent?: boolean;
}

/** Between two searches of the warm-up, a user's request goes first. */
const YIELD_MS = 2;

const port = parentPort as MessagePort;
const { db, stopped, lanes, isSpare } = workerData as WorkerSetup;
const corpus = openCorpus(db);
const running = new Map<number, Running>();
let isClosing = false;
let announced: SharedArrayBuffer | undefined;

function send(message: FromWorker, handedOver: ArrayBuffer[] = []): void {
  const memory = sharedBlocks.latest?.buffer === announced ? undefined : sharedBlocks.latest;
  announced = sharedBlocks.latest?.buffer;
  port.postMessage({ ...message, memory }, handedOver);
}

/** Sends one chunk at a time, each when the client has taken the one before. */
async function stream(id: number, head: Head, write: (output: Writable) => Promise<void>): Promise<void> {
  const job = running.get(id) as Running;
  let unsent: Head | undefined = head;
  const output = new Writable({
    signal: job.abort.signal,
    write(chunk, _encoding, done) {
      job.more = done;
      job.hasSent = true;
      send({ id, kind: "chunk", head: unsent, chunk: new Uint8Array(chunk) });
      unsent = undefined;
    },
  });
  await Promise.all([finished(output), write(output).then(() => output.end())]);
  send({ id, kind: "end", head: unsent });
}

async function deliver(id: number, reply: Reply | undefined): Promise<void> {
  if (!reply) return send({ id, kind: "unknown" });
  if ("file" in reply) return send({ id, kind: "file", file: reply.file });
  const head = { status: reply.status, type: reply.type, attachment: reply.attachment, headers: reply.headers };
  return "body" in reply
    ? send({ id, kind: "whole", head, body: reply.body }, [reply.body.buffer])
    : stream(id, head, reply.write);
}

async function read({ id, request, memory }: Extract<ToWorker, { kind: "read" }>): Promise<void> {
  const abort = new AbortController();
  const job: Running = { abort };
  running.set(id, job);
  if (memory) [sharedBlocks.latest, announced] = [memory, memory.buffer];
  let startedAt: number | undefined;
  let isPostponed = false;
  const check = (allocated = 0): void => {
    // Timed from its first SQL statement, so that loading a page's code does not make it count as heavy.
    startedAt ??= performance.now();
    if (request.query && !job.hasSent && isHeavy(allocated, performance.now() - startedAt))
      isPostponed ||= !takeLane(lanes, id);
    if (isPostponed || Atomics.load(stopped, slotOf(id)) === id) throw new Error("The work is no longer wanted.");
  };
  try {
    await corpus.read(async (snapshot) => {
      setCancellation(snapshot.db, check);
      try {
        await deliver(id, await answerRead(snapshot, request, abort.signal));
      } finally {
        setCancellation(snapshot.db, undefined);
      }
    });
  } catch (error) {
    const code = error instanceof OlimError ? error.code : undefined;
    if (isPostponed) send({ id, kind: "postponed" });
    else send({ id, kind: "error", code, message: messageOf(error), stack: (error as Error).stack });
  } finally {
    running.delete(id);
  }
}

async function warmUp(): Promise<void> {
  for (const request of await corpus.read(warmUpRequests)) {
    do await sleep(YIELD_MS);
    while (running.size > 0 && !isClosing);
    if (isClosing) return;
    await corpus.read((snapshot) => answerRead(snapshot, request, new AbortController().signal));
  }
}

// A fault in getting ready will be met again by a request, which can report it.
const warming = isSpare ? undefined : warmUp().catch(() => {});
if (isSpare) {
  await corpus.read((snapshot) => Promise.all(snapshot.languages.map(snapshot.normaliser))).catch(() => {});
  port.postMessage("ready");
}

port.on("message", async (message: ToWorker | "close") => {
  if (message === "close") {
    isClosing = true;
    await warming;
    corpus.close();
    port.close();
  } else if (message.kind === "read") read(message);
  else if (message.kind === "more") running.get(message.id)?.more?.();
  else running.get(message.id)?.abort.abort();
});
