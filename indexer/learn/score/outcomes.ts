import { moderniser, modernText } from "../../modernise/stretches.js";
import type { Normaliser } from "../../spelling/normaliser.js";
import { sentenceReader } from "../../spelling/sentence.js";
import { formOf, plain } from "../../text/fold.js";
import type { Reading } from "../../text/reading.js";
import { wordsIn } from "../../text/tokenise.js";
import { type AlignedRow, type AlignedUnit, alignSentence, labelsOf } from "../aligned-rows.js";
import type { LinePair } from "./metrics.js";

/** What became of one labelled word. Words are in lower case. */
export interface Outcome {
  form: string;
  /** The equally right readings. */
  wanted: string[];
  given: string;
  /** Those that search uses, with their probabilities in this context. */
  readings: Pick<Reading, "modern" | "p">[];
}

export interface Outcomes {
  words: Outcome[];
  lines: LinePair[];
}

export function unchanged(outcome: Outcome): Outcome {
  return { ...outcome, given: outcome.form, readings: [] };
}

export function asLines(words: Outcome[]): LinePair[] {
  return words.map(({ wanted, given }) => ({ wanted: wanted.includes(given) ? given : wanted[0], given }));
}

/** Reads rows of words as `olim analyse` does. */
export function wordOutcomes(normaliser: Normaliser, rows: AlignedRow[]): Outcomes {
  const read = sentenceReader(normaliser);
  const sentences: AlignedRow[][] = [];
  for (const row of rows) {
    if (row.startsSentence || sentences.length === 0) sentences.push([]);
    sentences[sentences.length - 1].push(row);
  }
  const words = sentences
    .flatMap((sentence) =>
      read(sentence.map(({ old }) => old)).map((readings, at) => ({
        form: plain(formOf(sentence[at].old)),
        wanted: labelsOf(sentence[at]),
        given: readings[0].modern,
        readings,
      })),
    )
    .filter(({ wanted }) => wanted.length > 0);
  return { words, lines: asLines(words) };
}

/** For each old word, what it became: alone, or together with its neighbours. */
function byOldWord(units: AlignedUnit[]): (string | undefined)[] {
  return units.flatMap(({ forms, modern }) => forms.map(() => modern));
}

/** Rewrites rows of sentences as `olim modernise` does, and aligns both modern versions with the old words. */
export function sentenceOutcomes(normaliser: Normaliser, rows: AlignedRow[]): Outcomes {
  const { settings } = normaliser.pack;
  const { segments: stretches } = moderniser(normaliser);
  const read = sentenceReader(normaliser);
  const lines = rows.map(({ old, modern }) => ({ wanted: modern, given: modernText(stretches(old)) }));
  const words = rows.flatMap(({ old, units }, line) => {
    const wanted = byOldWord(units);
    const given = byOldWord(alignSentence(old, lines[line].given, settings));
    const printed = wordsIn(old, settings);
    return read(printed).flatMap((readings, at) => {
      const label = wanted[at];
      const form = plain(formOf(printed[at]));
      return label === undefined ? [] : [{ form, wanted: [label], given: given[at] ?? "", readings }];
    });
  });
  return { words, lines };
}
