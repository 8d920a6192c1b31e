import type { Command } from "commander";
import { collocatesTable } from "../server/results/export.js";
import { wholeNumber } from "./options.js";
import { printTable, type SearchOptions, withFound, withTableOptions } from "./search-options.js";

export function define(command: Command): void {
  withTableOptions(command.description("list the lemmas that keep company with a query's hits, by logDice"))
    .option("--limit <n>", "how many", wholeNumber, 50)
    .action((query: string[], options: SearchOptions & { limit: number }) =>
      withFound(query, options, async (found) =>
        printTable(collocatesTable(found, await found.hits.collocates(options.limit)), options),
      ),
    );
}
