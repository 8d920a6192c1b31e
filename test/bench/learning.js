// The CPU time of training, of reading new forms, and of weighing readings in context.
//
//   node test/bench/learning.js TEXT --lang fr                      a pack with its own weights
//   node test/bench/learning.js TEXT PAIRS... [options of train]    a model trained on the spot
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { readTrainingData } from "../../dist/indexer/learn/material.js";
import { train } from "../../dist/indexer/learn/train.js";
import { loadNormaliser } from "../../dist/indexer/spelling/load.js";
import { decodeModel, encodeModel } from "../../dist/indexer/spelling/model/file.js";
import { modelNormaliser } from "../../dist/indexer/spelling/model/model-normaliser.js";
import { formOf } from "../../dist/indexer/text/fold.js";
import { wordsIn } from "../../dist/indexer/text/tokenise.js";

const option = { type: "string" };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { lang: option, lexicon: option, text: { ...option, multiple: true } },
});
const [textFile, ...pairs] = positionals;
const figures = {};

async function timed(work) {
  const started = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(started);
  return [(user + system) / 1e6, result];
}

async function trainedNormaliser() {
  const [seconds, { pack, bytes }] = await timed(async () => {
    const material = await readTrainingData({ pairs, ...values }, console.error);
    return { pack: material.pack, bytes: encodeModel(train(material)) };
  });
  figures["training (s)"] = Math.round(seconds);
  figures["peak memory (MB)"] = Math.round(process.resourceUsage().maxRSS / 1024);
  figures["model (MB)"] = Number((bytes.length / 1e6).toFixed(1));
  return () => modelNormaliser(decodeModel(bytes, "the model"), pack);
}

const load = pairs.length > 0 || values.text ? await trainedNormaliser() : () => loadNormaliser(values);
const [loading, normaliser] = await timed(async () => {
  // A model is unpacked at its first use.
  const loaded = await load();
  const [reading] = loaded.read("qzx", "lower");
  loaded.inContext(["qzx"], 0, [reading, reading]);
  return loaded;
});
const forms = wordsIn(readFileSync(textFile, "utf8"), normaliser.pack.settings).map(formOf);
const distinct = [...new Set(forms)];
const [reading, readings] = await timed(() => new Map(distinct.map((form) => [form, normaliser.read(form, "lower")])));
const readingsAt = forms.map((form) => readings.get(form));
const [weighing] = await timed(() => {
  for (let word = 0; word < 1e6; word++)
    normaliser.inContext(forms, word % forms.length, readingsAt[word % forms.length]);
});
console.table({
  ...figures,
  "loading (s)": Number(loading.toFixed(2)),
  "distinct forms": distinct.length,
  "forms a second": Math.round(distinct.length / reading),
  words: forms.length,
  "context (s a million words)": Number(weighing.toFixed(2)),
});
