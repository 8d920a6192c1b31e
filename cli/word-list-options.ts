import type { Command } from "commander";
import { type ParameterTable, type Parsed, readParameters, writeParameters } from "../server/query/parameters.js";
import type { Search } from "../server/query/request.js";
import { FILTER_PARAMETERS, readFilters } from "../server/query/word-list-request.js";
import type { Table, Value } from "../server/results/write-table.js";
import { type Snapshot, withCorpus } from "../server/search/corpus.js";
import { notify } from "./io.js";
import { dbOption } from "./options.js";
import { printTable, type SearchOptions, valuesOf, withOutputOptions, withParameters } from "./search-options.js";

type Count<Options> = (
  snapshot: Snapshot,
  filters: Search,
  options: Options,
  request: URLSearchParams,
) => { table: Table<Record<string, Value>>; notices: string[] };

/** Makes a command that counts the words of the texts that a search's filters choose. */
export function defineWordList<Own extends ParameterTable>(
  command: Command,
  own: Own,
  count: Count<Parsed<Own>>,
): void {
  const parameters: ParameterTable = { ...FILTER_PARAMETERS, ...own };
  withOutputOptions(withParameters(command.addOption(dbOption()), parameters)).action((options: SearchOptions) => {
    const values = valuesOf(options);
    const [filters, given] = [readFilters(values), readParameters(own, values)];
    const request = writeParameters(parameters, readParameters(parameters, values));
    return withCorpus(options.db, (corpus) =>
      corpus.read(async (snapshot) => {
        const { table, notices } = count(snapshot, filters, given, request);
        await printTable(table, options);
        for (const notice of notices) notify(notice);
      }),
    );
  });
}
