// Rebuilds the weights that the packs ship. See docs/reference/training.md for the data.
// Usage: node scripts/train-packs.js DATA [LANGUAGE...]
import { join } from "node:path";
import { readTrainingData, readWordList } from "../dist/indexer/learn/material.js";
import { seededRandom, shuffle } from "../dist/indexer/learn/random.js";
import { train } from "../dist/indexer/learn/train.js";
import { writeModel } from "../dist/indexer/learn/write-model.js";
import { PACK_MODEL } from "../dist/indexer/spelling/load.js";
import { packFolder, packJson, readArguments } from "./packs.js";

const UNCHANGED_WORDS = 20_000;

/** Pairs that are all changes would, alone, teach that every word changes. */
async function unchangedWords(path, { sentences }) {
  const changed = new Set(sentences.flat().map(({ form }) => form));
  const { words } = await readWordList(path, console.error);
  return words
    .filter((word) => /^\p{L}+$/u.test(word) && !changed.has(word))
    .slice(0, UNCHANGED_WORDS)
    .map((word) => [{ form: word, modern: word, capital: false }]);
}

/** Some sets write a sign for a space. An old word with one teaches as if it were written together. */
function withoutSign(sentences, sign) {
  const mend = (token) => ({
    ...token,
    form: token.form.replaceAll(sign, ""),
    modern: token.modern?.replaceAll(sign, " ").trim(),
  });
  return sentences.map((sentence) => sentence.map(mend).filter(({ form }) => form !== ""));
}

const recipeOf = (lang) => packJson(lang, "training.json").model;
const { folder: data, languages } = readArguments("train-packs.js DATA", recipeOf);
for (const lang of languages) {
  const { pairs, unchanged, interpolation, spaceSign } = recipeOf(lang);
  const material = await readTrainingData({ pairs: pairs.map((path) => join(data, path)), lang }, console.error);
  if (spaceSign) material.sentences = withoutSign(material.sentences, spaceSign);
  if (unchanged) {
    // Mixed in, so that every fold has both kinds.
    const all = material.sentences.concat(await unchangedWords(join(data, unchanged), material));
    material.sentences = shuffle(all, seededRandom(1));
  }
  const model = train(material, { progress: (message) => console.error(`${lang}: ${message}`), weightsOnly: true });
  const file = join(packFolder(lang), PACK_MODEL);
  console.error(`${file}: ${await writeModel({ ...model, interpolation }, file)} bytes`);
}
