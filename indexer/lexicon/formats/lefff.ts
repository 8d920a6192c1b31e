import { OlimError } from "../../errors.js";
import { formOf, withoutAccents } from "../../text/fold.js";
import type { ResolvedSource } from "../spec.js";
import type { WordCollector } from "../word-collector.js";
import type { WordMap } from "../word-map.js";
import { dataLines, isWanted, readText } from "./text.js";

/** Lefff's columns are the form, its category, its lemma and its inflection. `others` are the other sources' words. */
export async function readLefff(source: ResolvedSource, words: WordCollector, others: WordMap): Promise<void> {
  const text = await readText(source);
  const verbsOfParticiples = new Map(
    [...text.matchAll(/^(.+)\tv\t(.+)\tG\r?$/gm)].map(([, form, verb]) => [form, verb]),
  );
  const isMisaccented = misaccentTest(others);
  for (const [line, number] of dataLines(text)) {
    const [form, category, lemma, inflection = ""] = line.split("\t");
    if (!isWanted(form, source) || isMisaccented(formOf(form))) continue;
    if (!lemma) throw new OlimError("bad_pack", `${source.file}:${number}: this is not a line of an .mlex file.`);
    words.addWord(form, lemmaOf(form, category, lemma, inflection));
    // Cousine stays a form of cousin as well.
    if (category === "nc" && form.startsWith(lemma.slice(0, 3))) words.addWord(form, lemma);
    const verb = category === "adj" && verbsOfParticiples.get(lemma);
    if (verb) words.addWord(form, verb);
  }
}

function lemmaOf(form: string, category: string, lemma: string, inflection: string): string {
  // A clitic has its category for a lemma, and a question word a mark: quiNom?
  if (lemma === category || category === "caimp" || lemma.includes("_")) return form;
  // Lefff files reine under roi.
  if (category === "nc" && /^f[sp]$/.test(inflection) && !form.includes("-") && form !== lemma) {
    return inflection === "fp" ? form.replace(/[sx]$/, "") : form;
  }
  return lemma.replace(/(Nom|Acc)?\?$/, "");
}

/** Lefff lists misspellings for the sake of parsers, such as verité and Ecole. They would pass for modern words. */
function misaccentTest(others: WordMap): (word: string) => boolean {
  const unaccented = new Set<string>();
  others.forEach((word) => {
    unaccented.add(withoutAccents(word));
  });
  return (word) => others.get(word) === 0 && unaccented.has(withoutAccents(word));
}
