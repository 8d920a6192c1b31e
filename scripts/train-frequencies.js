// Rebuilds the packs' word frequencies from FrequencyWords. See docs/lexicons.md.
// Usage: node scripts/train-frequencies.js FOLDER [LANGUAGE...], where FOLDER holds fr.txt and the like.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { weightsOfCounts } from "../dist/indexer/lexicon/compile.js";
import { readList } from "../dist/indexer/lexicon/formats/lists.js";
import { encodeWeights } from "../dist/indexer/lexicon/formats/weights.js";
import { openMorphology } from "../dist/indexer/lexicon/morphologies.js";
import { resolveSources } from "../dist/indexer/lexicon/sources.js";
import { parseSpec } from "../dist/indexer/lexicon/spec.js";
import { PACKAGE_ROOT } from "../dist/indexer/paths.js";

const CREDIT = "Learned from FrequencyWords by Hermit Dave, counted in OpenSubtitles. CC BY-SA 4.0.";
const LANGUAGES = ["et", "fi", "fr", "pl"];
const REPAIRS = { et: { ð: "š", þ: "ž" } };

const [folder, ...asked] = process.argv.slice(2);
if (!folder) {
  console.error(`Usage: node scripts/train-frequencies.js FOLDER [${LANGUAGES.join("|")}]...`);
  process.exit(1);
}
for (const lang of asked.length > 0 ? asked : LANGUAGES) {
  const pack = join(PACKAGE_ROOT, "data", lang);
  const { words, frequencies } = JSON.parse(readFileSync(join(pack, "lexicon.json"), "utf8"));
  const sources = await resolveSources(parseSpec({ words }, pack), pack, console.error);
  const counts = await readList({ format: "list", file: join(folder, `${lang}.txt`), repair: REPAIRS[lang] });
  const weights = weightsOfCounts(counts, await openMorphology(sources.words[0]));
  const bytes = gzipSync(encodeWeights(weights, CREDIT), { level: 9 });
  writeFileSync(join(pack, frequencies.path), bytes);
  console.error(`${join(pack, frequencies.path)}: ${bytes.length} bytes`);
}
