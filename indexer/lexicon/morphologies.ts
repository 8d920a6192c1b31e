import type { Morphology } from "./lexicon.js";
import type { ResolvedSource } from "./spec.js";

/** Undefined for a format that has to be compiled. */
export async function openMorphology({ format, file }: ResolvedSource): Promise<Morphology | undefined> {
  if (format === "vfst") return (await import("./vfst/morphology.js")).openVfst(file);
  if (format === "morfologik") return (await import("./morfologik/dictionary.js")).openMorfologik(file);
  return undefined;
}
