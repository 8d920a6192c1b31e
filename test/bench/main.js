// Olim beside SQLite FTS5 and the Corpus Workbench. docs/internals/benchmark.md gives the method.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { PACKAGE_ROOT } from "../../dist/indexer/paths.js";
import { note, timed } from "./measure.js";
import { clients } from "./parts/clients.js";
import { adding, indexing } from "./parts/indexing.js";
import { offering } from "./parts/offers.js";
import { askedOnce } from "./parts/once.js";
import { querying } from "./parts/querying.js";
import { recognition } from "./parts/recognition.js";
import { scaling } from "./parts/scaling.js";
import { exporting, starting } from "./parts/serving.js";
import { wordLists } from "./parts/word-lists.js";
import { hardware, megabytes, seconds, target, targetsTable, whole } from "./report.js";
import { openWorkspace } from "./workspace.js";

/** Each gives `targets`, and perhaps a `table`, `failures` and its `serverMemory`. */
const PARTS = {
  index: indexing,
  once: askedOnce,
  queries: querying,
  scale: scaling,
  add: adding,
  start: starting,
  export: exporting,
  clients,
  ocr: recognition,
  offers: offering,
  words: wordLists,
};
/** Olim's indexes are what these parts measure, so they are never reused for them. */
const REBUILT = { index: ["whole", "choices", "mix"], scale: ["tenth"], ocr: ["whole", "choices", "mix", "damaged"] };
const DEFAULT_SOURCE = resolve(PACKAGE_ROOT, "../shared/data/corpora/en-travel");
const DEFAULT_MISREAD = resolve(PACKAGE_ROOT, "../shared/data/gold/ocr-en/dev.tsv");

function wholeNumber(text) {
  if (!/^\d+(e\d)?$/.test(text)) throw new InvalidArgumentError("Give a whole number, such as 3000000 or 3e6.");
  return Number(text);
}

function partNames(text) {
  const names = text.split(",");
  if (names.every((name) => Object.hasOwn(PARTS, name))) return names;
  throw new InvalidArgumentError(`The parts are ${Object.keys(PARTS).join(", ")}.`);
}

function readOptions() {
  const command = new Command("npm run bench --")
    .option("--words <n>", "the size of the corpus", wholeNumber, 3_000_000)
    .option("--from <folder>", "real text to generate it from", (path) => resolve(path), DEFAULT_SOURCE)
    .option(
      "--misread <file>",
      "recognised lines beside the true ones, to draw damage from",
      (path) => resolve(path),
      DEFAULT_MISREAD,
    )
    .option("--lang <code>", "that text's language", "en")
    .option("--seed <n>", "decides the corpus", wholeNumber, 1)
    .option("--dir <folder>", "work here and keep the files, instead of in a temporary folder", (path) => resolve(path))
    .option("--reuse", "use what an earlier run left in --dir")
    .option("--only <parts>", "some of the parts, with commas between", partNames, Object.keys(PARTS))
    .option("--query <name>", "only the queries with this in their name")
    .parse();
  const options = command.opts();
  if (!existsSync(options.from)) command.error(`There is no ${options.from}. Name a folder of real text with --from.`);
  if (options.reuse && !options.dir) command.error("--reuse needs the --dir of an earlier run.");
  return options;
}

async function run(options) {
  const machine = hardware();
  const rebuilt = options.only.flatMap((name) => REBUILT[name] ?? []);
  const workspace = openWorkspace(options, rebuilt);
  const [{ books }, { words, forms }] = [await workspace.corpus(), await workspace.tokenised()];
  const results = [];
  for (const name of options.only) {
    // One part's failure does not cost a long run its other figures.
    const part = () => PARTS[name](workspace, options).catch((error) => ({ failures: [`${name}: ${error.message}`] }));
    const { value, ms } = await timed(part);
    note(`Part "${name}" ${value.failures?.length ? "FAILED" : "done"} in ${seconds(ms / 1000)}`);
    results.push(value);
  }

  const all = (key) => results.flatMap((result) => result[key] ?? []);
  const memory = Math.max(...all("serverMemory"));
  const serving = memory > 0 ? [target("Memory to serve", megabytes(memory), "under 1,500 MB", memory < 1.5e9)] : [];
  const corpus = `${whole(words)} words, ${whole(forms)} forms, ${whole(books.length)} books; seed ${options.seed}.`;
  console.log([`${corpus}\n${machine}`, ...all("table"), targetsTable([...all("targets"), ...serving])].join("\n\n"));
  return all("failures");
}

const options = readOptions();
const dir = options.dir ?? mkdtempSync(join(tmpdir(), "olim-bench-"));
const failures = await run({ ...options, dir }).catch((error) => [error.message]);
if (!options.dir) rmSync(dir, { recursive: true });
for (const failure of failures) console.error(`FAILED: ${failure}`);
if (failures.length > 0) process.exitCode = 1;
