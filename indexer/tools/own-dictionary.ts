/** A user's word list or Hunspell dictionary, which is opened as a small pack that extends the one for other languages. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, parse } from "node:path";
import { messageOf, OlimError } from "../errors.js";
import { alphabetOf } from "../learn/alphabet.js";
import { cacheFolder } from "../paths.js";
import { evenSample } from "../sample.js";
import { type Notify, OTHER } from "../spelling/pack.js";
import type { Dictionary } from "../store/dictionaries.js";
import { formOf } from "../text/fold.js";

export const MAX_DICTIONARY_BYTES = 100 * 2 ** 20;
const MAX_SAMPLE_WORDS = 60_000;
const HUNSPELL = /\.(dic|aff)$/i;

function checkFile(path: string, advice = ""): void {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found?.isFile()) throw new OlimError("not_found", `The file ${path} is missing.${advice}`);
  if (found.size > MAX_DICTIONARY_BYTES)
    throw new OlimError(
      "over_limit",
      `${path} has over ${MAX_DICTIONARY_BYTES / 2 ** 20} MB. Keep its commonest words.`,
    );
}

/** `path` is a word list, or either file of a Hunspell dictionary. */
export async function readDictionary(path: string, notify: Notify): Promise<Dictionary> {
  checkFile(path);
  if (!HUNSPELL.test(path)) {
    const { readWordList } = await import("../learn/material.js");
    const { words, counts } = await readWordList(path, notify);
    const lines = words.map((word, at) => (counts.length > 0 ? `${word}\t${counts[at]}\n` : `${word}\n`));
    return { name: basename(path), words: Buffer.from(lines.join("")), affixes: null };
  }
  const isCapitals = /[A-Z]$/.test(path);
  const [dic, aff] = [".dic", ".aff"].map((end) => path.replace(HUNSPELL, isCapitals ? end.toUpperCase() : end));
  for (const file of [dic, aff]) checkFile(file, " A Hunspell dictionary is a .dic and an .aff file of the same name.");
  return { name: basename(dic), words: readFileSync(dic), affixes: readFileSync(aff) };
}

export function digestOf({ words, affixes }: Dictionary): string {
  return createHash("sha1")
    .update(words)
    .update(affixes ?? "")
    .digest("hex");
}

/** Some of its entries, in lower case, to show what the language's words look like. */
export function sampleOf({ words, affixes }: Dictionary): string[] {
  const stated = /^SET\s+(\S+)/m.exec(affixes?.toString("latin1") ?? "SET UTF-8")?.[1] ?? "ISO8859-1";
  let text: string;
  try {
    text = new TextDecoder(stated.replace(/^microsoft-/, "")).decode(words);
  } catch {
    text = words.toString("latin1");
  }
  return evenSample(text.match(/^\p{L}[\p{L}\p{M}']*(?=[/\t\r\n])/gmu) ?? [], MAX_SAMPLE_WORDS).map(formOf);
}

/** The folder of its pack, in the cache. `load` is called only if the folder is not there yet. */
export function packOfDictionary(digest: string, name: string, load: () => Dictionary): string {
  const stem = parse(name).name.replace(/[^\p{L}\p{N}_-]/gu, "_") || "dictionary";
  const folder = join(cacheFolder(), "dictionaries", digest, stem);
  if (existsSync(join(folder, "pack.json"))) return folder;
  const dictionary = load();
  const source = dictionary.affixes
    ? { format: "hunspell", path: `${stem}.dic` }
    : { format: "list", path: `${stem}.txt` };
  const files = {
    [source.path]: dictionary.words,
    ...(dictionary.affixes && { [`${stem}.aff`]: dictionary.affixes }),
    "lexicon.json": JSON.stringify({ words: [source] }),
    "pack.json": JSON.stringify({ extends: OTHER, alphabet: alphabetOf(sampleOf(dictionary)) }),
  };
  try {
    mkdirSync(dirname(folder), { recursive: true });
    const draft = mkdtempSync(`${folder}-`);
    for (const [file, content] of Object.entries(files)) writeFileSync(join(draft, file), content);
    // Another process may have made it meanwhile.
    if (existsSync(join(folder, "pack.json"))) rmSync(draft, { recursive: true });
    else renameSync(draft, folder);
  } catch (error) {
    if (existsSync(join(folder, "pack.json"))) return folder;
    const cause = `The dictionary cannot be unpacked (${messageOf(error)})`;
    throw new OlimError("cannot_write", `${cause}. Set OLIM_CACHE to a writable folder.`);
  }
  return folder;
}
