import type { Command } from "commander";
import { hitsTable } from "../server/results/export.js";
import { otherReadingNotices } from "../server/results/other-readings.js";
import { concordanceText } from "../server/results/terminal.js";
import { TABLE_FORMATS, writeTable } from "../server/results/write-table.js";
import { notify } from "./io.js";
import { wholeNumber } from "./options.js";
import { type SearchOptions, withSearchResult, withTableOptions, withTableOutput } from "./search-options.js";

const LINES_OF_TEXT = 25;

function search(
  query: string[],
  options: Omit<SearchOptions, "format"> & {
    format: SearchOptions["format"] | "docx";
    count?: boolean;
    limit?: number;
    offset?: number;
  },
): Promise<void> {
  const { format, count, offset, limit } = options;
  return withSearchResult(query, options, (result) =>
    withTableOutput(options, async (output) => {
      for (const notice of await otherReadingNotices(result)) notify(notice);
      if (count) output.write(`${result.hits.total}\n`);
      else if (format === "text") output.write(await concordanceText(result, offset ?? 0, limit ?? LINES_OF_TEXT));
      else if (format === "docx") {
        const { quotedHits } = await import("../server/results/cite/quote-hits.js");
        await (await quotedHits(result, { offset, limit })).write(output);
      } else await writeTable(hitsTable(result, { offset, limit }), format, output);
    }),
  );
}

export function define(command: Command): void {
  withTableOptions(command.description("find a word or phrase in all its spellings, and show the hits in context"), [
    "text",
    ...TABLE_FORMATS,
    "docx",
  ])
    .option("--limit <n>", `at most this many hits (${LINES_OF_TEXT} as text; all in other formats)`, wholeNumber)
    .option("--offset <n>", "skip this many hits", wholeNumber)
    .option("--count", "print only the number of hits")
    .action(search);
}
