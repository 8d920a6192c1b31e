import type { Command } from "commander";
import { encodeOptions, vrtOf } from "../server/results/vrt.js";
import { withCorpus } from "../server/search/corpus.js";
import { notify } from "./io.js";
import { dbOption } from "./options.js";
import { writeOutput } from "./output.js";

export function define(command: Command): void {
  command
    .description("export the texts as VRT for the Corpus Workbench, with columns of modern forms and lemmas")
    .addOption(dbOption())
    .option("--out <file>", "write to this file")
    .action((options: { db: string; out?: string }) =>
      withCorpus(options.db, (corpus) =>
        corpus.read(async (snapshot) => {
          await writeOutput(vrtOf(snapshot), options);
          notify(`Give cwb-encode these options: ${encodeOptions(snapshot.catalogue)}`);
        }),
      ),
    );
}
