import type { Reading } from "../../text/reading.js";
import type { Attested } from "../evidence.js";
import type { Normaliser } from "../normaliser.js";
import type { CorpusProfile } from "./profile.js";

/** The least probability of a reading is MIN_P times the corpus's spellings per word to this power, up to MAX_MIN_P. */
const [MIN_P, VARIETY_POWER, MAX_MIN_P] = [0.012, 3, 0.2];
/** With less weight, a model would add only stray readings. */
const MIN_WEIGHT = 0.15;

/**
 * Gives a function that reads a form afresh, by a restrained model as far as this corpus is as old in its spelling as
 * the model's examples. Undefined if there is no such model, or the corpus is too modern for it.
 */
export function looseReader(
  normaliser: Normaliser,
  { respeltShare, forms, words }: CorpusProfile,
): ((form: Attested) => Reading[]) | undefined {
  const { loosely } = normaliser;
  const weight = loosely ? Math.min(1, respeltShare / loosely.respeltShare) ** 2 : 0;
  if (!loosely || weight < MIN_WEIGHT) return undefined;
  // Where a word has many spellings, it also collects many unlikely ones, and a search for it would drown in them.
  const minProbability = Math.min(MAX_MIN_P, MIN_P * (forms.size / words.size) ** VARIETY_POWER);
  return ({ word, casing }) => {
    const mixed = new Map<string, Reading>();
    const add = (readings: Reading[], share: number): void => {
      for (const reading of readings) {
        const known = mixed.get(reading.modern);
        mixed.set(reading.modern, { ...(known ?? reading), p: (known?.p ?? 0) + share * reading.p });
      }
    };
    if (weight < 1) add(normaliser.read(word, casing), 1 - weight);
    add(loosely.read(word, casing), weight);
    return [...mixed.values()].sort((a, b) => b.p - a.p).filter(({ p }, at) => at === 0 || p >= minProbability);
  };
}
