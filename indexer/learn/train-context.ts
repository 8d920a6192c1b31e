import {
  type Around,
  blankChoices,
  CONTEXT_MEASURES,
  type ContextModel,
  contextMeasurer,
  countCompany,
  neighbourViews,
  type Views,
  viewsOf,
} from "../spelling/model/context.js";
import { Counts } from "../spelling/model/counts.js";
import { hashText } from "../spelling/model/hash.js";
import { plausible, type Rankers, ranked } from "../spelling/model/ranker.js";
import { distinctPairs, isLabelled, type Labelled, type Sentence } from "./examples.js";
import { type Fold, trialKey } from "./folds.js";
import { type Course, type Lesson, trainNetwork } from "./train-network.js";

const COURSE: Course = {
  // Untrained, it leaves the probabilities as they are.
  prior: Array.from({ length: CONTEXT_MEASURES }, (_, measure) => Number(measure === 0)),
  hidden: 6,
  epochs: 3,
  rate: 0.003,
  restraint: 10,
  traitBits: 19,
  traitRate: 0.05,
};

function eachLabelled(sentences: Sentence[], usual: Counts, visit: (token: Labelled, around: Around) => void): void {
  const remembered = new Map<string, Views>();
  // The entries of a glossary have no context.
  for (const sentence of sentences.filter(({ length }) => length > 1)) {
    const views = sentence.map(({ form }) => {
      if (!remembered.has(form)) remembered.set(form, neighbourViews(form, usual));
      return remembered.get(form);
    });
    for (const [at, token] of sentence.entries()) {
      if (isLabelled(token)) visit(token, (offset) => views[at + offset]);
    }
  }
}

function countContexts(sentences: Sentence[]): Omit<ContextModel, "network"> {
  const commonestLast = distinctPairs(sentences).sort((a, b) => a.count - b.count);
  const usual = new Counts();
  for (const [form, modern] of new Map(commonestLast.map((pair) => [pair.form, pair.modern]))) {
    if (form !== modern) usual.add(hashText(form), hashText(modern));
  }
  const company = new Counts();
  eachLabelled(sentences, usual, ({ modern }, around) => countCompany(company, viewsOf(modern), around));
  return { company, usual };
}

function lessonsOf({ sentences, others, trials }: Fold, rankers: Rankers): Lesson[] {
  const { company, usual } = countContexts(others);
  const readingsOf = new Map(
    Array.from(trials, ([key, trial]) => [
      key,
      plausible(ranked(trial, rankers), trial.taught).map(({ word, p }) => ({ modern: word, p })),
    ]),
  );
  const measure = contextMeasurer(company);
  const lessons: Lesson[] = [];
  eachLabelled(sentences, usual, (token, around) => {
    const readings = readingsOf.get(trialKey(token)) ?? [];
    const right = readings.map(({ modern }) => Number(modern === token.modern));
    if (right.length < 2 || !right.includes(1)) return;
    lessons.push({ choices: measure(readings, around, blankChoices(readings.length)), right, weight: 1 });
  });
  return lessons;
}

/** Learns on the folds, where the readings and the counts are as uncertain as they will be on a new text. */
export function trainContext(folds: Fold[], rankers: Rankers): ContextModel {
  const lessons = folds.flatMap((fold) => lessonsOf(fold, rankers));
  const sentences = folds.flatMap((fold) => fold.sentences);
  return { ...countContexts(sentences), network: trainNetwork(lessons, COURSE) };
}
