import { SoundDistance } from "../../indexer/spelling/names/sound-distance.js";
import { nameTablesOf } from "../../indexer/spelling/names/tables.js";
import type { MappingEntry } from "../../indexer/store/mapping.js";
import { inverseKey } from "../../indexer/store/readings.js";
import { bareLetters } from "../../indexer/text/sound-key.js";
import type { LanguageIndex } from "./meanings.js";

const MAX_DISTANCE = 5;

/** The forms that are read as another form of the word, in a language where "ein" may well stand for "eine". */
export function otherFormsOf(
  { mapping, language, normaliser }: LanguageIndex,
  word: string,
): { entry: MappingEntry; distance: number }[] {
  if (!normaliser?.pack.settings.looseEndings) return [];
  const lemmas = normaliser.proposer.vocabulary.lemmas(word);
  const measure = new SoundDistance(nameTablesOf(normaliser.pack).sounds, bareLetters(word));
  const forms = new Set(lemmas.flatMap((lemma) => mapping.formsWithKey(inverseKey(lemma))));
  return [...forms].map(mapping.entry).flatMap((entry) => {
    const { form, readings } = entry;
    if (form.language !== language.id || form.width > 1) return [];
    const distances = readings
      .filter((reading) => reading.lemmas.length === 1 && reading.lemmas[0].some((lemma) => lemmas.includes(lemma)))
      .flatMap(({ modern }) => measure.to(bareLetters(modern), MAX_DISTANCE)?.cost ?? []);
    return distances.length > 0 ? { entry, distance: Math.min(...distances) } : [];
  });
}
