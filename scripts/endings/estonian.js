// Rebuilds data/et/endings.tsv. After `npm run build`:
//   node scripts/endings/estonian.js FS_LEX COUNTS > endings.tsv
// FS_LEX is Vabamorf's stem lexicon, and COUNTS has an Estonian word and its count on each line.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CHAIN_MARK } from "../../dist/indexer/lexicon/endings.js";
import { acceptsWord } from "../../dist/indexer/lexicon/lexicon.js";
import { openLexiconSpec } from "../../dist/indexer/lexicon/open-lexicon.js";
import { PACKAGE_ROOT } from "../../dist/indexer/paths.js";
import { entriesOf } from "./estonian-paradigms.js";
import { formatEndings, growEndings } from "./grow.js";

const PRICE = 4.5;
/** Lighter examples are sampled, which keeps the run to a few minutes. */
const MIN_WEIGHT = 0.3;
const NAME_WEIGHT = 0.8;
const CLITIC_SHARE = 0.02;

const [stemFile, countFile] = process.argv.slice(2);
const pack = join(PACKAGE_ROOT, "data/et");
const { words } = JSON.parse(readFileSync(join(pack, "lexicon.json"), "utf8"));
const normaliser = words.filter(({ format }) => format === "hunspell").map((source) => ({ ...source, notFirst: "." }));
const lexicon = await openLexiconSpec({ words: normaliser }, pack);
const isWord = (word) => acceptsWord(lexicon, word);

const counts = new Map();
for (const line of readFileSync(countFile, "utf8").replaceAll("ð", "š").replaceAll("þ", "ž").split("\n")) {
  const [word, count] = line.split(" ");
  if (count) counts.set(word, Number(count));
}

/** A lemma is as common as several of its forms agree that it is: one of them may be another word's as well. */
function weightOf({ core, name, forms }) {
  const attested = [...new Set(forms.map(({ form }) => form))]
    .map((form) => counts.get(form) ?? 0)
    .sort((a, b) => b - a);
  const evidence =
    attested.length === 1 ? Math.min(attested[0], 1000) : attested.slice(2, 8).reduce((a, b) => a + b, 0) * 3;
  return name ? NAME_WEIGHT : (core ? 0.4 : 0.2) + evidence ** 0.4 / 2;
}

const weights = new Map();
function add(word, result, weight) {
  const key = `${word}\t${result}`;
  weights.set(key, (weights.get(key) ?? 0) + weight);
}

for (const entry of entriesOf(readFileSync(stemFile, "utf8"))) {
  // Names and nouns that the normaliser lacks teach what to do when no guess can be confirmed.
  const isUnknown = !entry.verb && !entry.forms.some(({ form, via }) => via && isWord(form));
  const forms = entry.forms.filter(({ form, plural }) => (isUnknown ? !plural : isWord(form)));
  const weight = weightOf({ ...entry, forms });
  for (const { form, lemma, via, share } of forms) {
    const result = via && (isUnknown || isWord(via)) ? via + CHAIN_MARK : lemma;
    add(form, result, weight * share);
    add(form + (/[bdfghkpsšt]$/.test(form) ? "ki" : "gi"), result, weight * share * CLITIC_SHARE);
    if (result !== lemma) add(result, lemma, (weight * share) / 2);
  }
}

const examples = [];
let carried = 0;
for (const [key, weight] of weights) {
  const [word, result] = key.split("\t");
  if (weight < MIN_WEIGHT) {
    carried += weight;
    if (carried < MIN_WEIGHT) continue;
    carried -= MIN_WEIGHT;
  }
  examples.push({ word, result, weight: Math.max(weight, MIN_WEIGHT) });
}

const confirms = (result) => isWord(result.endsWith(CHAIN_MARK) ? result.slice(0, -1) : result);
const header = [
  "Ending rewrites for guessing Estonian lemmas, computed by scripts/endings/estonian.js.",
  "Learned from the stem lexicon of Vabamorf (Filosoft, LGPL), weighted by the counts of",
  "FrequencyWords (Hermit Dave, CC BY-SA 4.0).",
];
process.stdout.write(formatEndings(header, growEndings(examples, confirms, PRICE)));
