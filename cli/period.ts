import { type Command, Option } from "commander";
import { OlimError } from "../indexer/errors.js";
import { loadNormaliser } from "../indexer/spelling/load.js";
import { type Dating, dateFiles, dateIndex, describeAgreement, describeDating } from "../indexer/tools/dating.js";
import { notify } from "./io.js";
import { dbOption, langOption } from "./options.js";
import { printLines } from "./output.js";
import { readingIndex } from "./reading-index.js";

interface PeriodOptions {
  db?: string;
  lang?: string;
  all?: boolean;
  encoding?: string;
  format: "text" | "jsonl";
}

async function report(datings: AsyncIterable<Dating>, { format, all }: PeriodOptions): Promise<void> {
  const seen: Dating[] = [];
  for await (const dating of datings) {
    await printLines(format === "jsonl" ? [JSON.stringify(dating)] : describeDating(dating));
    seen.push({ ...dating, estimate: { ...dating.estimate, evidence: [] } });
  }
  if (seen.length === 0)
    notify(all ? "There is no document." : "There is no undated document. --all takes the dated ones too.");
  if (format === "text") await printLines(describeAgreement(seen));
}

async function period(paths: string[], options: PeriodOptions): Promise<void> {
  const { db, lang, all = false, encoding } = options;
  if (Boolean(db) === paths.length > 0) {
    throw new OlimError("bad_option", "Name either a text, with --lang, or an index, with --db.");
  }
  if (db) await readingIndex(db, (index) => report(dateIndex(index, all, notify), options));
  else await report(dateFiles(paths, await loadNormaliser({ lang }, notify), { encoding, warn: notify }), options);
}

export function define(command: Command): void {
  command
    .description("estimate from its spellings when an undated text was written")
    .argument("[path...]", "files or folders of texts")
    .addOption(langOption().conflicts("db"))
    .addOption(dbOption().makeOptionMandatory(false))
    .option("--all", "with --db: take the dated documents too, and compare")
    .option("--encoding <name>", "the files' encoding, if it is not rightly detected")
    .addOption(
      new Option("--format <format>", "jsonl gives all the evidence").choices(["text", "jsonl"]).default("text"),
    )
    .action(period);
}
