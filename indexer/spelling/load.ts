import { existsSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { OlimError } from "../errors.js";
import { loadPack, type Notify, outlinePack, type Pack, packId } from "./pack.js";
import { ruleSpeller } from "./rule-speller.js";
import type { Speller } from "./speller.js";

export interface SpellerChoice {
  /** A pack's code or folder. */
  lang?: string;
  /** The path of a model file. */
  model?: string;
}

/** The model that a pack's folder may hold. */
export const PACK_MODEL = "model.olim";

export async function loadSpeller({ lang, model }: SpellerChoice, notify?: Notify): Promise<Speller> {
  if (model) return withModel(model, lang, notify);
  if (!lang) throw new OlimError("bad_option", "Say which language with --lang, such as --lang en, or give a --model.");
  const pack = await loadPack(lang, notify);
  const folder = pack.folders.findLast((candidate) => existsSync(join(candidate, PACK_MODEL)));
  if (!folder) return ruleSpeller(pack);
  const { readModel, spellerInPack } = await import("./model/open.js");
  return spellerInPack(await readModel(join(folder, PACK_MODEL)), pack, folder, notify);
}

async function withModel(file: string, lang: string | undefined, notify: Notify = () => {}): Promise<Speller> {
  const { readModel, modelSpeller, spellerInPack } = await import("./model/open.js");
  const opened = await readModel(file);
  const { language } = opened.model;
  if (language === undefined) return modelSpeller(opened, lang ? await loadPack(lang, notify) : undefined);

  if (isAbsolute(language) && !existsSync(language)) {
    if (lang) return modelSpeller(opened, await loadPack(lang, notify));
    throw new OlimError("bad_model", `${file} builds on the pack in ${language}, which is gone. Name it with --lang.`);
  }
  const pack: Pack = await loadPack(lang || language, notify);
  const folder = (await outlinePack(packId(language), notify)).folders.at(-1) as string;
  if (!pack.folders.includes(folder) && !isAbsolute(language)) {
    throw new OlimError("bad_model", `${file} was trained with --lang ${language}, not ${lang}. Leave out --lang.`);
  }
  return spellerInPack(opened, pack, folder, notify);
}
