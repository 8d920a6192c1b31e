import type { Morphology } from "./lexicon.js";
import type { Found } from "./sources.js";

/** The formats that are automata already, and are walked where they lie. */
const READERS: Record<string, (file: string) => Promise<Morphology>> = {
  vfst: async (file) => (await import("./vfst/open.js")).openVfst(file),
  morfologik: async (file) => (await import("./morfologik/open.js")).openMorfologik(file),
};

export function isMorphology(format: string): boolean {
  return Object.hasOwn(READERS, format);
}

export async function openMorphology({ format, file }: Found): Promise<Morphology | undefined> {
  return isMorphology(format) ? READERS[format](file) : undefined;
}
