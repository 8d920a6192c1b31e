import type { Command } from "commander";
import { pluralise } from "../indexer/build/wording.js";
import { decodeFile } from "../indexer/read/decode.js";
import { addOlderNames, importOlderNames, removeOlderName } from "../server/annotations/older-names.js";
import { type Corpus, withCorpus } from "../server/search/corpus.js";
import { savedOlderNames } from "../server/store/older-names.js";
import { notify, print } from "./io.js";
import { dbOption, wholeNumber } from "./options.js";
import { printLines } from "./output.js";

async function adding(db: string, add: (corpus: Corpus) => number): Promise<void> {
  await print(`Added ${pluralise(await withCorpus(db, add), "older name")}.\n`);
}

export function define(command: Command): void {
  command.description("keep your own older names for places, peoples and persons");
  const subcommand = (usage: string, description: string): Command =>
    command.command(usage).description(description).addOption(dbOption());
  subcommand("add <modern> <older...>", "make a search for the modern name find the older ones too").action(
    (modern: string, names: string[], { db }: { db: string }) =>
      adding(db, (corpus) =>
        addOlderNames(
          corpus,
          names.map((older) => ({ modern, older })),
        ),
      ),
  );
  subcommand("import <file>", "add the rows of a CSV or TSV file: a modern name, then its older names").action(
    async (file: string, { db }: { db: string }) => {
      const text = await decodeFile(file, { warn: notify });
      await adding(db, (corpus) => importOlderNames(corpus, text, file));
    },
  );
  subcommand("list", "list each one's id, modern name and older name").action(async ({ db }: { db: string }) => {
    const names = await withCorpus(db, (corpus) => corpus.read((snapshot) => savedOlderNames(snapshot.db)));
    await printLines(names.map(({ id, modern, older }) => [id, modern, older].join("\t")));
  });
  subcommand("remove", "remove one")
    .argument("<id>", "from `list`", wholeNumber)
    .action((id: number, { db }: { db: string }) => withCorpus(db, (corpus) => removeOlderName(corpus, id)));
}
