import { modernKey, plain } from "../text/fold.js";
import { type Casing, interpolate, isUnconfirmed, modernWords, type Reading } from "../text/reading.js";
import type { Normaliser } from "./normaliser.js";
import { readingOf } from "./rule-normaliser.js";

/** The probability kept by the form's own readings, since an editor may correct as well as modernise. */
const NON_EDITORIAL_SHARE = 0.1;

/** The editor's word may itself be in old spelling: an expansion is, and so is a corrected misprint. */
function readingsOfGiven(normaliser: Normaliser, given: string, casing: Casing): Reading[] {
  const words = modernWords(plain(given), normaliser.pack.settings);
  const asGiven = readingOf(normaliser, words.join(" "), "editor");
  const read = words.map((word) => normaliser.read(word, casing));
  const modern = read.map((readings, at) =>
    readings.some((reading) => reading.modern === words[at]) ? words[at] : readings[0].modern,
  );
  const modernised = readingOf(normaliser, modern.join(" "), "editor", 1, `from the editor’s “${given}”`);
  const listed = read.length === 1 ? read[0].find((reading) => reading.modern === modernised.modern) : undefined;
  if (modernised.modern === asGiven.modern) return [{ ...asGiven, lemmas: listed?.lemmas ?? asGiven.lemmas }];
  return interpolate([{ ...modernised, lemmas: listed?.lemmas ?? modernised.lemmas }], [asGiven], NON_EDITORIAL_SHARE);
}

/** A form's `own` readings, after a text's editor has given it a modern form, a lemma or both. */
export function withEditorsReading(
  normaliser: Normaliser,
  own: Reading[],
  given: { modern: string; lemma: string },
  casing: Casing,
): Reading[] {
  const confirmed = own.filter((reading) => !isUnconfirmed(reading));
  const readings = given.modern
    ? interpolate(readingsOfGiven(normaliser, given.modern, casing), confirmed, NON_EDITORIAL_SHARE)
    : own;
  if (!given.lemma) return readings;

  const lemmas = given.lemma.split(" ");
  const agrees = (reading: Reading): boolean =>
    reading.lemmas.flat().some((lemma) => modernKey(lemma) === modernKey(given.lemma));
  const chosen = (given.modern ? undefined : readings.find(agrees)) ?? readings[0];
  const edited: Reading = {
    ...chosen,
    origin: "editor",
    p: 1,
    lemmas: chosen.lemmas.map((found, at) => {
      const editors = lemmas.length === chosen.lemmas.length ? [lemmas[at]] : lemmas;
      // An editor's lemma may follow another convention than the dictionary, by which queries are read.
      return agrees(chosen) && chosen.lemmas.length === 1 ? editors : [...new Set([...editors, ...found])];
    }),
  };
  return interpolate([edited], readings, NON_EDITORIAL_SHARE);
}
