import { type Command, Option } from "commander";
import { type ExportOptions, exportMapping } from "../indexer/tools/export.js";
import { dbOption } from "./options.js";
import { writeOutput } from "./output.js";
import { readingIndex } from "./reading-index.js";

async function mapping(options: ExportOptions & { db: string; out?: string }): Promise<void> {
  await readingIndex(options.db, (db) => writeOutput(exportMapping(db, options), options));
}

export function define(command: Command): void {
  command
    .description("export the mapping from an index's old forms to modern ones")
    .addOption(dbOption())
    .addOption(
      new Option("--format <format>", "a table, or a lexicon for HFST or foma").choices(["tsv", "lexc"]).default("tsv"),
    )
    .option("--out <file>", "write to this file")
    .option("--lang <code>", "only the forms of this language")
    .option("--best", "only each form's likeliest reading")
    .option("--details", "in the table: a header, lemmas, probabilities, counts and origins")
    .action(mapping);
}
