import type { Reporter } from "../indexer/build/progress.js";
import { describeProgress } from "../indexer/build/report.js";
import { notify } from "./io.js";

/** On a terminal one line is rewritten; in a log, a line is added now and then. */
export function terminalReporter(): Reporter & { clear(): void } {
  const { stderr } = process;
  const interval = stderr.isTTY ? 100 : 3000;
  let shown = { at: 0, stage: "" };
  return {
    notify,
    progress: (progress) => {
      if (progress.stage === shown.stage && Date.now() - shown.at < interval) return;
      shown = { at: Date.now(), stage: progress.stage };
      const line = describeProgress(progress);
      stderr.write(stderr.isTTY ? `\r\u001b[K${line.slice(0, stderr.columns - 1)}` : `${line}\n`);
    },
    clear: () => {
      if (stderr.isTTY) stderr.write("\r\u001b[K");
    },
  };
}
