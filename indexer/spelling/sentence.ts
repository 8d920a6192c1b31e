import { memoize } from "../memoize.js";
import { formOf, isCapitalised } from "../text/fold.js";
import type { Casing, Reading } from "../text/reading.js";
import type { Normaliser } from "./normaliser.js";
import { readWhole } from "./whole-word.js";

const MAX_CACHED_FORMS = 100_000;

/**
 * Reads the words of one sentence after another, as printed, with no corpus to say which are names.
 * Each word's readings come with the best in its context first.
 */
export function sentenceReader(normaliser: Normaliser): (words: string[]) => Reading[][] {
  const readerFor = (casing: Casing) =>
    memoize(MAX_CACHED_FORMS, (form: string) => readWhole(normaliser, form, casing));
  const [readCapital, readLower] = [readerFor("capital"), readerFor("lower")];
  return (words) => {
    const forms = words.map(formOf);
    return words.map((word, at) => {
      const readings = (isCapitalised(word) ? readCapital : readLower)(forms[at]);
      return readings.length > 1 && normaliser.inContext ? normaliser.inContext(forms, at, readings) : readings;
    });
  };
}
