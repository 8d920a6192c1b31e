// Counts the Latin pack's words in a folder of texts, for train-frequencies.js. See docs/reference/languages/latin.md.
// Usage: node scripts/count-latin.js FOLDER > la.txt
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { acceptsWord } from "../dist/indexer/lexicon/lexicon.js";
import { openLexiconSpec } from "../dist/indexer/lexicon/open-lexicon.js";
import { PACKAGE_ROOT } from "../dist/indexer/paths.js";

const MAX_WORDS = 80_000;
/** A text that writes "hec" would count "sancte" for "sanctae", and one that writes "uel" would leave out every v. */
const SPELLINGS = [
  ["haec", "hec"],
  ["vel", "uel"],
];

const [folder] = process.argv.slice(2);
if (!folder) {
  console.error("Usage: node scripts/count-latin.js FOLDER > la.txt");
  process.exit(1);
}
const pack = join(PACKAGE_ROOT, "data", "la");
const { words } = JSON.parse(readFileSync(join(pack, "lexicon.json"), "utf8"));
const lexicon = await openLexiconSpec({ words }, pack);

const counts = new Map();
for (const file of readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".txt"))) {
  const text = readFileSync(join(folder, file), "utf8").toLowerCase().replaceAll("j", "i");
  const tokens = text.match(/\p{L}+/gu) ?? [];
  const times = (word) => tokens.reduce((sum, token) => sum + Number(token === word), 0);
  if (SPELLINGS.some(([standard, other]) => times(other) > times(standard))) continue;
  for (const token of tokens) counts.set(token, (counts.get(token) ?? 0) + 1);
}
const known = [...counts].filter(([word]) => acceptsWord(lexicon, word));
known.sort(([a, x], [b, y]) => y - x || (a < b ? -1 : 1));
for (const [word, count] of known.slice(0, MAX_WORDS)) console.log(`${word} ${count}`);
