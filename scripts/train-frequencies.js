// Rebuilds the packs' word frequencies from FrequencyWords. See docs/reference/lexicons.md.
// Usage: node scripts/train-frequencies.js FOLDER [LANGUAGE...], where FOLDER holds fr.txt and the like.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { weightsOfCounts } from "../dist/indexer/lexicon/compile.js";
import { readList } from "../dist/indexer/lexicon/formats/lists.js";
import { encodeWeights } from "../dist/indexer/lexicon/formats/weights.js";
import { openMorphology } from "../dist/indexer/lexicon/morphologies.js";
import { resolveSources } from "../dist/indexer/lexicon/sources.js";
import { parseSpec } from "../dist/indexer/lexicon/spec.js";
import { packFolder, packJson, readArguments } from "./packs.js";

const CREDIT = "Learned from FrequencyWords by Hermit Dave, counted in OpenSubtitles. CC BY-SA 4.0.";

const hasWeights = (lang) => packJson(lang, "lexicon.json").frequencies?.format === "weights";
const { folder, languages } = readArguments("train-frequencies.js FOLDER", hasWeights);
for (const lang of languages) {
  const pack = packFolder(lang);
  const { words, frequencies } = packJson(lang, "lexicon.json");
  const { repair, credit = CREDIT } = packJson(lang, "training.json").frequencies ?? {};
  const sources = await resolveSources(parseSpec({ words }, pack), pack, console.error);
  const counts = await readList({ format: "list", file: join(folder, `${lang}.txt`), repair });
  const weights = weightsOfCounts(counts, await openMorphology(sources.words[0]));
  const bytes = gzipSync(encodeWeights(weights, credit), { level: 9 });
  writeFileSync(join(pack, frequencies.path), bytes);
  console.error(`${join(pack, frequencies.path)}: ${bytes.length} bytes`);
}
