import type { ErrorCode } from "../../indexer/errors.js";
import type { StreamMemory } from "../engines/sqlite/stream.js";
import type { Head, ReadRequest } from "../routes/reads.js";

export type ToWorker = { id: number } & (
  | {
      kind: "read";
      request: ReadRequest;
      /** Set to 1 when the work is no longer wanted. A thread that is busy reads no messages, but it can see this. */
      stopped: Int32Array;
      memory?: StreamMemory;
    }
  | { kind: "more" | "stop" }
);

/** A reply comes whole, or as a `chunk` with a head, further chunks and an `end`. */
export type FromWorker = { id: number; memory?: StreamMemory } & (
  | { kind: "whole"; head: Head; body: string }
  | { kind: "file"; file: string }
  | { kind: "chunk"; head?: Head; chunk: Uint8Array }
  | { kind: "end"; head?: Head }
  | { kind: "unknown" }
  | { kind: "error"; code?: ErrorCode; message: string; stack?: string }
);
