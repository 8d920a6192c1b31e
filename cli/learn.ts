import type { Command } from "commander";
import { learnAgain } from "../indexer/build/learn-again.js";
import { describeSummary } from "../indexer/build/report.js";
import { print } from "./io.js";
import { dbOption, lexiconOption } from "./options.js";
import { terminalReporter } from "./progress.js";

async function learn({ db, lexicon }: { db: string; lexicon?: string }): Promise<void> {
  const reporter = terminalReporter();
  await print(`${describeSummary(await learnAgain(db, lexicon, reporter).finally(reporter.clear))}\n`);
}

export function define(command: Command): void {
  command
    .description("learn the spelling of texts in another language again, from the texts and your corrections")
    .addOption(dbOption())
    .addOption(lexiconOption())
    .action(learn);
}
