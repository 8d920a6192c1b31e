import { formOf, isCapitalised } from "../text/fold.js";
import type { Casing, Reading } from "../text/reading.js";
import type { Normaliser } from "./normaliser.js";
import { readWhole } from "./whole-word.js";

const REMEMBERED_FORMS = 200_000;

/**
 * Reads the words of one sentence after another, as printed, with no corpus to say which are names.
 * Each word's readings come with the best in its context first.
 */
export function sentenceReader(normaliser: Normaliser): (words: string[]) => Reading[][] {
  const remembered = new Map<string, Reading[]>();
  const read = (form: string, casing: Casing): Reading[] => {
    const key = `${casing} ${form}`;
    if (remembered.size >= REMEMBERED_FORMS) remembered.clear();
    if (!remembered.has(key)) remembered.set(key, readWhole(normaliser, form, casing));
    return remembered.get(key) as Reading[];
  };
  return (words) => {
    const forms = words.map(formOf);
    return words.map((word, at) => {
      const readings = read(forms[at], isCapitalised(word) ? "capital" : "lower");
      return readings.length > 1 && normaliser.inContext ? normaliser.inContext(forms, at, readings) : readings;
    });
  };
}
