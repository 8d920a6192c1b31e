import { evenSample } from "../sample.js";
import type { InterpolationWeights, Model } from "../spelling/model/model.js";
import { packOfList, packWithWords } from "../spelling/model/model-pack.js";
import { hasDictionary, hasRules, type Notify } from "../spelling/pack.js";
import { ruleNormaliser } from "../spelling/rule-normaliser.js";
import { formOf } from "../text/fold.js";
import type { Reading } from "../text/reading.js";
import { alignPieces } from "./align-pieces.js";
import { alphabetOf } from "./alphabet.js";
import { type CountedPair, estimateStatistics, letterModelOf, type SharedStatistics } from "./estimate-statistics.js";
import { distinctPairs, pairKey } from "./examples.js";
import { FOLDS, type Fold, predictHeldOut, type RuleBaseline, splitIntoFolds, tokenKey } from "./folds.js";
import type { TrainingData } from "./material.js";
import { selfTrain } from "./self-train.js";
import { trainContext } from "./train-context.js";
import { trainRankers } from "./train-rankers.js";

export const MODEL_ONLY: InterpolationWeights = { modern: 1, changed: 1, unread: 1, taught: 1 };
const MAX_SAMPLE_WORDS = 60_000;

function baselineOf({ list, pack }: TrainingData, alphabet: string): RuleBaseline {
  const rules = ruleNormaliser(pack ? packWithWords(pack, list) : packOfList(list, alphabet));
  const cache = new Map<string, Reading[]>();
  return {
    vocabulary: rules.proposer.vocabulary,
    inputFor(token) {
      if (!hasRules(pack)) return { ...token, ruleReadings: [] };
      const ruleReadings = cache.get(tokenKey(token)) ?? rules.read(token.form, token.capital ? "capital" : "lower");
      cache.set(tokenKey(token), ruleReadings);
      return { ...token, ruleReadings };
    },
  };
}

/** Words for the modern letter n-grams. A pack's lexicon cannot be listed, so it filters the text's forms. */
function sampleWords({ list, pack, text }: TrainingData): string[] {
  const inLexicon = [...text.keys()].filter((form) => pack?.lexicon.entries(form).length);
  return evenSample([...list.words, ...inLexicon], MAX_SAMPLE_WORDS).map(formOf);
}

export interface TrainingOptions {
  progress?: Notify;
  /** Leaves out the training data's words, so that the model can be shared where the data cannot. */
  weightsOnly?: boolean;
}

export function train(data: TrainingData, { progress = () => {}, weightsOnly }: TrainingOptions = {}): Model {
  const { sentences, text, list, pack } = data;
  progress("Aligning letters");
  const labelled = alignPieces(distinctPairs(sentences));
  const piecesOf = new Map(labelled.map((pair) => [pairKey(pair), pair.pieces]));
  const listed = sampleWords(data);
  const alphabet =
    pack && hasDictionary(pack)
      ? pack.settings.alphabet
      : alphabetOf([...listed, ...labelled.map(({ modern }) => modern)]);
  const shared: SharedStatistics = { alphabet, listLetters: letterModelOf(listed), text, keepsPairs: !weightsOnly };
  const baseline = baselineOf(data, alphabet);

  const crossValidate = (pseudoLabelled: CountedPair[]): Fold[] =>
    (labelled.length > 0 ? splitIntoFolds(sentences) : []).map((part, at, parts) => {
      progress(`Trying itself on part ${at + 1} of ${FOLDS} of the examples`);
      const others = parts.filter((other) => other !== part).flat();
      const pairs = distinctPairs(others).map((pair) => ({ ...pair, pieces: piecesOf.get(pairKey(pair)) ?? [] }));
      const statistics = estimateStatistics(pairs, pseudoLabelled, shared);
      return { sentences: part, others, heldOut: predictHeldOut(part, statistics, baseline) };
    });
  const rankersFrom = (folds: Fold[]) => trainRankers(folds.flatMap(({ heldOut }) => [...heldOut.values()]));

  const pseudoLabelled =
    text.size > 0
      ? selfTrain({
          labelled,
          shared,
          baseline,
          rankers: rankersFrom(crossValidate([])),
          isRankerTrained: labelled.length > 0,
          progress: (round, rounds) => progress(`Studying the unlabelled text: round ${round + 1} of ${rounds}`),
        })
      : [];
  const folds = crossValidate(pseudoLabelled);
  progress("Learning to rank readings");
  const rankers = rankersFrom(folds);
  progress("Learning from all the examples");
  const statistics = estimateStatistics(labelled, pseudoLabelled, shared);
  progress("Learning from context");
  const context = trainContext(folds, rankers);
  const joins = weightsOnly ? [] : data.joins;
  return { language: pack?.id, interpolation: MODEL_ONLY, list, joins, statistics, rankers, context };
}
