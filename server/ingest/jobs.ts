import { type ChildProcess, fork } from "node:child_process";
import { join } from "node:path";
import type { Namesakes } from "../../indexer/build/match-sources.js";
import type { Progress } from "../../indexer/build/progress.js";
import { OlimError } from "../../indexer/errors.js";
import { PACKAGE_ROOT } from "../../indexer/paths.js";

export interface Task {
  db: string;
  folder?: string;
  meta?: string;
  lang?: string;
  lexicon?: string;
  /** Learns the spelling of the texts in another language again. */
  learn?: boolean;
  /** Adds the sample in this language. */
  sample?: string;
  encoding?: string;
  folderAsDocument?: boolean;
  keepAll?: boolean;
  namesakes?: Namesakes;
  /** Removes the sample once the new texts are in. */
  dropSample?: boolean;
  /** Documents to remove. */
  remove?: string[];
}

export interface JobMessage {
  progress?: Progress;
  remark?: string;
  result?: string;
  error?: string;
}

export interface Job extends Omit<JobMessage, "remark"> {
  running: boolean;
  remarks: string[];
}

/** Runs one task at a time, and remembers how the latest went. */
export interface Jobs {
  latest(): Job | undefined;
  /** `after` runs when the task has ended, or has been refused. */
  start(task: Task, after?: () => void): void;
  stop(): void;
}

const MAX_REMARKS = 500;

export function jobRunner(): Jobs {
  let job: Job | undefined;
  let child: ChildProcess | undefined;
  return {
    latest: () => job,
    stop: () => void child?.kill(),
    start(task, after) {
      if (job?.running) {
        after?.();
        throw new OlimError("index_busy", "Other texts are being indexed. Wait until that has finished.");
      }
      const started: Job = { running: true, remarks: [] };
      job = started;
      child = fork(join(PACKAGE_ROOT, "dist/server/ingest/job-process.js"), { execArgv: [] });
      child.on("message", ({ remark, ...state }: JobMessage) => {
        if (remark && started.remarks.length < MAX_REMARKS) started.remarks.push(remark);
        Object.assign(started, state);
      });
      const end = (): void => {
        after?.();
        started.running = false;
        if (started.result === undefined) started.error ??= "Indexing was stopped. The index is as it was before.";
      };
      child.once("close", end).once("error", end).send(task);
    },
  };
}
