/** The program that changes an index on the server's behalf, in a process of its own so that searches go on. */
import { applySheet } from "../../indexer/build/apply-sheet.js";
import { indexPaths } from "../../indexer/build/index-paths.js";
import { learnAgain } from "../../indexer/build/learn-again.js";
import type { Reporter } from "../../indexer/build/progress.js";
import { removeDocuments } from "../../indexer/build/remove.js";
import { describeOutcome, describeSummary, reportRemarks } from "../../indexer/build/report.js";
import { pluralise } from "../../indexer/build/wording.js";
import { messageOf } from "../../indexer/errors.js";
import type { JobMessage, Task } from "./jobs.js";
import { addSample, sampleIn } from "./sample.js";

const PROGRESS_EVERY_MS = 200;
const send = (message: JobMessage): unknown => process.send?.(message);

let lastSent = 0;
const reporter: Reporter = {
  notify: (remark) => send({ remark }),
  progress: (progress) => {
    if (Date.now() - lastSent < PROGRESS_EVERY_MS) return;
    lastSent = Date.now();
    send({ progress });
  },
};

async function run({ db, folder, meta, remove = [], dropSample, learn, sample, ...options }: Task): Promise<string> {
  if (learn) return describeSummary(await learnAgain(db, options.lexicon, reporter));
  // Remarks on the sample's dates are nothing that the user could act on.
  if (sample) return describeOutcome(await addSample(db, sample, { ...reporter, notify: () => {} }));
  const results: string[] = [];
  if (folder) {
    const report = await indexPaths([folder], { ...options, db, meta }, reporter);
    for (const remark of reportRemarks(report, false, false)) send({ remark });
    results.push(describeOutcome(report));
    if (dropSample) remove.push(...(await sampleIn(db)));
    if (remove.length === 0) results.push(describeSummary(report.summary));
  } else if (meta) {
    const { described, unmatchedRows, changes } = await applySheet(db, meta, reporter);
    for (const remark of changes) send({ remark });
    if (unmatchedRows.length > 0)
      send({ remark: `Rows of the sheet that match no text: ${unmatchedRows.join(", ")}.` });
    results.push(`The sheet describes ${pluralise(described, "text")}.`);
  }
  if (remove.length > 0)
    results.push(`Removed ${pluralise((await removeDocuments(db, remove, reporter)).length, "text")}.`);
  return results.join(" ");
}

process.once("message", async (task: Task) => {
  const last = await run(task).then(
    (result): JobMessage => ({ result }),
    (error): JobMessage => ({ error: messageOf(error) }),
  );
  process.send?.(last, () => process.disconnect());
});
