import type { Command } from "commander";
import { distributionOf } from "../server/results/distributions.js";
import { distributionTable } from "../server/results/export.js";
import { printTable, type SearchOptions, withSearchResult, withTableOptions } from "./search-options.js";

export function define(command: Command): void {
  withTableOptions(command.description("count a query's hits by document, author or any other field"))
    .option("--by <field>", "the field", "document")
    .action((query: string[], options: SearchOptions & { by: string }) =>
      withSearchResult(query, options, async (result) =>
        printTable(distributionTable(result, await distributionOf(result, options.by)), options),
      ),
    );
}
