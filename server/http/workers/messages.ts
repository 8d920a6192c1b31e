import type { ErrorCode } from "../../../indexer/errors.js";
import type { SharedBlocks } from "../../engines/sqlite/forward-index.js";
import type { Head, ReadRequest } from "../read-routes.js";
import type { Lanes } from "./lanes.js";

export interface WorkerSetup {
  db: string;
  /** Others are answering already, so it loads its packs first, and then says "ready". */
  isSpare: boolean;
  /** A cancelled request's id is stored at `slotOf(id)`. A busy thread reads no messages, but can see shared memory. */
  stopped: Int32Array;
  lanes: Lanes;
}

export const STOPPED_SLOTS = 4096;
export const slotOf = (id: number): number => id % STOPPED_SLOTS;

export type ToWorker = { id: number } & (
  | {
      kind: "read";
      request: ReadRequest;
      memory?: SharedBlocks;
    }
  | { kind: "more" | "stop" }
);

/** A reply comes whole, or as a `chunk` with a head, further chunks and an `end`. */
export type FromWorker = { id: number; memory?: SharedBlocks } & (
  | { kind: "whole"; head: Head; body: Uint8Array }
  | { kind: "file"; file: string }
  | { kind: "chunk"; head?: Head; chunk: Uint8Array }
  | { kind: "end"; head?: Head }
  | { kind: "unknown" }
  /** It is heavy, and no lane is free. */
  | { kind: "postponed" }
  | { kind: "error"; code?: ErrorCode; message: string; stack?: string }
);
