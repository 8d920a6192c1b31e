import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { indexPaths } from "../../indexer/build/index-paths.js";
import type { Reporter } from "../../indexer/build/progress.js";
import { PACKAGE_ROOT } from "../../indexer/paths.js";
import { builtInLanguages } from "../../indexer/spelling/pack.js";
import { withCorpus } from "../search/corpus.js";
import { isSample } from "../store/catalogue.js";

const SAMPLE = join(PACKAGE_ROOT, "data", "sample");

/** The names of the sample's pieces in an index. */
export function sampleIn(db: string): Promise<string[]> {
  return withCorpus(db, (corpus) =>
    corpus.read(({ catalogue }) => catalogue.documents.filter(isSample).map(({ name }) => name)),
  );
}

/** Indexes the sample, unless the index has come to hold the user's own texts. */
export async function indexSample(db: string, reporter: Reporter): Promise<void> {
  const isOwn = (): Promise<boolean> =>
    withCorpus(db, (corpus) => corpus.read(({ catalogue }) => !catalogue.documents.every(isSample)));
  if (existsSync(db) && (await isOwn())) return;
  for (const lang of readdirSync(SAMPLE).filter((code) => builtInLanguages().includes(code))) {
    const folder = join(SAMPLE, lang);
    await indexPaths(
      [folder],
      { db, lang, meta: join(folder, "metadata.csv"), prune: true, namesakes: "replace" },
      reporter,
    );
  }
}
