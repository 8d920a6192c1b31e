import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { type IndexReport, indexPaths } from "../../indexer/build/index-paths.js";
import type { Reporter } from "../../indexer/build/progress.js";
import { OlimError } from "../../indexer/errors.js";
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

/** Each language costs its lexicon's time and memory, so the others' samples are indexed only on request. */
const FIRST_LANGUAGES = ["en", "et", "fi", "fr", "pl"];

export const sampleLanguages = (): string[] => readdirSync(SAMPLE).filter((code) => builtInLanguages().includes(code));

export async function addSample(db: string, lang: string, reporter: Reporter): Promise<IndexReport> {
  if (!sampleLanguages().includes(lang)) {
    const codes = sampleLanguages().join(", ");
    throw new OlimError(
      "unknown_language",
      `There is no sample in "${lang}". Name your texts, or use one of ${codes}.`,
    );
  }
  const folder = join(SAMPLE, lang);
  const meta = join(folder, "metadata.csv");
  return indexPaths([folder], { db, lang, meta, prune: true, namesakes: "replace" }, reporter);
}

/** Indexes the sample, or that of one language, unless the index has come to hold the user's own texts. */
export async function indexSample(db: string, reporter: Reporter, lang?: string): Promise<void> {
  const isOwn = (): Promise<boolean> =>
    withCorpus(db, (corpus) => corpus.read(({ catalogue }) => !catalogue.documents.every(isSample)));
  if (existsSync(db) && (await isOwn())) return;
  for (const code of lang ? [lang.toLowerCase()] : FIRST_LANGUAGES) await addSample(db, code, reporter);
}
