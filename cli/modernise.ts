import type { Command } from "commander";
import { type ModerniseOptions, moderniseFile } from "../indexer/modernise/file.js";
import { openInput } from "../indexer/read/input.js";
import { loadNormaliser, type NormaliserChoice } from "../indexer/spelling/load.js";
import { notify } from "./io.js";
import { langOption, modelOption } from "./options.js";
import { writeOutput } from "./output.js";

type Options = NormaliserChoice & Omit<ModerniseOptions, "warn"> & { out?: string };

async function modernise(file: string | undefined, options: Options): Promise<void> {
  const input = file && file !== "-" ? await openInput(file) : { name: "The input", chunks: () => process.stdin };
  const normaliser = await loadNormaliser(options, notify);
  await writeOutput(moderniseFile(input, normaliser, { ...options, warn: notify }), { out: options.out, source: file });
}

export function define(command: Command): void {
  command
    .description("write a text or a TEI file in modern spelling, with its case, layout and markup kept")
    .argument("[file]", "plain text or XML; standard input if there is none")
    .addOption(langOption())
    .addOption(modelOption())
    .option("--out <file>", "write to this file")
    .option("--choice", "keep each old word beside its modern form, in a TEI <choice>")
    .option("--gloss", "explain or replace obsolete words")
    .option("--syntax", 'rewrite old constructions, such as "he did believe"')
    .option("--encoding <name>", "the input's encoding, if it is not rightly detected")
    .action(modernise);
}
