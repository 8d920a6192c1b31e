import type { Command } from "commander";
import { readTrainingData, type TrainingSources } from "../indexer/learn/material.js";
import { counted } from "../indexer/learn/pair-file.js";
import { train } from "../indexer/learn/train.js";
import { refuseUnsafeOutput, writeModel } from "../indexer/learn/write-model.js";
import { notify } from "./io.js";
import { langOption } from "./options.js";

async function run(
  pairs: string[],
  { out, ...options }: Omit<TrainingSources, "pairs"> & { out: string },
): Promise<void> {
  await refuseUnsafeOutput(out);
  const material = await readTrainingData({ pairs, ...options }, notify);
  const bytes = await writeModel(train(material, { progress: notify }), out);
  notify(`Wrote ${out} (${counted(Math.ceil(bytes / 1000), "kilobyte")}). Use it with --model ${out}`);
}

export function define(command: Command): void {
  command
    .description("learn a spelling model from corrected words or sentences, from old text alone, or from both")
    .argument("[pairs...]", "files with old spelling, a tab and modern spelling on each line")
    .requiredOption("--out <file>", "the model to write")
    .addOption(langOption())
    .option("--lexicon <list>", "modern words, one a line, each with an optional count")
    .option("--text <file>", "old text with no modern side; may be repeated", (file, files: string[] = []) => [
      ...files,
      file,
    ])
    .action(run);
}
