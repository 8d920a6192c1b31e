// Tunes the ranking constants in each pack.json by coordinate ascent. See docs/reference/training.md.
// Usage: node scripts/tune-ranking.js DATA [LANGUAGE...]
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { attestedForms } from "../dist/indexer/learn/attest.js";
import { distinctPairs } from "../dist/indexer/learn/examples.js";
import { readTrainingData } from "../dist/indexer/learn/material.js";
import { evenSample } from "../dist/indexer/sample.js";
import { loadPack } from "../dist/indexer/spelling/pack.js";
import { ruleNormaliser } from "../dist/indexer/spelling/rule-normaliser.js";
import { formOf, isCapitalised, plain } from "../dist/indexer/text/fold.js";
import { runExamples } from "../dist/indexer/tools/examples.js";
import { packJson, readArguments } from "./packs.js";

const STEPS = {
  cutoff: 0.5,
  beam: 0.5,
  nameCutoff: 0.5,
  modernWordCost: 0.3,
  modernCutoff: 0.3,
  unknownWordCost: 0.5,
  unknownNameCost: 0.5,
  unknownLetterCost: 0.05,
  capitalDiscount: 0.3,
  lowerCaseNameCost: 0.5,
  compoundCost: 0.5,
  frequencyWeight: 0.05,
  rareFrequency: 0.05,
  leastProbability: 0.02,
  mostReadings: 1,
};
/** In points of the score, and in pairs. A smaller gain is more likely chance than a better pack. */
const MIN_GAIN = { points: 0.1, pairs: 2 };
const MAX_SENTENCES = 1200;

function examplesAsSentences({ rules }) {
  return rules.examples
    .filter(({ old, best }) => best && !/[ -]/.test(old))
    .map(({ old, modern }) => [
      { form: plain(formOf(old)), modern: plain(formOf(modern)), capital: isCapitalised(old) },
    ]);
}

/** A weighted mean of three shares: of distinct pairs that are among the readings, that come first, and of right readings. */
function scoreOf(normaliser, sentences) {
  const readingsOf = new Map(attestedForms(normaliser, sentences).map(({ word, readings }) => [word, readings]));
  const pairs = distinctPairs(sentences).filter(({ form }) => readingsOf.has(form));
  const isRight = new Set(pairs.map(({ form, modern }) => `${form} ${modern}`));
  const share = (items, test) => items.filter(test).length / items.length;
  const given = [...new Set(pairs.map(({ form }) => form))].flatMap((form) =>
    readingsOf.get(form).map(({ modern }) => `${form} ${modern}`),
  );
  const found = share(pairs, ({ form, modern }) => readingsOf.get(form).some((reading) => reading.modern === modern));
  const first = share(pairs, ({ form, modern }) => readingsOf.get(form)[0].modern === modern);
  // A miss is silent and a wrong hit is not, so being found counts most.
  return 100 * (0.6 * found + 0.3 * first + 0.1 * share(given, (pair) => isRight.has(pair)));
}

/** Takes each step that gains enough and breaks no example, until none does. Returns the constants that moved. */
function tune(pack, sentences, log) {
  const { ranking } = pack.settings;
  const normaliser = ruleNormaliser(pack);
  const moved = {};
  const minGain = Math.max(MIN_GAIN.points, (100 * MIN_GAIN.pairs) / distinctPairs(sentences).length);
  let best = scoreOf(normaliser, sentences);
  log(`score ${best.toFixed(2)}`);
  for (let improved = true; improved; ) {
    improved = false;
    for (const [name, step] of Object.entries(STEPS)) {
      for (const value of [step, -step].map((change) => Number((ranking[name] + change).toFixed(2)))) {
        const before = ranking[name];
        ranking[name] = value;
        const score = value > 0 && value < 50 ? scoreOf(normaliser, sentences) : 0;
        if (score < best + minGain || runExamples(normaliser).failures.length > 0) {
          ranking[name] = before;
          continue;
        }
        log(`${name} ${before} to ${value}: score ${score.toFixed(2)}`);
        [best, moved[name], improved] = [score, value, true];
        break;
      }
    }
  }
  return moved;
}

const { folder: data, languages } = readArguments("tune-ranking.js DATA", () => true);
for (const lang of languages) {
  // Where there is no set that may be learned from, the examples in the rule files serve.
  const pairs = (packJson(lang, "training.json").ranking ?? []).map((path) => join(data, path));
  const pack = await loadPack(lang, console.error);
  const sentences =
    pairs.length > 0
      ? evenSample((await readTrainingData({ pairs, lang }, console.error)).sentences, MAX_SENTENCES)
      : examplesAsSentences(pack);
  const moved = tune(pack, sentences, (message) => console.error(`${lang}: ${message}`));
  const file = join(pack.folders[0], "pack.json");
  const settings = JSON.parse(readFileSync(file, "utf8"));
  writeFileSync(file, `${JSON.stringify({ ...settings, ranking: { ...settings.ranking, ...moved } }, null, 2)}\n`);
}
