import { existsSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { OlimError } from "../errors.js";
import type { Normaliser } from "./normaliser.js";
import { loadPack, type Notify, outlinePack, type Pack, packId } from "./pack.js";
import { ruleNormaliser } from "./rule-normaliser.js";

export interface NormaliserChoice {
  /** A pack's code or folder. */
  lang?: string;
  /** The path of a model file. */
  model?: string;
}

/** The model that a pack's folder may hold. */
export const PACK_MODEL = "model.olim";

export async function loadNormaliser({ lang, model }: NormaliserChoice, notify?: Notify): Promise<Normaliser> {
  if (model) return withModel(model, lang, notify);
  if (!lang) throw new OlimError("bad_option", "Say which language with --lang, such as --lang en, or give a --model.");
  const pack = await loadPack(lang, notify);
  const folder = pack.folders.findLast((candidate) => existsSync(join(candidate, PACK_MODEL)));
  if (!folder) return ruleNormaliser(pack);
  const { readModel, normaliserInPack } = await import("./model/attach.js");
  return normaliserInPack(await readModel(join(folder, PACK_MODEL)), pack, folder, notify);
}

async function withModel(file: string, lang: string | undefined, notify: Notify = () => {}): Promise<Normaliser> {
  const { readModel, modelNormaliser, normaliserInPack } = await import("./model/attach.js");
  const opened = await readModel(file);
  const { language } = opened.model;
  if (language === undefined) return modelNormaliser(opened, lang ? await loadPack(lang, notify) : undefined);

  if (isAbsolute(language) && !existsSync(language)) {
    if (lang) return modelNormaliser(opened, await loadPack(lang, notify));
    throw new OlimError("bad_model", `${file} builds on the pack in ${language}, which is gone. Name it with --lang.`);
  }
  const pack: Pack = await loadPack(lang || language, notify);
  const folder = (await outlinePack(packId(language), notify)).folders.at(-1) as string;
  if (!pack.folders.includes(folder) && !isAbsolute(language)) {
    throw new OlimError("bad_model", `${file} was trained with --lang ${language}, not ${lang}. Leave out --lang.`);
  }
  return normaliserInPack(opened, pack, folder, notify);
}
