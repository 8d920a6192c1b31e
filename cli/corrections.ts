import { type Command, Option } from "commander";
import { pluralise } from "../indexer/build/wording.js";
import { OlimError } from "../indexer/errors.js";
import { decodeFile } from "../indexer/read/decode.js";
import { VERDICTS } from "../indexer/store/corrections.js";
import { correct, undo } from "../server/annotations/corrections.js";
import { correctionsTable, importCorrections, trainingPairs } from "../server/annotations/corrections-file.js";
import { reviewList } from "../server/annotations/review.js";
import { writeTable } from "../server/results/write-table.js";
import { withCorpus } from "../server/search/corpus.js";
import { notify, print } from "./io.js";
import { dbOption, wholeNumber } from "./options.js";
import { withOutput } from "./output.js";

interface VerdictOptions {
  db: string;
  lemma?: string;
  lang?: string;
  document?: string;
  at?: number;
}

const DESCRIPTIONS = {
  confirm: "say that a reading is the right one",
  reject: "take a reading away from a form",
  add: "give a form a further reading",
};

async function recordVerdict(
  verdict: string,
  form: string,
  modern: string,
  { db, lemma, lang, document, at }: VerdictOptions,
): Promise<void> {
  if ((document === undefined) !== (at === undefined))
    throw new OlimError("bad_option", "One occurrence needs both --document and --at.");
  const anchor =
    document === undefined ? undefined : { document, at: at ?? 0, width: form.trim().split(/[\s-]+/).length };
  const id = await withCorpus(db, (corpus) =>
    correct(corpus, { verdict, form, modern, lemma, language: lang, anchor }),
  );
  await print(`Made correction ${id}.\n`);
}

function exportAll(options: {
  db: string;
  format: "tsv" | "jsonl" | "pairs";
  lang?: string;
  out?: string;
}): Promise<void> {
  return withCorpus(options.db, (corpus) =>
    corpus.read((snapshot) =>
      withOutput(options, async (output) => {
        if (options.format === "pairs") output.write(trainingPairs(snapshot, options.lang));
        else await writeTable(correctionsTable(snapshot, options.lang), options.format, output);
      }),
    ),
  );
}

async function importFile(file: string, { db }: { db: string }): Promise<void> {
  const text = await decodeFile(file, { warn: notify });
  const { imported, lost } = await withCorpus(db, (corpus) => importCorrections(corpus, text));
  if (lost > 0) notify(`The texts do not have ${pluralise(lost, "place")} that these corrections name. They are kept.`);
  await print(`Imported ${pluralise(imported, "correction")}.\n`);
}

async function review({ db, limit }: { db: string; limit: number }): Promise<void> {
  const doubts = await withCorpus(db, (corpus) => corpus.read((snapshot) => reviewList(snapshot, 0, limit)));
  const rows = doubts.map(
    ({ count, form, readings }) =>
      `${count}\t${form}\t${readings.map(({ modern, p }) => `${modern} (${p})`).join(", ")}\n`,
  );
  await print(rows.join(""));
}

export function define(command: Command): void {
  command.description("confirm, reject or add readings, and keep your corrections");
  const subcommand = (usage: string, description: string): Command =>
    command.command(usage).description(description).addOption(dbOption());
  for (const verdict of VERDICTS) {
    subcommand(`${verdict} <form> <modern>`, DESCRIPTIONS[verdict])
      .option("--lemma <lemma>", "if the dictionary's is not right")
      .option("--lang <code>", "if several languages have the form")
      .option("--document <name>", "with --at: for one occurrence only")
      .option("--at <n>", "the occurrence's place, as a hit's `at` gives it", wholeNumber)
      .action((form: string, modern: string, options: VerdictOptions) => recordVerdict(verdict, form, modern, options));
  }
  subcommand("undo", "take a correction back")
    .argument("<id>", "from `export --format jsonl`", wholeNumber)
    .action((id: number, { db }: { db: string }) => withCorpus(db, (corpus) => undo(corpus, id)));
  subcommand("export", "write the corrections out; `pairs` is for olim train")
    .addOption(new Option("--format <format>", "the kind of output").choices(["tsv", "jsonl", "pairs"]).default("tsv"))
    .option("--lang <code>", "only those in this language")
    .option("--out <file>", "write to this file")
    .action(exportAll);
  subcommand("import <file>", "read corrections from a TSV file").action(importFile);
  subcommand("review", "list frequent, doubtful forms")
    .option("--limit <n>", "how many", wholeNumber, 50)
    .action(review);
}
