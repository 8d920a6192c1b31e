import { type Command, Option } from "commander";
import { messageOf, OlimError } from "../indexer/errors.js";
import type { Search } from "../server/query/request.js";
import { offersOf, publicOffer } from "../server/results/offers.js";
import { portableQuery, QUERY_FORMATS, type QueryFormat } from "../server/results/portable-query.js";
import { formsOf } from "../server/results/spellings.js";
import { type Snapshot, withCorpus } from "../server/search/corpus.js";
import { runSearch } from "../server/search/pipeline.js";
import { inputLines, notify, print } from "./io.js";
import { searchOf, withSearchOptions } from "./search-options.js";

type ExpandOptions = Partial<Record<keyof Search, unknown>> & {
  db: string;
  offers?: boolean;
  format: "text" | "jsonl" | QueryFormat;
};

async function answer(snapshot: Snapshot, query: string, options: ExpandOptions): Promise<string> {
  const result = await runSearch(snapshot, searchOf(query, options));
  for (const notice of result.notices) notify(notice);
  if (options.format === "cqp" || options.format === "regex") {
    const written = portableQuery(result, options.format);
    if (!written) notify(`The index has no spelling for "${query}", so its line is empty.`);
    return written ?? "";
  }
  const forms = formsOf(result);
  if (options.format === "jsonl")
    return JSON.stringify({ query, forms, offers: options.offers ? offersOf(result).map(publicOffer) : undefined });
  const listed = (rows: { form: string; count: number }[]): string =>
    rows.map(({ form, count }) => `${form} (${count})`).join(", ");
  const offered = options.offers ? listed(offersOf(result)) : "";
  return `${query}: ${listed(forms) || "no spellings in the index"}${offered && `; offered: ${offered}`}`;
}

/** In a list of queries, a broken one gets its line too, so that the answers stay in step. */
async function answerInList(snapshot: Snapshot, query: string, options: ExpandOptions): Promise<string> {
  try {
    return await answer(snapshot, query, options);
  } catch (error) {
    if (!(error instanceof OlimError) || !["bad_query", "over_limit"].includes(error.code)) throw error;
    notify(`olim: ${messageOf(error)}`);
    process.exitCode = 1;
    return options.format === "jsonl"
      ? JSON.stringify({ query, forms: [], error: { code: error.code, message: error.message } })
      : "";
  }
}

function expand(queries: string[], options: ExpandOptions): Promise<void> {
  return withCorpus(options.db, (corpus) =>
    corpus.read(async (snapshot) => {
      for (const query of queries) await print(`${await answer(snapshot, query, options)}\n`);
      if (queries.length > 0) return;
      for await (const line of inputLines()) {
        if (line.trim()) await print(`${await answerInList(snapshot, line.trim(), options)}\n`);
      }
    }),
  );
}

export function define(command: Command): void {
  command.description("list the old spellings for each query; with none given, one a line from standard input");
  withSearchOptions(command.argument("[query...]"), [
    "match",
    "matchCase",
    "longS",
    "ignoreAccents",
    "from",
    "to",
    "where",
    "without",
    "also",
    "hideDamaged",
    "minQuality",
  ])
    .addOption(
      new Option("--format <format>", "the kind of output")
        .choices(["text", "jsonl", ...QUERY_FORMATS])
        .default("text"),
    )
    .option("--offers", "also list the spellings that are not searched, but may be meant")
    .action(expand);
}
