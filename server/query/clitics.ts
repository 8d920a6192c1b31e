import type { MappingEntry } from "../../indexer/store/mapping.js";
import { inverseKey } from "../../indexer/store/readings.js";
import type { LanguageIndex } from "./meanings.js";

/** The forms that are read as this very word with a clitic or a suffix: díxole for dijo. */
export function cliticFormsOf({ mapping, language, normaliser }: LanguageIndex, word: string): MappingEntry[] {
  if (!normaliser?.pack.rules.clitics.length) return [];
  const { clitics, listed, lemmas } = normaliser.proposer.vocabulary;
  const forms = new Set(lemmas(word).flatMap((lemma) => mapping.formsWithKey(inverseKey(lemma))));
  const bearsClitic = (modern: string): boolean => clitics.hosts(modern, listed).some(({ host }) => host === word);
  return [...forms]
    .map(mapping.entry)
    .filter(
      ({ form, readings: [best] }) =>
        form.language === language.id && form.width === 1 && bearsClitic(best?.modern ?? ""),
    );
}
