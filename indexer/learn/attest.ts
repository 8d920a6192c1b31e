import { type Attested, casingOf } from "../spelling/evidence.js";
import type { Normaliser } from "../spelling/normaliser.js";
import type { Sentence } from "./examples.js";

/** The forms of some sentences, counted and read as an index of them would before it weighs the corpus. */
export function attestedForms(normaliser: Normaliser, sentences: Sentence[]): Attested[] {
  const counts = new Map<string, { count: number; inLowerCase: number; asName: number }>();
  for (const sentence of sentences) {
    for (const [at, { form, capital }] of sentence.entries()) {
      if (!/\p{L}/u.test(form)) continue;
      const counted = counts.get(form) ?? { count: 0, inLowerCase: 0, asName: 0 };
      counts.set(form, counted);
      counted.count++;
      if (!capital) counted.inLowerCase++;
      else if (at > 0 && !/^[.:?!]+$/.test(sentence[at - 1].form)) counted.asName++;
    }
  }
  return Array.from(counts, ([word, counted]) => {
    const casing = casingOf(counted);
    return { word, count: counted.count, casing, readings: normaliser.read(word, casing) };
  });
}

/** As in an index, punctuation does not part two words. */
export function runningText(sentences: Sentence[]): string[] {
  return sentences.flat().flatMap(({ form }) => (/[\p{L}\p{N}&]/u.test(form) ? form : []));
}
