import type { Command } from "commander";
import { decodeFile } from "../indexer/read/decode.js";
import { restoreBackup } from "../server/annotations/backup.js";
import { withCorpus } from "../server/search/corpus.js";
import { notify, print } from "./io.js";
import { dbOption } from "./options.js";

export function define(command: Command): void {
  command
    .description("add the work in a backup to an index")
    .argument("<file>", "from olim backup")
    .addOption(dbOption())
    .action(async (file: string, { db }: { db: string }) => {
      const text = await decodeFile(file, { warn: notify });
      const { summary, remarks } = await withCorpus(db, (corpus) => restoreBackup(corpus, text));
      for (const remark of remarks) notify(remark);
      await print(`${summary}\n`);
    });
}
