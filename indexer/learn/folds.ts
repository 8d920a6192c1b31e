import type { RankerInput } from "../spelling/model/features.js";
import { type HypothesisSet, hypothesisSetBuilder } from "../spelling/model/ranker.js";
import type { Statistics } from "../spelling/model/statistics.js";
import type { Vocabulary } from "../spelling/vocabulary.js";
import { isLabelled, type Sentence, type TrainingToken } from "./examples.js";

/** A form's hypotheses from the model that held out its fold, with its labels in that fold. */
export interface HeldOutForm extends HypothesisSet<{ word: string }> {
  labels: string[];
}

/** A cross-validation fold: `sentences` are held out, and `others` train the model that predicts them. */
export interface Fold {
  sentences: Sentence[];
  others: Sentence[];
  heldOut: Map<string, HeldOutForm>;
}

/** The pack's lexicon and rules, whose readings are an input of the ranker. */
export interface RuleBaseline {
  vocabulary: Vocabulary;
  inputFor(token: TrainingToken): RankerInput;
}

export const FOLDS = 4;
/** A fold is made of long blocks, so that it is as new to the rest as another text would be. */
const BLOCKS = 40;

export const tokenKey = ({ form, capital }: TrainingToken): string => (capital ? `\t${form}` : form);

export function splitIntoFolds(sentences: Sentence[]): Sentence[][] {
  const length = Math.ceil(sentences.reduce((sum, sentence) => sum + sentence.length, 0) / BLOCKS);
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

export function predictHeldOut(
  sentences: Sentence[],
  statistics: Statistics,
  baseline: RuleBaseline,
): Map<string, HeldOutForm> {
  const hypothesesOf = hypothesisSetBuilder(statistics, baseline.vocabulary);
  const heldOut = new Map<string, HeldOutForm>();
  for (const token of sentences.flat().filter(isLabelled)) {
    let entry = heldOut.get(tokenKey(token));
    if (!entry) {
      const candidates = hypothesesOf(baseline.inputFor(token));
      entry = { ...candidates, hypotheses: candidates.hypotheses.map(({ word }) => ({ word })), labels: [] };
      heldOut.set(tokenKey(token), entry);
    }
    entry.labels.push(token.modern);
  }
  return heldOut;
}
