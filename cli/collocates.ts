import type { Command } from "commander";
import { collocatesOf } from "../server/results/collocates.js";
import { collocatesTable } from "../server/results/export.js";
import { wholeNumber } from "./options.js";
import { printTable, type SearchOptions, withSearchResult, withTableOptions } from "./search-options.js";

export function define(command: Command): void {
  withTableOptions(command.description("list the lemmas that stand near a query's hits, by logDice"))
    .option("--limit <n>", "how many", wholeNumber, 50)
    .action((query: string[], options: SearchOptions & { limit: number }) =>
      withSearchResult(query, options, async (result) =>
        printTable(collocatesTable(result, collocatesOf(result, options.limit)), options),
      ),
    );
}
