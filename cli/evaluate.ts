import type { Command } from "commander";
import { evaluate } from "../indexer/learn/score/evaluate.js";
import { report } from "../indexer/learn/score/report.js";
import { loadNormaliser, type NormaliserChoice } from "../indexer/spelling/load.js";
import { notify, print } from "./io.js";
import { langOption, modelOption, wholeNumber } from "./options.js";

async function run(gold: string, options: NormaliserChoice & { errors: number }): Promise<void> {
  const normaliser = await loadNormaliser(options, notify);
  await print(report(await evaluate(normaliser, gold, notify), options.errors));
}

export function define(command: Command): void {
  command
    .description("score a language or a model against words or sentences whose modern spelling is known")
    .argument("<gold>", "a file with old spelling, a tab and modern spelling on each line")
    .addOption(langOption())
    .addOption(modelOption())
    .option("--errors <n>", "how many of the commonest errors to list", wholeNumber, 15)
    .action(run);
}
