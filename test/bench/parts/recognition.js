// Indexing the same books as bad recognition would give them.
import { megabytes, seconds, target, times, whole } from "../report.js";

const MAX_RATIO = 2.5;

export async function recognition(workspace) {
  const [clean, damaged] = [await workspace.whole(), await workspace.damaged()];
  const ratio = damaged.seconds / clean.seconds;
  const forms = `${whole(damaged.timings.newForms)} forms against ${whole(clean.timings.newForms)}`;
  const result = `${seconds(damaged.seconds)}, ${times(ratio)} the clean text's ${seconds(clean.seconds)}; ${forms}`;
  return {
    targets: [
      target("Indexing recognised text", result, `at most ${MAX_RATIO}×`, ratio <= MAX_RATIO),
      target("Memory to index recognised text", megabytes(damaged.memory), "under 2,000 MB", damaged.memory < 2e9),
    ],
  };
}
