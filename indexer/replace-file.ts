import { renameSync } from "node:fs";
import { OlimError, systemCode } from "./errors.js";

const WAITS_MS = [10, 30, 100, 300, 1000];

/**
 * Renames a finished file onto its name. Windows refuses while another program has either open: a virus scanner, for a
 * moment, or Excel, until the user closes it. `rename` is for tests.
 */
export function replaceFile(from: string, to: string, rename: (from: string, to: string) => void = renameSync): void {
  for (const wait of [...WAITS_MS, 0]) {
    try {
      rename(from, to);
      return;
    } catch (error) {
      if (!["EPERM", "EBUSY", "EACCES"].includes(systemCode(error))) throw error;
      if (wait === 0) {
        const cure = "If it is open in another program, close it there and try again";
        throw new OlimError("cannot_write", `Cannot replace ${to}. ${cure}.`, { cause: error });
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
}
