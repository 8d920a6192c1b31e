import { expandChanges } from "../../spelling/rules/pattern.js";
import { RuleSyntaxError, type Sets } from "../../spelling/rules/types.js";
import type { Vocabulary } from "../../spelling/vocabulary.js";
import { formOf } from "../../text/fold.js";

/** How lemmas make one of their forms, such as the past tense. */
export interface Inflection {
  endings: { old: string; modern: string }[];
  irregular: Map<string, string>;
}

/** By name, in the order of the rule files. */
export type Inflections = Map<string, Inflection>;

/** Reads `past: e -> ed, 0 -> ed, go = went`. A name may have many lines. */
export function addInflection(text: string, sets: Sets, into: Inflections): void {
  const [, name, list] = /^([\p{Ll}-]+)\s*:\s*(.+)$/u.exec(text) ?? [];
  if (!name) throw new RuleSyntaxError('expected a name and a colon, as in "inflection past: 0 -> ed, go = went"');
  const inflection: Inflection = into.get(name) ?? { endings: [], irregular: new Map() };
  into.set(name, inflection);
  for (const entry of list.split(",").map((written) => written.trim())) {
    const ending = entry.split(/->|→/);
    const irregular = /^([^\s=]+)\s*=\s*([^\s=]+)$/.exec(formOf(entry));
    if (ending.length === 2) inflection.endings.push(...expandChanges(ending[0], ending[1], sets));
    else if (irregular) inflection.irregular.set(irregular[1], irregular[2]);
    else
      throw new RuleSyntaxError(`"${entry}" is neither an ending, such as "y -> ied", nor a word, such as "go = went"`);
  }
}

function possibleForms(lemma: string, { endings }: Inflection): string[] {
  return endings
    .filter(({ old }) => lemma.endsWith(old))
    .map(({ old, modern }) => lemma.slice(0, lemma.length - old.length) + modern);
}

/** The irregular form, or else the first regular one that the lexicon holds under this lemma. */
export function inflect(lemma: string, inflection: Inflection, vocabulary: Vocabulary): string | undefined {
  const isFormOfLemma = (form: string): boolean => vocabulary.entries(form).some((entry) => entry.lemma === lemma);
  return inflection.irregular.get(lemma) ?? possibleForms(lemma, inflection).find(isFormOfLemma);
}

export function isInflected(word: string, inflection: Inflection, vocabulary: Vocabulary): boolean {
  return vocabulary.entries(word).some(({ lemma }) => inflect(lemma, inflection, vocabulary) === word);
}

/** Every form of a lemma, with the inflections that it may be. No lexicon knows an obsolete word, so any ending goes. */
export function paradigmOf(lemma: string, inflections: Inflections, vocabulary: Vocabulary): Map<string, Inflection[]> {
  const forms = new Map<string, Inflection[]>([[lemma, []]]);
  for (const inflection of inflections.values()) {
    const known = inflect(lemma, inflection, vocabulary);
    const guessed = possibleForms(lemma, inflection).filter((form) => vocabulary.entries(form).length === 0);
    for (const form of known ? [known] : guessed) {
      if (form !== lemma) forms.set(form, [...(forms.get(form) ?? []), inflection]);
    }
  }
  return forms;
}

/** The lemma in one of these inflections: one in which it is irregular, or else the first that it has. */
export function inflectLike(lemma: string, choices: Inflection[], vocabulary: Vocabulary): string | undefined {
  if (choices.length === 0) return lemma;
  const irregular = choices.filter((inflection) => inflection.irregular.has(lemma));
  return [...irregular, ...choices].map((inflection) => inflect(lemma, inflection, vocabulary)).find(Boolean);
}
