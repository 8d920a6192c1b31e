import { OlimError } from "../errors.js";

/** How a pack weighs its candidates. Costs are on a log scale: one more makes a reading e times less likely. */
export const DEFAULT_RANKING = {
  cutoff: 8,
  beam: 4,
  nameCutoff: 3,
  modernWordCost: 100,
  modernCutoff: 100,
  rareCutoff: 0,
  unknownWordCost: 8,
  unknownNameCost: 3,
  unknownLetterCost: 0,
  capitalDiscount: 0,
  lowerCaseNameCost: 6,
  compoundCost: 2,
  compoundFrequency: 1_000_000,
  frequencyWeight: 0.5,
  rareFrequency: 0.1,
  leastProbability: 0.1,
  mostReadings: 4,
  leastCorpusProbability: 0.05,
};

export type Ranking = typeof DEFAULT_RANKING;

/** The contents of pack.json. */
export interface PackSettings {
  name: string;
  /** A BCP 47 code, for collation and for the page. */
  language: string;
  alphabet: string;
  elision: boolean;
  /** Its writers cut words short at will, so a search offers the forms that may be the word abbreviated. */
  abbreviations: boolean;
  /** The codes of the built-in packs whose passages are looked for in its texts, with spaces between. */
  passages: string;
  /** Old endings do not answer to today's one for one, so a search by form offers the word's other forms. */
  looseEndings: boolean;
  /** The endings that tell a man's name from a woman's, with spaces between. */
  genders: string;
  ranking: Ranking;
}

export const DEFAULT_SETTINGS: PackSettings = {
  name: "",
  language: "und",
  alphabet: "abcdefghijklmnopqrstuvwxyz",
  elision: false,
  abbreviations: false,
  passages: "la",
  looseEndings: false,
  genders: "",
  ranking: DEFAULT_RANKING,
};

function overlay<Settings extends object>(base: Settings, given: unknown, file: string): Settings {
  const fail = (cause: string): OlimError => new OlimError("bad_pack", `${file}: ${cause}.`);
  if (typeof given !== "object" || given === null || Array.isArray(given)) throw fail("expected settings inside { }");
  const result = { ...base } as Record<string, unknown>;
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(base, name)) throw fail(`"${name}" is not a setting; use ${Object.keys(base).join(", ")}`);
    const inherited = result[name];
    if (typeof value !== typeof inherited) throw fail(`"${name}" should be like ${JSON.stringify(inherited)}`);
    if (typeof value === "number" && value < 0) throw fail(`"${name}" cannot be negative`);
    result[name] = typeof inherited === "object" ? overlay(inherited as object, value, file) : value;
  }
  return result as Settings;
}

export function readSettings(given: unknown, base: PackSettings, file: string): PackSettings {
  const settings = overlay(base, given, file);
  const { rareFrequency, mostReadings } = settings.ranking;
  if (rareFrequency === 0 || mostReadings < 1) {
    throw new OlimError("bad_pack", `${file}: "rareFrequency" must be above 0, and "mostReadings" at least 1.`);
  }
  try {
    Intl.getCanonicalLocales(settings.language);
  } catch {
    throw new OlimError("bad_pack", `${file}: "${settings.language}" is not a language code such as "de" or "pt-BR".`);
  }
  return settings;
}
