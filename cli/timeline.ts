import type { Command } from "commander";
import { timelineOf } from "../server/results/distributions.js";
import { timelineTable } from "../server/results/export.js";
import { wholeNumber } from "./options.js";
import { printTable, type SearchOptions, withSearchResult, withTableOptions } from "./search-options.js";

export function define(command: Command): void {
  withTableOptions(command.description("count a query's hits over time, spelling by spelling"))
    .option("--step <years>", "years to a period", wholeNumber)
    .action((query: string[], options: SearchOptions & { step?: number }) =>
      withSearchResult(query, options, async (result) =>
        printTable(timelineTable(result, await timelineOf(result, options.step || undefined)), options),
      ),
    );
}
