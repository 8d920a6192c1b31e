import type { Command } from "commander";
import { loadNormaliser, type NormaliserChoice } from "../indexer/spelling/load.js";
import { sentenceReader } from "../indexer/spelling/sentence.js";
import { publicReading } from "../indexer/text/reading.js";
import { inputLines, notify, print } from "./io.js";
import { langOption, modelOption } from "./options.js";

/** A list with no blank lines is answered in batches, so that memory stays bounded. */
const MAX_SENTENCE_WORDS = 5000;

async function analyse(choice: NormaliserChoice): Promise<void> {
  const read = sentenceReader(await loadNormaliser(choice, notify));
  const sentence: string[] = [];
  const answer = (): Promise<void> => {
    const words = sentence.splice(0);
    const rows = read(words).map((readings, at) => ({
      form: words[at],
      readings: readings.map((reading) => publicReading(reading, words[at])),
    }));
    return print(rows.map((row) => `${JSON.stringify(row)}\n`).join(""));
  };
  for await (const line of inputLines()) {
    const word = line.trim();
    if (word) sentence.push(word);
    if (!word || sentence.length >= MAX_SENTENCE_WORDS) await answer();
  }
  await answer();
}

export function define(command: Command): void {
  command
    .description("give the readings of words from standard input, one a line; a blank line ends a sentence")
    .addOption(langOption())
    .addOption(modelOption())
    .action(analyse);
}
