import type { Command } from "commander";
import { checkIndex } from "../indexer/build/check-index.js";
import { shardCheck } from "../indexer/clickhouse/check.js";
import { clusterOf } from "../indexer/clickhouse/ship.js";
import { engineOf } from "../indexer/store/engine.js";
import { backupOf } from "../server/annotations/backup.js";
import { dbOption } from "./options.js";
import { printLines } from "./output.js";
import { readingIndex } from "./reading-index.js";

async function check({ db: file }: { db: string }): Promise<void> {
  const { faults, repair, remarks } = checkIndex(file, backupOf);
  if (faults.length > 0) {
    process.exitCode = 1;
    return printLines([`${file} is damaged.`, ...faults, "", ...repair, ...remarks]);
  }
  await readingIndex(
    file,
    async (db) => {
      if (engineOf(db)?.kind === "clickhouse") await shardCheck(db, clusterOf(db))();
    },
    "inspect",
  );
  await printLines([`${file} is sound.`, ...remarks]);
}

export function define(command: Command): void {
  command
    .description("verify an index, and say how to repair it; exits with status 1 if it is damaged")
    .addOption(dbOption())
    .action(check);
}
