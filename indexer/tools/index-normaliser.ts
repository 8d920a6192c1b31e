import { createHash } from "node:crypto";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder } from "../paths.js";
import { replaceFile } from "../replace-file.js";
import { loadNormaliser, type NormaliserChoice } from "../spelling/load.js";
import type { Normaliser } from "../spelling/normaliser.js";
import type { Notify } from "../spelling/pack.js";
import type { Db } from "../store/database.js";
import { dictionaryState, storedDictionary } from "../store/dictionaries.js";
import { type Language, storedModel } from "../store/languages.js";
import { packOfDictionary } from "./own-dictionary.js";

function modelFile(bytes: Buffer): string {
  const folder = join(cacheFolder(), "models");
  const file = join(folder, createHash("sha1").update(bytes).digest("hex"));
  if (!existsSync(file)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${file}.${process.pid}`, bytes);
    replaceFile(`${file}.${process.pid}`, file);
  }
  return file;
}

/** One of an index's languages, with the model and the dictionary that it was indexed with. */
export function choiceOf(db: Db, { pack }: Pick<Language, "pack">): NormaliserChoice {
  const model = storedModel(db, pack);
  const dictionary = dictionaryState(db, pack);
  const folder = dictionary && packOfDictionary(dictionary.digest, dictionary.name, () => storedDictionary(db, pack));
  return { lang: folder ?? (pack || undefined), model: model && modelFile(model) };
}

export async function normaliserOf(db: Db, language: Pick<Language, "pack">, notify?: Notify): Promise<Normaliser> {
  return loadNormaliser(choiceOf(db, language), notify);
}
