import type { Command } from "commander";
import { evaluate } from "../indexer/learn/score/evaluate.js";
import { spellingReport, wordReport } from "../indexer/learn/score/report.js";
import { loadNormaliser, type NormaliserChoice } from "../indexer/spelling/load.js";
import { evaluateSearch } from "../server/ingest/evaluate.js";
import { notify, print } from "./io.js";
import { langOption, modelOption, wholeNumber } from "./options.js";
import { terminalReporter } from "./progress.js";

async function run(path: string, options: NormaliserChoice & { errors: number }): Promise<void> {
  const { words, gold } = await evaluate(await loadNormaliser(options, notify), path, notify);
  if (words) await print(`${wordReport(words, options.errors)}\n`);
  const reporter = terminalReporter();
  const scores = await evaluateSearch(gold, options, reporter).finally(reporter.clear);
  await print(spellingReport(scores, options.errors));
}

export function define(command: Command): void {
  command
    .description("score a language or a model against words or sentences whose modern spelling is known")
    .argument("<gold>", "a file with old spelling, a tab and modern spelling on each line, and a lemma if you like")
    .addOption(langOption())
    .addOption(modelOption())
    .option("--errors <n>", "how many of the commonest errors and misses to list", wholeNumber, 15)
    .action(run);
}
