// Holds the estimated quality of documents against their true transcriptions.
// Usage: node test/bench/quality.js LANGUAGE FILE, where each line of FILE is a recognised line, a tab and the true one.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { indexPaths } from "../../dist/indexer/build/index-paths.js";
import { closeIndex, openIndex } from "../../dist/indexer/store/database.js";
import { languagesOf } from "../../dist/indexer/store/languages.js";
import { formOf, plain } from "../../dist/indexer/text/fold.js";
import { wordsIn } from "../../dist/indexer/text/tokenise.js";
import { sum } from "./measure.js";

const DOCUMENTS = 10;

const [lang, file] = process.argv.slice(2);
const lines = readFileSync(file, "utf8")
  .split("\n")
  .filter(Boolean)
  .map((line) => line.split("\t"));
const size = Math.ceil(lines.length / DOCUMENTS);
const parts = Array.from({ length: DOCUMENTS }, (_, at) => lines.slice(at * size, (at + 1) * size));
const folder = mkdtempSync(join(tmpdir(), "olim-quality-"));
mkdirSync(join(folder, "texts"));
for (const [at, part] of parts.entries())
  writeFileSync(join(folder, "texts", `${at}.txt`), part.map(([seen]) => seen).join("\n"));
await indexPaths([join(folder, "texts")], { db: join(folder, "index.db"), lang }, { notify() {}, progress() {} });

const db = openIndex(join(folder, "index.db"));
const [language] = languagesOf(db);
const estimates = db.prepare("SELECT quality FROM documents ORDER BY name").pluck().all();
closeIndex(db);
rmSync(folder, { recursive: true });

const words = (line) => wordsIn(line, language).map((word) => plain(formOf(word)));
const truths = parts.map((part) => {
  const flags = part.flatMap(([seen, truth]) => words(seen).map((word) => Number(words(truth).includes(word))));
  return sum(flags) / flags.length;
});
const percent = (values) => ((100 * sum(values)) / values.length).toFixed(1);
const errors = truths.map((truth, at) => Math.abs(truth - estimates[at]));
console.log(
  `True ${percent(truths)}%, estimated ${percent(estimates)}%; a document is off by ${percent(errors)} points.`,
);
console.log(truths.map((truth, at) => `${percent([truth])}/${percent([estimates[at]])}`).join(" "));
