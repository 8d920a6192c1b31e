// Rebuilds data/corpus-ranker.json. See docs/reference/training.md for the data.
// Usage: node scripts/train-corpus-ranker.js DATA
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readTrainingData } from "../dist/indexer/learn/material.js";
import { corpusExamples, trainCorpusRanker } from "../dist/indexer/learn/train-corpus-ranker.js";
import { CORPUS_WEIGHTS_FILE } from "../dist/indexer/spelling/corpus/further-readings.js";
import { ruleNormaliser } from "../dist/indexer/spelling/rule-normaliser.js";

const CREDIT =
  "Learned from Tyndale's Bible beside the King James text (out of copyright), FreEMnorm (Gabay and Gambette, " +
  "CC BY 4.0) and UD Polish-MPDT (the KorBa project, CC BY-SA 4.0).";
/** Each set with the sizes, in words, of the corpora that are cut from it, so that the weights suit any size. */
const SETS = [
  ["en", "gold/en-tyndale/train.tsv", [500, 500, 500, 500, 3000, 3000, 3000, 15_000, 30_000]],
  ["fr", "gold/fr-freem/train.tsv", [500, 500, 3000, 15_000, 100_000]],
  ["pl", "gold/pl-korba/train.tsv", [500, 500, 3000, 15_000]],
];
const MODERN_WORDS = 20_000;

/** Takes sentences from the front of the list until they have so many words. */
function take(sentences, words) {
  let end = 0;
  for (let taken = 0; end < sentences.length && taken < words; end++) taken += sentences[end].length;
  return sentences.splice(0, end);
}

const modernSide = (sentence) =>
  sentence.flatMap(({ modern, capital }) => (modern ? { form: modern, modern, capital } : []));

const [data] = process.argv.slice(2);
if (!data) {
  console.error("Usage: node scripts/train-corpus-ranker.js DATA");
  process.exit(1);
}
let examples = [];
for (const [lang, path, sizes] of SETS) {
  const { sentences, pack } = await readTrainingData({ pairs: [join(data, path)], lang }, console.error);
  // Rules alone: a pack's model has seen these words, and would leave nothing to learn.
  const normaliser = ruleNormaliser(pack);
  const whole = [...sentences];
  // The modern side teaches that a text in today's spelling needs nothing.
  const corpora = [take([...sentences], MODERN_WORDS).map(modernSide), ...sizes.map((size) => take(sentences, size))];
  if (lang === "en") corpora.push(whole);
  for (const corpus of corpora) examples = examples.concat(corpusExamples(normaliser, corpus));
  console.error(`${lang}: ${examples.length} examples so far`);
}
const weights = trainCorpusRanker(examples);
writeFileSync(CORPUS_WEIGHTS_FILE, `${JSON.stringify({ credit: CREDIT, ...weights }, null, 2)}\n`);
