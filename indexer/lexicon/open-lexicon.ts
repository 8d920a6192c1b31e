import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { messageOf, OlimError } from "../errors.js";
import { cacheFolder } from "../paths.js";
import { readCache, writeCache } from "./cache.js";
import { COMPILER_VERSION, type CompiledLexicon, lexiconOf, lexiconOfMorphology } from "./compiled.js";
import { readText } from "./formats/text.js";
import type { Lexicon } from "./lexicon.js";
import { openMorphology } from "./morphologies.js";
import { digestOf, resolveSources } from "./sources.js";
import { type LexiconSpec, parseSpec } from "./spec.js";

export interface LexiconOptions {
  /** Receives notices of slow first runs and of fallbacks. */
  notify?(message: string): void;
}

/** Opens the lexicon that `folder`/lexicon.json describes. */
export async function openLexicon(folder: string, options: LexiconOptions = {}): Promise<Lexicon> {
  const file = join(folder, "lexicon.json");
  if (!existsSync(file)) {
    throw new OlimError(
      "bad_pack",
      `There is no ${file}. Write one that names a dictionary: see docs/reference/lexicons.md.`,
    );
  }
  const text = await readText({ format: "json", file });
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    const cause = messageOf(error).replace(/\s+/g, " ");
    throw new OlimError("bad_pack", `${file} is not valid JSON (${cause}). Check its commas and quotes.`);
  }
  return open(parseSpec(json, file), folder, options);
}

/** The same from parsed JSON, whose paths are relative to `folder`. */
export async function openLexiconSpec(spec: unknown, folder: string, options: LexiconOptions = {}): Promise<Lexicon> {
  return open(parseSpec(spec, folder), folder, options);
}

async function open(spec: LexiconSpec, folder: string, { notify = () => {} }: LexiconOptions): Promise<Lexicon> {
  const sources = await resolveSources(spec, folder, notify);
  const fingerprint = digestOf(sources, COMPILER_VERSION);
  const file = join(cacheFolder(), "lexicons", `${fingerprint}.bin`);
  const morphology = await openMorphology(sources.words[0]);
  let compiled = readCache<CompiledLexicon>(file);
  if (!compiled) {
    if (sources.notice) notify(sources.notice);
    notify(`Preparing the lexicon of "${basename(resolve(folder))}". This is done once, and takes a few seconds.`);
    const { compile } = await import("./compile.js");
    compiled = await compile(sources, morphology);
    try {
      writeCache(file, compiled);
    } catch (error) {
      notify(`The lexicon cannot be kept for next time (${messageOf(error)}). Set OLIM_CACHE to a writable folder.`);
    }
  }
  return morphology ? lexiconOfMorphology(morphology, compiled, fingerprint) : lexiconOf(compiled, fingerprint);
}
