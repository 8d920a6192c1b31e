import { acceptsWord, NO_STATE, type WordAutomaton } from "../../lexicon/lexicon.js";
import { isUnconfirmed, type Reading } from "../../text/reading.js";
import type { Vocabulary } from "../vocabulary.js";
import { FEATURE_COUNT, Feature } from "./feature-names.js";
import { hashEnding, hashText, keyOf, mixHash } from "./hash.js";
import type { Hypothesis } from "./hypotheses.js";
import { skeletonOf } from "./letter-prior.js";
import type { FeatureRows } from "./network.js";
import { lettersOf } from "./ngrams.js";
import { CountKind, type Statistics, timesSeen } from "./statistics.js";

const COST_FEATURES = Feature.ListLetters + 1;
/** Brings costs near the range of the other features. */
const COST_SCALE = 0.25;
const SHORT_WORD_COST = 8;
const MAX_EDITS = 4;
const SPARSE_FEATURES = 2 + 2 * MAX_EDITS;
const MIN_PART_LENGTH = 3;

export interface RankerInput {
  form: string;
  capital: boolean;
  /** The readings that the pack's rules give. */
  ruleReadings: Reading[];
}

const logCount = (count: number): number => Math.log1p(count) / 2;

/** How much of `word` begins some listed word, and whether it is two listed words. */
function partsOf(word: string, automaton: WordAutomaton): { start: number; compound: boolean } {
  let state = automaton.start;
  let compound = false;
  for (let at = 0; at < word.length; at++) {
    const mayPart = at >= MIN_PART_LENGTH && word.length - at >= MIN_PART_LENGTH && automaton.accepts(state);
    compound ||= mayPart && acceptsWord(automaton, word.slice(at));
    state = automaton.step(state, word.charCodeAt(at));
    if (state === NO_STATE) return { start: at / word.length, compound };
  }
  return { start: 1, compound };
}

function setEditFeatures(row: Float32Array, form: string, { word, path }: Hypothesis, statistics: Statistics): void {
  const symbols = path.map(({ symbol }) => symbol);
  const letters = lettersOf(word);
  for (const [at, { piece, cost, channelCost }] of path.entries()) {
    row[Feature.Windows] += cost;
    row[Feature.Channel] += channelCost;
    if (piece !== form[at]) row[Feature.Edits] += 0.5;
  }
  row[Feature.Forwards] = statistics.forwards.cost(symbols);
  row[Feature.Backwards] = statistics.backwards.cost(symbols.reverse());
  row[Feature.SeenLetters] = statistics.seenLetters.cost(letters);
  row[Feature.ListLetters] = statistics.listLetters.cost(letters);
  row[Feature.Unchanged] = Number(word === form);
  row[Feature.Growth] = (word.length - form.length) / 2;
  row[Feature.Split] = Number(word.includes(" "));
  row[Feature.CostPerLetter] = Math.log1p(row[Feature.Windows] / form.length);
}

function setLexiconFeatures(row: Float32Array, word: string, vocabulary: Vocabulary): void {
  const parts = row[Feature.Split] ? word.split(" ") : [word];
  // The automata are far quicker to say no than `entries` is.
  const entries = parts.map((part) =>
    vocabulary.automata.some((words) => acceptsWord(words, part)) ? vocabulary.entries(part) : [],
  );
  if (entries.every(({ length }) => length > 0)) {
    row[Feature.Listed] = row[Feature.ListedStart] = 1;
    row[Feature.Name] = Number(entries.some((analyses) => analyses.every(({ name }) => name)));
    row[Feature.Frequency] = logCount(Math.min(...parts.map(vocabulary.frequency)) * 5) / 2;
    row[Feature.Compound] = Number(entries.some(([{ boundaries }]) => boundaries > 0));
  } else {
    const { start, compound } = partsOf(word, vocabulary.automata[0]);
    row[Feature.ListedStart] = start;
    row[Feature.Compound] = Number(compound);
  }
}

