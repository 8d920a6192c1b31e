import type { Command } from "commander";
import { removeDocuments } from "../indexer/build/remove.js";
import { pluralise } from "../indexer/build/wording.js";
import { settleShards } from "../indexer/clickhouse/load.js";
import { print } from "./io.js";
import { dbOption } from "./options.js";
import { terminalReporter } from "./progress.js";

export function define(command: Command): void {
  command
    .description("remove documents from an index; the files themselves stay")
    .argument("<document...>", "a document's name, or the path of its file or folder")
    .addOption(dbOption())
    .action(async (names: string[], { db }: { db: string }) => {
      const reporter = terminalReporter();
      const removed = await removeDocuments(db, names, reporter).finally(reporter.clear);
      await settleShards(db);
      await print(`Removed ${pluralise(removed.length, "document")}.\n`);
    });
}
