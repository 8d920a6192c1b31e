import { BARRIER } from "../../indexer/store/codec.js";
import type { Mapped } from "../../indexer/store/mapping.js";
import { inverseKey } from "../../indexer/store/readings.js";
import type { Snapshot } from "../corpus.js";
import type { Engine, Hits } from "../engines/engine.js";
import { chosenDocuments } from "../query/filter.js";
import type { Reader } from "./reader.js";
import type { Question } from "./results.js";

export interface Collocate {
  lemma: string;
  /** The hits that have it near them. */
  hits: number;
  /** Its occurrences in the texts searched. */
  occurrences: number;
  logDice: number;
}

/** A word counts under one lemma: the first of its likeliest reading. */
const lemmaOf = ({ readings }: Mapped): string => readings[0].lemmas.map((choices) => choices[0]).join(" ");

/** The lemmas within `window` words of a stretch, short of a barrier. */
export function lemmasNear(
  { engine: { text }, mapping }: Snapshot,
  reader: Reader,
  window: number,
): (start: number, end: number) => Set<string> {
  const byForm = new Map<number, string>();
  const corrected = new Set(mapping.occurrences.map(({ position }) => position));
  const lemmaAt = (position: number, form: number): string => {
    if (corrected.has(position)) return lemmaOf(reader.wordAt(position));
    if (!byForm.has(form)) byForm.set(form, lemmaOf(mapping.entry(form)));
    return byForm.get(form) as string;
  };
  return (start, end) => {
    const lemmas = new Set<string>();
    for (const [first, step] of [
      [start - 1, -1],
      [end, 1],
    ]) {
      for (let at = first; at !== first + step * window && text.formAt(at) !== BARRIER; at += step) {
        lemmas.add(lemmaAt(at, text.formAt(at)));
      }
    }
    return lemmas;
  };
}

const logDice = (together: number, a: number, b: number): number => 14 + Math.log2((2 * together) / (a + b));

/** The `limit` lemmas that most belong with the hits, by logDice. One meeting is chance, unless hits are few. */
export function collocatesOf(question: Question, engine: Engine, hits: Hits, limit: number): Collocate[] {
  const { snapshot, search } = question;
  const { mapping } = snapshot;
  const near = lemmasNear(snapshot, question.reader, search.window);
  const together = new Map<string, number>();
  hits.each((start, end) => {
    for (const lemma of near(start, end)) together.set(lemma, (together.get(lemma) ?? 0) + 1);
  });

  const documents = chosenDocuments(snapshot.catalogue, search);
  const occurrencesOf = (lemma: string): number =>
    [...new Set(mapping.formsWithKey(inverseKey(lemma.split(" ")[0])))]
      .map(mapping.entry)
      .filter((mapped) => mapped.form.width === 1 && lemmaOf(mapped) === lemma)
      .reduce((sum, { form }) => sum + (documents ? engine.count(form.id, documents) : form.count), 0);

  const best: Collocate[] = [];
  const least = hits.total < 20 ? 1 : 2;
  for (const [lemma, count] of [...together].filter(([, met]) => met >= least).sort((a, b) => b[1] - a[1])) {
    // Even a lemma that occurred nowhere else could not now reach the list.
    if (best.length >= limit && logDice(count, hits.total, 0) < (best.at(-1)?.logDice ?? Number.POSITIVE_INFINITY))
      break;
    const occurrences = Math.max(1, occurrencesOf(lemma));
    best.push({ lemma, hits: count, occurrences, logDice: logDice(count, hits.total, occurrences) });
    best.sort((a, b) => b.logDice - a.logDice || (a.lemma < b.lemma ? -1 : 1)).splice(limit);
  }
  return best.map((collocate) => ({ ...collocate, logDice: Math.round(collocate.logDice * 100) / 100 }));
}