function countFeatureSetter(form: string, { counts }: Statistics): (row: Float32Array, word: string) => void {
  const old = hashText(form);
  const skeleton = hashText(skeletonOf(form));
  const formTokens = counts.get(keyOf(CountKind.Form, old));
  const skeletonPairs = counts.get(keyOf(CountKind.Skeleton, skeleton));
  return (row, word) => {
    const modern = hashText(word);
    const tokens = counts.get(keyOf(CountKind.Word, modern));
    const paired = counts.get(keyOf(CountKind.Pair, old, modern));
    const alike = counts.get(keyOf(CountKind.SkeletonPair, skeleton, modern));
    const guessed =
      counts.get(keyOf(CountKind.Guessed, modern)) - counts.get(keyOf(CountKind.GuessedPair, old, modern));
    row[Feature.Seen] = Number(tokens > 0);
    row[Feature.SeenTokens] = logCount(tokens);
    row[Feature.SeenSpellings] = logCount(counts.get(keyOf(CountKind.Spellings, modern)));
    row[Feature.Known] = Math.max(row[Feature.Seen], row[Feature.Listed]);
    row[Feature.InText] = word === form ? 0 : logCount(counts.get(keyOf(CountKind.InText, modern)));
    row[Feature.Guessed] = logCount(Math.max(0, guessed));
    row[Feature.Paired] = Number(paired > 0);
    row[Feature.PairTokens] = logCount(paired);
    row[Feature.PairShare] = Math.log((paired + 0.1) / (formTokens + 0.1)) / 2;
    row[Feature.SkeletonPaired] = Number(alike > 0);
    row[Feature.SkeletonShare] = alike / (skeletonPairs + 0.5);
  };
}

function noveltyOf(row: Float32Array): number {
  const cost = Math.min(row[Feature.ListLetters], row[Feature.SeenLetters] + SHORT_WORD_COST / 2);
  return Math.max(0, cost - SHORT_WORD_COST) * COST_SCALE;
}

function setRuleFeatures(row: Float32Array, reading: Reading | undefined): void {
  if (!reading) return;
  row[Feature.ByRules] = 1;
  row[Feature.RuleProbability] = reading.p;
  row[Feature.RuleConfirmed] = isUnconfirmed(reading) ? 0 : reading.p;
  row[Feature.RuleException] = Number(reading.origin === "exception");
}

/** The endings, and each edit both alone and with whether the result is a known word. */
function fillSparseFeatures(sparse: Int32Array, form: string, { word, path }: Hypothesis, known: number): void {
  sparse[0] = keyOf(1, hashEnding(form, 2), hashEnding(word, 2));
  sparse[1] = keyOf(2, hashEnding(word, 3), known);
  let used = 2;
  for (let at = 0; at < path.length && used < SPARSE_FEATURES; at++) {
    if (path[at].piece === form[at]) continue;
    const edit = mixHash(hashText(path[at].piece), form.charCodeAt(at));
    sparse[used++] = keyOf(3, edit, known);
    sparse[used++] = keyOf(4, edit, at === path.length - 1 ? 0 : form.charCodeAt(at + 1));
  }
}

/** A row of features for each hypothesis, and a last one for "none of them". */
export function extractFeatures(
  { form, capital, ruleReadings }: RankerInput,
  hypotheses: Hypothesis[],
  statistics: Statistics,
  vocabulary: Vocabulary,
): FeatureRows {
  const count = hypotheses.length + 1;
  const dense = new Float32Array(count * FEATURE_COUNT);
  const sparse = new Int32Array(count * SPARSE_FEATURES);
  const setCountFeatures = countFeatureSetter(form, statistics);
  const minCosts = new Array<number>(COST_FEATURES).fill(Number.POSITIVE_INFINITY);
  const rows = hypotheses.map((hypothesis, at) => {
    const row = dense.subarray(at * FEATURE_COUNT, (at + 1) * FEATURE_COUNT);
    setEditFeatures(row, form, hypothesis, statistics);
    setLexiconFeatures(row, hypothesis.word, vocabulary);
    setCountFeatures(row, hypothesis.word);
    row[Feature.Novelty] = row[Feature.Known] ? 0 : noveltyOf(row);
    setRuleFeatures(
      row,
      ruleReadings.find(({ modern }) => modern === hypothesis.word),
    );
    fillSparseFeatures(sparse.subarray(at * SPARSE_FEATURES), form, hypothesis, row[Feature.Known]);
    for (let cost = 0; cost < COST_FEATURES; cost++) minCosts[cost] = Math.min(minCosts[cost], row[cost]);
    return row;
  });
  for (const row of rows) {
    for (let cost = 0; cost < COST_FEATURES; cost++) row[cost] = (row[cost] - minCosts[cost]) * COST_SCALE;
  }

  const old = hashText(form);
  const ofForm = [
    Number(capital),
    Math.log(form.length / 5),
    rows[hypotheses.findIndex(({ word }) => word === form)][Feature.Listed],
    logCount(timesSeen(form, statistics)),
    logCount(statistics.counts.get(keyOf(CountKind.InText, old))),
    minCosts[Feature.Forwards] / (form.length + 1) / 2,
  ];
  for (let at = 0; at < count; at++) dense.set(ofForm, at * FEATURE_COUNT + Feature.Capital);
  dense[dense.length - 1] = 1;
  return { count, dense, sparse };
}
