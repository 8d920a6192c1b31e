import { OlimError } from "../errors.js";
import { loadPack, type Notify } from "./pack.js";
import { ruleSpeller } from "./rule-speller.js";
import type { Speller } from "./speller.js";

export interface SpellerChoice {
  /** A pack's code or folder. */
  lang?: string;
  /** The path of a model file. */
  model?: string;
}

export async function loadSpeller({ lang }: SpellerChoice, notify?: Notify): Promise<Speller> {
  if (!lang) throw new OlimError("bad_option", "Say which language with --lang, such as --lang en.");
  return ruleSpeller(await loadPack(lang, notify));
}
