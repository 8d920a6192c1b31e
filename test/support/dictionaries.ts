import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findDebianFile } from "../../indexer/lexicon/debian.js";
import { PACKAGE_ROOT } from "../../indexer/paths.js";

/** The Debian dictionary of a pack, found or fetched as the pack does it. Undefined if it cannot be had, except in CI. */
export async function debianDictionary(lang) {
  const [{ debian }] = JSON.parse(readFileSync(join(PACKAGE_ROOT, "data", lang, "lexicon.json"), "utf8")).words;
  const file = await findDebianFile(debian, () => {});
  if (!file && process.env.CI)
    throw new Error(`Debian's ${debian.package} cannot be had, and CI may not skip its tests.`);
  return file;
}
