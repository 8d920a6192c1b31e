import type { Command } from "commander";
import { hasUntaughtTexts } from "../indexer/build/language-remarks.js";
import { describeSummary } from "../indexer/build/report.js";
import type { Db } from "../indexer/store/database.js";
import { documentsOf } from "../indexer/store/documents.js";
import { languagesOf } from "../indexer/store/languages.js";
import { FORMAT_VERSION } from "../indexer/store/schema.js";
import { commonestUnread, summaryOf } from "../indexer/store/summary.js";
import { asPercent, qualityOf } from "../server/search/quality.js";
import { dbOption, wholeNumber } from "./options.js";
import { printLines } from "./output.js";
import { readingIndex } from "./reading-index.js";

interface InfoOptions {
  db: string;
  documents?: boolean;
  unread?: number;
}

function overview(db: Db): string[] {
  const summary = summaryOf(db);
  const fields = new Set(documentsOf(db).flatMap((document) => Object.keys(document.fields)));
  const quality = qualityOf(documentsOf(db));
  const years = summary.firstYear === null ? "none" : `${summary.firstYear} to ${summary.lastYear}`;
  return [
    describeSummary(summary),
    `Languages: ${
      languagesOf(db)
        .map(({ name }) => name)
        .join(", ") || "none"
    }`,
    `Dates: ${years}; ${summary.undated} undated`,
    `Quality: ${quality === null ? `not estimated; ${hasUntaughtTexts(db) ? "that needs a dictionary" : "index the texts again for that"}` : `${asPercent(quality)} of the words seem undamaged`}`,
    `Fields: ${["document", "title", "author", "date", "language", ...fields].join(", ")}`,
    `Index: format ${FORMAT_VERSION}, revision ${summary.revision}, last indexed ${summary.indexedAt || "never"}`,
  ];
}

function lines(db: Db, { documents, unread }: InfoOptions): string[] {
  if (unread !== undefined) return commonestUnread(db, unread).map(({ form, count }) => `${count}\t${form}`);
  if (!documents) return overview(db);
  return documentsOf(db).map(({ name, words, date, author, title, quality }) =>
    [name, words, date, author, title, quality === null ? "" : asPercent(quality)].join("\t"),
  );
}

export function define(command: Command): void {
  command
    .description("say what an index holds")
    .addOption(dbOption())
    .option("--documents", "list each document's name, words, date, author, title and quality")
    .option("--unread <n>", "list the commonest forms that are left without a reading", wholeNumber)
    .action((options: InfoOptions) => readingIndex(options.db, (db) => printLines(lines(db, options))));
}
