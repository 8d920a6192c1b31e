import { Argument, type Command } from "commander";
import { describeSummary } from "../indexer/build/report.js";
import { type ConcordancerKind, KINDS } from "../server/engines/cql/kinds.js";
import { type ConnectOptions, connect } from "../server/ingest/connect/connect.js";
import { print } from "./io.js";
import { dbOption, langOption, modelOption } from "./options.js";
import { terminalReporter } from "./progress.js";

export function define(command: Command): void {
  command
    .description("read the words of a corpus in Korp or BlackLab, so that it can be searched in today's spelling")
    .addArgument(new Argument("<engine>").choices(Object.keys(KINDS)))
    .argument("<url>", "the address of Korp's back end or of BlackLab Server")
    .requiredOption("--corpus <name>", "the corpus; for Korp, several with commas between")
    .addOption(dbOption())
    .addOption(langOption())
    .addOption(modelOption())
    .option("--date <field>", "the field that dates a text, if it is guessed wrongly")
    .option("--fields <names>", "read only these fields of the texts, with commas between", (names) => names.split(","))
    .action(async (kind: ConcordancerKind, url: string, options: ConnectOptions) => {
      const reporter = terminalReporter();
      const summary = await connect(kind, url, options, reporter).finally(reporter.clear);
      await print(`Connected to ${options.corpus}.\n${describeSummary(summary)}\n`);
    });
}
