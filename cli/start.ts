import { resolve } from "node:path";
import type { Command } from "commander";
import type { IndexOptions } from "../indexer/build/index-paths.js";
import { fingerprintedOnce } from "../indexer/build/sources.js";
import { listSources } from "../indexer/read/list.js";
import { sheetAmong } from "../server/ingest/inspect-upload.js";
import { indexSample } from "../server/ingest/sample.js";
import { chooseIndex } from "./choose-index.js";
import { index, withIndexOptions } from "./index.js";
import { notify } from "./io.js";
import { expandPaths } from "./paths.js";
import { terminalReporter } from "./progress.js";
import { type ListenOptions, serveUntilStopped, withListenOptions } from "./serve.js";

type StartOptions = ListenOptions & Partial<IndexOptions>;

async function start(typed: string[], options: StartOptions): Promise<void> {
  const folder = resolve(".olim");
  // npm runs a script in the project's folder, but the user's paths are from where they stand.
  if (process.env.npm_lifecycle_event === "start" && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
  const paths = expandPaths(typed);
  const list = async () => (await listSources(paths, options)).sources.map(fingerprintedOnce);
  const db = options.db ?? (await chooseIndex(folder, paths, list));
  if (paths.length === 0) {
    const reporter = terminalReporter();
    await indexSample(db, reporter, options.lang).finally(reporter.clear);
  } else {
    const meta = options.meta ?? (await sheetAmong((await listSources([paths[0]])).skipped, paths[0]));
    if (meta && !options.meta) notify(`Taking titles and dates from ${meta}.`);
    await index(paths, { ...options, db, meta });
  }
  notify(`The index, with your corrections and notes, is ${db}`);
  await serveUntilStopped(db, options);
}

export function define(command: Command): void {
  withListenOptions(
    withIndexOptions(command.description("index your texts, or the sample, and open the web application")),
  )
    .argument("[path...]")
    .option("--db <file>", "the index (by default one in the folder .olim)")
    .action(start);
}
