// Rebuilds data/damage-calibration.json. See docs/reference/recognised-text.md for the data.
// Usage: node scripts/train-damage-calibration.js DATA
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { trainNetwork } from "../dist/indexer/learn/train-network.js";
import { CALIBRATION_FILE } from "../dist/indexer/spelling/damage/findings.js";
import { MAX_WIDTH } from "../dist/indexer/spelling/damage/forward-backward.js";
import { FEATURES, featuresOf, optionsOf } from "../dist/indexer/spelling/damage/options.js";
import { Restorer } from "../dist/indexer/spelling/damage/restorer.js";
import { countedForm } from "../dist/indexer/spelling/damage/word-model.js";
import { loadNormaliser } from "../dist/indexer/spelling/load.js";
import { formOf, plain } from "../dist/indexer/text/fold.js";
import { piecesOf, tokenise, wordsIn } from "../dist/indexer/text/tokenise.js";

const SETS = [
  { name: "ocr-fr-hand", lang: "fr", lines: 2600 },
  { name: "ocr-pl", lang: "pl", lines: 3500 },
  { name: "ocr-et", lang: "et", lines: 1200 },
];
const CREDIT =
  "Learned from the training splits of HIMANIS (CC0), PolEval 2021 OCR correction (Wikisource) and mari-annam/estonian-ocr (MIT).";
const LINES_PER_PASSAGE = 22;
const HIDDEN = 12;
/**
 * The true texts keep some errors and respell some words, so right options are labelled wrong. This corrects the
 * weights of the constant and of the share of unknown words, by their index. It was set on the development splits.
 */
const CORRECTIONS = { 1: 0.85, 6: -1 };

const spelling = (printed) => plain(formOf(printed));

/** Each line is a recognised text and the true one. A token is `missing` from its line if the other side lacks it. */
function passagesOf(lines, settings) {
  const passages = [];
  for (let first = 0; first < lines.length; first += LINES_PER_PASSAGE) {
    const passage = { start: first, tokens: [], gaps: [], missing: [] };
    let gap = "";
    for (const [seen, truth] of lines.slice(first, first + LINES_PER_PASSAGE)) {
      const missing = wordsIn(truth, settings).map(spelling);
      let end = 0;
      for (const token of tokenise(seen, settings)) {
        const printed = piecesOf(seen.slice(token.start, token.end)).join("");
        if (missing.includes(spelling(printed))) missing.splice(missing.indexOf(spelling(printed)), 1);
        passage.tokens.push(printed);
        passage.gaps.push(gap + seen.slice(end, token.start));
        passage.missing.push(missing);
        [gap, end] = ["", token.end];
      }
      gap += `${seen.slice(end)}\n`;
    }
    passage.gaps.push(gap);
    passages.push(passage);
  }
  return passages;
}

function formsOf(passages, normaliser) {
  const counts = new Map();
  for (const printed of passages.flatMap(({ tokens }) => tokens)) {
    const [count, inLowerCase] = counts.get(spelling(printed)) ?? [0, 0];
    counts.set(spelling(printed), [count + 1, inLowerCase + Number(printed === printed.toLowerCase())]);
  }
  return [...counts].map(([word, [count, inLowerCase]]) => {
    const readings = normaliser.read(word, 2 * inLowerCase > count ? "lower" : "capital");
    return countedForm({ word, count, inLowerCase, ...readings.find(({ origin }) => origin !== "slip") });
  });
}

async function examplesOf(data, { name, lang, lines }) {
  const normaliser = await loadNormaliser({ lang });
  const rows = readFileSync(join(data, "gold", name, "train.tsv"), "utf8")
    .split("\n")
    .filter(Boolean);
  const passages = passagesOf(
    rows.slice(0, lines).map((row) => row.split("\t")),
    normaliser.pack.settings,
  );
  const words = passages.reduce((sum, { tokens }) => sum + tokens.length, 0);
  const restorer = new Restorer(normaliser, {
    forms: formsOf(passages, normaliser),
    words,
    noisyWords: words,
    sample: passages,
  });
  const { model, decoder, observations } = restorer;
  const modern = (word) => model.words.get(word)?.modern ?? word;
  const examples = [];
  for (const passage of passages) {
    for (const [at, arcs] of restorer.decode(passage).entries()) {
      const isMissing = (word) => passage.missing[at].some((other) => other === word || modern(other) === modern(word));
      for (let width = 1; width <= MAX_WIDTH; width++) {
        const options = optionsOf(arcs, width);
        if (options.length === 0) continue;
        const right = options.map(({ restored }) => Number(restored.split(" ").every(isMissing)));
        const count = right.reduce((sum, flag) => sum + flag);
        const target = [...right.map((flag) => flag / (count || 1)), Number(count === 0)];
        const rows = featuresOf(options, arcs[0], model, decoder.noise.level, observations.finder.channel);
        examples.push({ features: { ...rows, dense: rows.dense.slice(0, rows.count * FEATURES) }, target, weight: 1 });
      }
    }
  }
  return examples;
}

const [data] = process.argv.slice(2);
if (!data) throw new Error("Usage: node scripts/train-damage-calibration.js DATA");
const examples = [];
for (const set of SETS) examples.push(...(await examplesOf(data, set)));
// The first feature is the decoder's own log odds, divided by four.
const prior = Array.from({ length: FEATURES }, (_, at) => (at === 0 ? 2.5 : 0));
const settings = { prior, hidden: HIDDEN, epochs: 8, learningRate: 0.01, l2: 20, sparseBits: 0, sparseLearningRate: 0 };
const weights = Array.from(trainNetwork(examples, settings).weights, (weight, at) =>
  Number((weight + (CORRECTIONS[at] ?? 0)).toFixed(3)),
);
writeFileSync(
  CALIBRATION_FILE,
  `${JSON.stringify({ credit: CREDIT, hidden: HIDDEN, weights: weights.join(" ") }, null, 2)}\n`,
);
