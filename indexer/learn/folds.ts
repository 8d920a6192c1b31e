import type { Question } from "../spelling/model/measures.js";
import { type Field, fieldMaker } from "../spelling/model/ranker.js";
import type { Statistics } from "../spelling/model/statistics.js";
import type { Vocabulary } from "../spelling/vocabulary.js";
import { isLabelled, type Sentence, type Token } from "./examples.js";

/** A form as a model sees it that has not met this part of the examples, with the labels that it has there. */
export interface Trial extends Field<{ word: string }> {
  labels: string[];
}

/** A part of the examples, read by a model of all the others. */
export interface Fold {
  sentences: Sentence[];
  others: Sentence[];
  trials: Map<string, Trial>;
}

/** What a fold needs to be read. */
export interface Reader {
  vocabulary: Vocabulary;
  ask(token: Token): Question;
}

export const FOLDS = 4;
/** A fold is made of long stretches, so that it is as new to the rest as another text would be. */
const STRETCHES = 40;

export const trialKey = ({ form, capital }: Token): string => (capital ? `\t${form}` : form);

export function divide(sentences: Sentence[]): Sentence[][] {
  const length = Math.ceil(sentences.reduce((sum, sentence) => sum + sentence.length, 0) / STRETCHES);
  const parts = Array.from({ length: FOLDS }, (): Sentence[] => []);
  let passed = 0;
  for (const sentence of sentences) {
    // A list of words with no blank lines is one long sentence, which has to be cut.
    for (let from = 0; from < sentence.length; from += length) {
      const piece = sentence.slice(from, from + length);
      parts[Math.floor(passed / length) % FOLDS].push(piece);
      passed += piece.length;
    }
  }
  return parts;
}

export function tryOut(sentences: Sentence[], statistics: Statistics, reader: Reader): Map<string, Trial> {
  const fieldOf = fieldMaker(statistics, reader.vocabulary);
  const trials = new Map<string, Trial>();
  for (const token of sentences.flat().filter(isLabelled)) {
    let trial = trials.get(trialKey(token));
    if (!trial) {
      const field = fieldOf(reader.ask(token));
      trial = { ...field, proposals: field.proposals.map(({ word }) => ({ word })), labels: [] };
      trials.set(trialKey(token), trial);
    }
    trial.labels.push(token.modern);
  }
  return trials;
}
