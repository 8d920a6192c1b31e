import type { Command } from "commander";
import { backupOf } from "../server/annotations/backup.js";
import { dbOption } from "./options.js";
import { writeOutput } from "./output.js";
import { readingIndex } from "./reading-index.js";

export function define(command: Command): void {
  command
    .description("write all your work to one file: stars, notes, tags, corrections, searches, names, sets and fields")
    .addOption(dbOption())
    .option("--out <file>", "write to this file")
    .action((options: { db: string; out?: string }) =>
      readingIndex(options.db, (db) => writeOutput([backupOf(db)], options), "inspect"),
    );
}
