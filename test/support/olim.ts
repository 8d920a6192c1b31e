import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "./files.js";

export const MAIN = join(ROOT, "dist/cli/main.js");

/** Runs the built command. */
export function olim(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], {
    encoding: "utf8",
    maxBuffer: 1 << 28,
    ...options,
  });
  return { status, stdout, stderr };
}
