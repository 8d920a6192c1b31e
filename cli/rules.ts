import type { Command } from "commander";
import { OlimError } from "../indexer/errors.js";
import { decodeFile } from "../indexer/read/decode.js";
import type { Normaliser } from "../indexer/spelling/normaliser.js";
import { builtInLanguages, loadPack } from "../indexer/spelling/pack.js";
import { ruleNormaliser } from "../indexer/spelling/rule-normaliser.js";
import { languagesOf } from "../indexer/store/languages.js";
import { isCapitalised } from "../indexer/text/fold.js";
import { alignmentReport, parsePairs } from "../indexer/tools/align.js";
import { compareReadings, describeComparison, languageFor } from "../indexer/tools/diff.js";
import { describeResults, runExamples } from "../indexer/tools/examples.js";
import { explain } from "../indexer/tools/explain.js";
import { describeSpellings, oldSpellings } from "../indexer/tools/generate.js";
import { normaliserOf } from "../indexer/tools/index-normaliser.js";
import { plural } from "../indexer/tools/wording.js";
import { notify } from "./io.js";
import { dbOption, langOption, wholeNumber } from "./options.js";
import { printLines } from "./output.js";
import { readingIndex } from "./reading-index.js";

const normaliserByRules = async (lang: string): Promise<Normaliser> => ruleNormaliser(await loadPack(lang, notify));

async function test({ lang }: { lang?: string }): Promise<void> {
  let failed = 0;
  for (const language of lang ? [lang] : builtInLanguages()) {
    const results = runExamples(await normaliserByRules(language));
    await printLines(describeResults(language, results));
    failed += results.failures.length;
  }
  if (failed > 0) {
    throw new OlimError("bad_pack", `${plural(failed, "example")} failed. "olim rules explain OLD MODERN" shows why.`);
  }
}

async function explainWord(word: string, modern: string | undefined, options: { lang: string; name?: boolean }) {
  const casing = options.name ? "name" : isCapitalised(word) ? "capital" : "lower";
  await printLines(explain(await normaliserByRules(options.lang), word, casing, modern));
}

async function generate(word: string, { lang, limit }: { lang: string; limit: number }): Promise<void> {
  const spellings = oldSpellings(await normaliserByRules(lang), word, limit);
  if (spellings.length === 0 && limit > 0) notify("The pack has no other spelling of that word.");
  await printLines(describeSpellings(spellings));
}

async function align(file: string, { lang, least }: { lang?: string; least: number }): Promise<void> {
  const normaliser = lang ? await normaliserByRules(lang) : undefined;
  const text = await decodeFile(file, { warn: notify, alphabet: normaliser?.pack.settings.alphabet });
  await printLines(alignmentReport(parsePairs(text, file), least, normaliser));
}

function diff(options: { db: string; lang?: string; before?: string; limit: number }): Promise<void> {
  return readingIndex(options.db, async (db) => {
    const before = options.before ? await normaliserOf(db, { pack: options.before }, notify) : undefined;
    const after = options.lang ? await normaliserOf(db, { pack: options.lang }, notify) : undefined;
    const named = after ?? before;
    for (const language of named ? [languageFor(db, named)] : languagesOf(db)) {
      const comparison = compareReadings(db, language.id, after ?? (await normaliserOf(db, language, notify)), before);
      const [summary, ...sections] = describeComparison(comparison, options.limit);
      await printLines([`${language.name}: ${summary}`, ...sections]);
    }
  });
}

export function define(command: Command): void {
  command.description("test, explain and improve a pack's rules");
  command
    .command("test")
    .description("run a pack's examples; without --lang, those of every built-in pack")
    .addOption(langOption())
    .action(test);
  command
    .command("explain")
    .description("show step by step how a word comes by its readings")
    .argument("<word>", "an old spelling")
    .argument("[modern]", "the reading that you expect")
    .addOption(langOption().makeOptionMandatory())
    .option("--name", "take it as a form that the texts have only with a capital")
    .action(explainWord);
  command
    .command("generate")
    .description("list the old spellings that the rules allow for a modern word")
    .argument("<word>", "a modern word")
    .addOption(langOption().makeOptionMandatory())
    .option("--limit <n>", "how many to list", wholeNumber, 20)
    .action(generate);
  command
    .command("align")
    .description("align pairs of words letter by letter, and derive weighted rules from them")
    .argument("<pairs>", 'a file with an old word, a tab or "=", and a modern word on each line')
    .addOption(langOption())
    .option("--least <n>", "leave out changes that are seen fewer times", wholeNumber, 1)
    .action(align);
  command
    .command("diff")
    .description("list what a change of rules gains and loses over an index's vocabulary")
    .addOption(dbOption())
    .addOption(langOption())
    .option("--before <code>", "compare with this pack instead of the readings stored in the index")
    .option("--limit <n>", "how many forms to list of each kind", wholeNumber, 25)
    .action(diff);
}
