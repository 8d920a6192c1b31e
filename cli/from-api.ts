/** Commands that are a route of the API under the same names, and so have no code of their own. */
import type { Command } from "commander";
import { CHANGES } from "../server/annotations/changes.js";
import { downloadOf } from "../server/http/endpoint.js";
import { ENDPOINTS } from "../server/http/endpoints.js";
import type { Table, Value } from "../server/results/write-table.js";
import { withCorpus } from "../server/search/corpus.js";
import { notify, print } from "./io.js";
import { dbOption } from "./options.js";
import {
  printTable,
  type SearchOptions,
  valuesOf,
  withOutputOptions,
  withParameters,
  withTableOutput,
} from "./search-options.js";

const asHelp = (summary: string): string => summary[0].toLowerCase() + summary.slice(1);

/** The words after the command are its `q`, or else each is a value of `listed`. */
export function defineEndpoint(command: Command, name: string, listed?: string): Command {
  const endpoint = ENDPOINTS[name];
  const { q, format, ...parameters } = endpoint.parameters;
  if (q) command.argument(endpoint.required?.includes("q") ? "<query...>" : "[query...]");
  else if (listed) command.argument(`[${listed}...]`, parameters[listed].description);
  withParameters(command.description(asHelp(endpoint.summary)).addOption(dbOption()), parameters);
  const formats = format.schema.enum as string[];
  withOutputOptions(command, formats.includes("csv") ? ["text", ...formats] : formats);
  return command.action(() => {
    const options = command.opts<SearchOptions & Record<string, unknown>>();
    const given = {
      ...options,
      ...(q && { q: command.args.join(" ") }),
      ...(listed && { [listed]: [command.args, options[listed] ?? []].flat() }),
      format: options.format === "text" ? "csv" : options.format,
    };
    return withCorpus(options.db, (corpus) =>
      corpus.read(async (snapshot) => {
        const answer = await endpoint.answer(snapshot, valuesOf(given), "");
        if ("json" in answer)
          await withTableOutput(options, async (output) => void output.write(`${JSON.stringify(answer.json)}\n`));
        else if ("table" in answer) await printTable(answer.table as Table<Record<string, Value>>, options);
        else await withTableOutput(options, downloadOf(answer).write);
        for (const notice of ("notices" in answer && answer.notices) || []) notify(notice);
      }),
    );
  });
}

/** Gives `olim tags` a subcommand for each change "tags/…". */
export function defineChanges(command: Command): void {
  for (const [path, { summary, parameters, apply }] of Object.entries(CHANGES)) {
    const [group, verb] = path.split("/");
    if (group !== command.name()) continue;
    withParameters(command.command(verb).description(asHelp(summary)).addOption(dbOption()), parameters).action(
      async (options: { db: string }) => {
        const { message } = await withCorpus(options.db, (corpus) => apply(corpus, valuesOf(options)));
        await print(`${message}\n`);
      },
    );
  }
}
