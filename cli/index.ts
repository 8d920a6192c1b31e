import type { Command } from "commander";
import type { IndexReport } from "../indexer/build/index-paths.js";
import { describeOutcome, describeSummary, reportRemarks } from "../indexer/build/report.js";
import { indexInto, type LoadOptions } from "../indexer/clickhouse/load.js";
import { notify, print } from "./io.js";
import { dbOption, langOption, lexiconOption, modelOption } from "./options.js";
import { expandPaths } from "./paths.js";
import { terminalReporter } from "./progress.js";

function timingsOf({ timings: { readAt, mappedAt: speltAt, newForms, threads } }: IndexReport): string {
  const [reading, spelling, finishing] = [readAt, speltAt - readAt, performance.now() - speltAt].map(
    (ms) => Math.round(ms) / 1000,
  );
  const peakMemory = process.resourceUsage().maxRSS * 1024;
  return JSON.stringify({ seconds: { reading, spelling, finishing }, newForms, threads, peakMemory });
}

export async function index(
  paths: string[],
  options: LoadOptions & { strict?: boolean; timings?: boolean },
): Promise<void> {
  const reporter = terminalReporter();
  const report = await indexInto(expandPaths(paths), options, reporter).finally(reporter.clear);
  for (const remark of reportRemarks(report, options.prune === true)) notify(remark);
  await print(`${describeOutcome(report)}\n${describeSummary(report.summary)}\n`);
  if (options.timings) notify(timingsOf(report));
  if (options.strict && report.failed.length > 0) process.exitCode = 1;
}

export function withIndexOptions(command: Command): Command {
  return command
    .addOption(langOption())
    .addOption(modelOption())
    .addOption(lexiconOption())
    .option("--meta <sheet>", "a CSV, TSV or workbook with each file's title, author, date and other fields")
    .option("--encoding <name>", "the files' encoding, such as windows-1252, if it is detected wrongly")
    .option("--folder-as-document", "make each folder of ALTO, PAGE or hOCR pages one document")
    .option("--keep-all", "also index what is not the text, such as running heads and struck words, as notes")
    .option("--no-keep-all", "leave that out again");
}

export function define(command: Command): void {
  withIndexOptions(command.description("index files, folders and archives; run again, it adds new and changed files"))
    .argument("<path...>")
    .addOption(dbOption())
    .option("--engine <address>", "keep the text in ClickHouse: clickhouse://host:8123,other:8123/database")
    .option("--prune", "remove the documents whose files have gone from the given folders")
    .option("--strict", "exit with status 1 if any file could not be read")
    .option("--timings", "end with a line of JSON on standard error: seconds, new forms, threads and memory")
    .action(index);
}
