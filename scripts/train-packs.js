// Rebuilds the weights that the packs ship. See docs/training.md for the data.
// Usage: node scripts/train-packs.js DATA [LANGUAGE...]
import { join } from "node:path";
import { readTrainingData, readWordList } from "../dist/indexer/learn/material.js";
import { seededRandom, shuffle } from "../dist/indexer/learn/random.js";
import { train } from "../dist/indexer/learn/train.js";
import { writeModel } from "../dist/indexer/learn/write-model.js";
import { PACKAGE_ROOT } from "../dist/indexer/paths.js";
import { PACK_MODEL } from "../dist/indexer/spelling/load.js";

const RECIPES = {
  fr: {
    pairs: ["gold/fr-freem/train.tsv"],
    interpolation: { modern: 1, changed: 1, unread: 1, taught: 1 },
  },
  en: {
    pairs: ["resources/en-pairs.tsv"],
    // The pairs are all changes, so alone they would teach that every word changes.
    unchanged: "resources/frequencies/en.txt",
    interpolation: { modern: 0, changed: 0, unread: 0.6, taught: 0 },
  },
  pl: {
    pairs: ["gold/pl-korba/train.tsv", "resources/pl-1936-pairs.tsv"],
    interpolation: { modern: 0, changed: 0, unread: 0.7, taught: 0.7 },
  },
};

const UNCHANGED_WORDS = 20_000;

async function unchangedWords(path, { sentences }) {
  const changed = new Set(sentences.flat().map(({ form }) => form));
  const { words } = await readWordList(path, console.error);
  return words
    .filter((word) => /^\p{L}+$/u.test(word) && !changed.has(word))
    .slice(0, UNCHANGED_WORDS)
    .map((word) => [{ form: word, modern: word, capital: false }]);
}

const [data, ...asked] = process.argv.slice(2);
if (!data || asked.some((lang) => !RECIPES[lang])) {
  console.error(`Usage: node scripts/train-packs.js DATA [${Object.keys(RECIPES).join("|")}]...`);
  process.exit(1);
}
for (const lang of asked.length > 0 ? asked : Object.keys(RECIPES)) {
  const { pairs, unchanged, interpolation } = RECIPES[lang];
  const material = await readTrainingData({ pairs: pairs.map((path) => join(data, path)), lang }, console.error);
  if (unchanged) {
    // Mixed in, so that every fold has both kinds.
    const all = material.sentences.concat(await unchangedWords(join(data, unchanged), material));
    material.sentences = shuffle(all, seededRandom(1));
  }
  const model = train(material, { progress: (message) => console.error(`${lang}: ${message}`), weightsOnly: true });
  const file = join(PACKAGE_ROOT, "data", lang, PACK_MODEL);
  console.error(`${file}: ${await writeModel({ ...model, interpolation }, file)} bytes`);
}
