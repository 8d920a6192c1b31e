// What the training scripts need to know of the built-in packs. docs/reference/training.md describes training.json.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../dist/indexer/paths.js";
import { builtInLanguages } from "../dist/indexer/spelling/pack.js";

export const packFolder = (lang) => join(PACKAGE_ROOT, "data", lang);

/** One of a pack's JSON files, or an empty object if it has none of that name. */
export function packJson(lang, name) {
  const file = join(packFolder(lang), name);
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {};
}

/** Reads `FOLDER [LANGUAGE...]` from the command line. With no language, every pack that `applies` is meant. */
export function readArguments(usage, applies) {
  const known = builtInLanguages().filter(applies);
  const [folder, ...asked] = process.argv.slice(2);
  if (!folder || asked.some((lang) => !known.includes(lang))) {
    console.error(`Usage: node scripts/${usage} [${known.join("|")}]...`);
    process.exit(1);
  }
  return { folder, languages: asked.length > 0 ? asked : known };
}
