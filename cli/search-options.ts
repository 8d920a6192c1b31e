import type { Writable } from "node:stream";
import { type Command, Option } from "commander";
import { OlimError } from "../indexer/errors.js";
import { type ParameterTable, type ParameterValues, publicName } from "../server/query/parameters.js";
import { readSearch, SEARCH_PARAMETERS, type Search } from "../server/query/request.js";
import { TABLE_FORMATS, type Table, type TableFormat, type Value, writeTable } from "../server/results/write-table.js";
import type { SearchResult } from "../server/search/context.js";
import { withCorpus } from "../server/search/corpus.js";
import { runSearch } from "../server/search/pipeline.js";
import { notify } from "./io.js";
import { dbOption } from "./options.js";
import { type Destination, withOutput } from "./output.js";

export interface SearchOptions extends Partial<Record<keyof Search, unknown>> {
  db: string;
  format: "text" | TableFormat;
  out?: string;
}

/** Gives a command options under the names that the API has for them. */
export function withParameters(command: Command, parameters: ParameterTable): Command {
  for (const [key, { description, placeholder, schema }] of Object.entries(parameters)) {
    const flags = `--${publicName(key)}${placeholder ? ` <${placeholder}>` : ""}`;
    const option = new Option(flags, description + (schema.enum ? ` (${schema.enum.join(", ")})` : ""));
    command.addOption(
      schema.type === "array" ? option.argParser((value, list: string[] = []) => [...list, value]) : option,
    );
  }
  return command;
}

export function withSearchOptions(
  command: Command,
  keys = Object.keys(SEARCH_PARAMETERS) as (keyof Search)[],
): Command {
  const parameters = keys.filter((key) => key !== "q").map((key) => [key, SEARCH_PARAMETERS[key]]);
  return withParameters(command.addOption(dbOption()), Object.fromEntries(parameters));
}

const EXTENSIONS: Record<string, string> = { bibtex: "bib", "csl-json": "json" };
const BINARY_FORMATS = ["xlsx", "docx"];

/** The first format is the default. Unless --format is given, the extension of --out decides. */
export function withOutputOptions(command: Command, formats: string[] = ["text", ...TABLE_FORMATS]): Command {
  const formatFromName = (): void => {
    const format = formats.find((name) =>
      command
        .opts()
        .out?.toLowerCase()
        .endsWith(`.${EXTENSIONS[name] ?? name}`),
    );
    if (format && command.getOptionValueSource("format") === "default") command.setOptionValue("format", format);
  };
  return command
    .addOption(new Option("--format <format>", "the kind of output").choices(formats).default(formats[0]))
    .option("--out <file>", "write to this file, in the format that its name ends in unless told")
    .hook("preAction", formatFromName);
}

export function withTableOptions(command: Command, formats?: string[]): Command {
  return withOutputOptions(withSearchOptions(command.argument("<query...>")), formats);
}

export function valuesOf(options: object): ParameterValues {
  const given = new Map(Object.entries(options).map(([key, value]) => [publicName(key), value]));
  return (name) => [given.get(name) ?? []].flat().map(String);
}

export function searchOf(q: string, options: Partial<Record<keyof Search, unknown>>): Search {
  return readSearch(valuesOf({ ...options, q }));
}

export function withSearchResult(
  query: string[],
  options: Omit<SearchOptions, "format">,
  work: (result: SearchResult) => Promise<void>,
): Promise<void> {
  const search = searchOf(query.join(" "), options);
  return withCorpus(options.db, (corpus) =>
    corpus.read(async (snapshot) => {
      const result = await runSearch(snapshot, search);
      await work(result);
      for (const notice of result.notices) notify(notice);
    }),
  );
}

export function withTableOutput(
  options: Destination & { format: string },
  write: (output: Writable) => Promise<void>,
): Promise<void> {
  if (!options.out && BINARY_FORMATS.includes(options.format) && process.stdout.isTTY) {
    throw new OlimError("bad_option", `That format needs a file. Add --out FILE.${options.format}.`);
  }
  return withOutput(options, write);
}

export function printTable(table: Table<Record<string, Value>>, options: SearchOptions): Promise<void> {
  return withTableOutput(options, async (output) => {
    if (options.format !== "text") return writeTable(table, options.format, output);
    const rows = [table.columns, ...[...table.items].map(table.cells)].map((row) =>
      row.map((cell) => String(cell ?? "–")),
    );
    const widths = table.columns.map((_, at) => rows.reduce((max, row) => Math.max(max, row[at].length), 0));
    output.write(
      rows
        .map(
          (row) =>
            `${row
              .map((cell, at) => cell.padEnd(widths[at]))
              .join("  ")
              .trimEnd()}\n`,
        )
        .join(""),
    );
  });
}
