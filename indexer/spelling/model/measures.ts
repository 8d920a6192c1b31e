import { holds, NO_STATE, type WordAutomaton } from "../../lexicon/lexicon.js";
import { isUnconfirmed, type Reading } from "../../text/reading.js";
import type { Vocabulary } from "../vocabulary.js";
import { combine, hashEnding, hashText, keyOf } from "./hash.js";
import { skeletonOf } from "./likeness.js";
import { MEASURES, Measure } from "./measure-names.js";
import type { Choices } from "./network.js";
import { lettersOf } from "./ngrams.js";
import type { Proposal } from "./propose.js";
import { Count, type Statistics, timesTaught } from "./statistics.js";

const COSTS = Measure.ListLetters + 1;
/** Brings costs near the range of the other measures. */
const COST_SCALE = 0.25;
const SHORT_WORD_COST = 8;
const MAX_EDITS = 4;
const TRAITS = 2 + 2 * MAX_EDITS;
const SHORTEST_PART = 3;

export interface Question {
  form: string;
  capital: boolean;
  /** The readings that the pack's rules give. */
  ruled: Reading[];
}

const damped = (count: number): number => Math.log1p(count) / 2;

/** How much of `word` begins some listed word, and whether it is two listed words. */
function partsOf(word: string, automaton: WordAutomaton): { start: number; compound: boolean } {
  let state = automaton.start;
  let compound = false;
  for (let at = 0; at < word.length; at++) {
    const mayPart = at >= SHORTEST_PART && word.length - at >= SHORTEST_PART && automaton.accepts(state);
    compound ||= mayPart && holds(automaton, word.slice(at));
    state = automaton.step(state, word.charCodeAt(at));
    if (state === NO_STATE) return { start: at / word.length, compound };
  }
  return { start: 1, compound };
}

function measureChange(row: Float32Array, form: string, { word, path }: Proposal, statistics: Statistics): void {
  const symbols = path.map(({ symbol }) => symbol);
  const letters = lettersOf(word);
  for (const [at, { piece, cost, channelCost }] of path.entries()) {
    row[Measure.Windows] += cost;
    row[Measure.Channel] += channelCost;
    if (piece !== form[at]) row[Measure.Edits] += 0.5;
  }
  row[Measure.Forwards] = statistics.forwards.cost(symbols);
  row[Measure.Backwards] = statistics.backwards.cost(symbols.reverse());
  row[Measure.TaughtLetters] = statistics.taughtLetters.cost(letters);
  row[Measure.ListLetters] = statistics.listLetters.cost(letters);
  row[Measure.Unchanged] = Number(word === form);
  row[Measure.Growth] = (word.length - form.length) / 2;
  row[Measure.Split] = Number(word.includes(" "));
  row[Measure.CostPerLetter] = Math.log1p(row[Measure.Windows] / form.length);
}

function measureWord(row: Float32Array, word: string, vocabulary: Vocabulary): void {
  const parts = row[Measure.Split] ? word.split(" ") : [word];
  // The automata are far quicker to say no than `entries` is.
  const entries = parts.map((part) =>
    vocabulary.automata.some((words) => holds(words, part)) ? vocabulary.entries(part) : [],
  );
  if (entries.every(({ length }) => length > 0)) {
    row[Measure.Listed] = row[Measure.ListedStart] = 1;
    row[Measure.Name] = Number(entries.some((analyses) => analyses.every(({ name }) => name)));
    row[Measure.Frequency] = damped(Math.min(...parts.map(vocabulary.frequency)) * 5) / 2;
    row[Measure.Compound] = Number(entries.some(([{ boundaries }]) => boundaries > 0));
  } else {
    const { start, compound } = partsOf(word, vocabulary.automata[0]);
    row[Measure.ListedStart] = start;
    row[Measure.Compound] = Number(compound);
  }
}

function countMeasurer(form: string, { counts }: Statistics): (row: Float32Array, word: string) => void {
  const old = hashText(form);
  const skeleton = hashText(skeletonOf(form));
  const formTokens = counts.get(keyOf(Count.Form, old));
  const skeletonPairs = counts.get(keyOf(Count.Skeleton, skeleton));
  return (row, word) => {
    const modern = hashText(word);
    const tokens = counts.get(keyOf(Count.Word, modern));
    const paired = counts.get(keyOf(Count.Pair, old, modern));
    const alike = counts.get(keyOf(Count.SkeletonPair, skeleton, modern));
    const guessed = counts.get(keyOf(Count.Guessed, modern)) - counts.get(keyOf(Count.GuessedPair, old, modern));
    row[Measure.Taught] = Number(tokens > 0);
    row[Measure.TaughtTokens] = damped(tokens);
    row[Measure.TaughtSpellings] = damped(counts.get(keyOf(Count.Spellings, modern)));
    row[Measure.Known] = Math.max(row[Measure.Taught], row[Measure.Listed]);
    row[Measure.InText] = word === form ? 0 : damped(counts.get(keyOf(Count.InText, modern)));
    row[Measure.Guessed] = damped(Math.max(0, guessed));
    row[Measure.Paired] = Number(paired > 0);
    row[Measure.PairTokens] = damped(paired);
    row[Measure.PairShare] = Math.log((paired + 0.1) / (formTokens + 0.1)) / 2;
    row[Measure.SkeletonPaired] = Number(alike > 0);
    row[Measure.SkeletonShare] = alike / (skeletonPairs + 0.5);
  };
}

function noveltyOf(row: Float32Array): number {
  const cost = Math.min(row[Measure.ListLetters], row[Measure.TaughtLetters] + SHORT_WORD_COST / 2);
  return Math.max(0, cost - SHORT_WORD_COST) * COST_SCALE;
}

function measureRuling(row: Float32Array, reading: Reading | undefined): void {
  if (!reading) return;
  row[Measure.Ruled] = 1;
  row[Measure.RuledChance] = reading.p;
  row[Measure.RuledConfirmed] = isUnconfirmed(reading) ? 0 : reading.p;
  row[Measure.RuledException] = Number(reading.origin === "exception");
}

/** The endings, and each edit both alone and with whether the result is a known word. */
function fillTraits(traits: Int32Array, form: string, { word, path }: Proposal, known: number): void {
  traits[0] = keyOf(1, hashEnding(form, 2), hashEnding(word, 2));
  traits[1] = keyOf(2, hashEnding(word, 3), known);
  let used = 2;
  for (let at = 0; at < path.length && used < TRAITS; at++) {
    if (path[at].piece === form[at]) continue;
    const edit = combine(hashText(path[at].piece), form.charCodeAt(at));
    traits[used++] = keyOf(3, edit, known);
    traits[used++] = keyOf(4, edit, at === path.length - 1 ? 0 : form.charCodeAt(at + 1));
  }
}

/** A choice for each proposal, and a last one for none of them. */
export function measure(
  { form, capital, ruled }: Question,
  proposals: Proposal[],
  statistics: Statistics,
  vocabulary: Vocabulary,
): Choices {
  const count = proposals.length + 1;
  const measures = new Float32Array(count * MEASURES);
  const traits = new Int32Array(count * TRAITS);
  const measureCounts = countMeasurer(form, statistics);
  const least = new Array<number>(COSTS).fill(Number.POSITIVE_INFINITY);
  const rows = proposals.map((proposal, at) => {
    const row = measures.subarray(at * MEASURES, (at + 1) * MEASURES);
    measureChange(row, form, proposal, statistics);
    measureWord(row, proposal.word, vocabulary);
    measureCounts(row, proposal.word);
    row[Measure.Novelty] = row[Measure.Known] ? 0 : noveltyOf(row);
    measureRuling(
      row,
      ruled.find(({ modern }) => modern === proposal.word),
    );
    fillTraits(traits.subarray(at * TRAITS), form, proposal, row[Measure.Known]);
    for (let cost = 0; cost < COSTS; cost++) least[cost] = Math.min(least[cost], row[cost]);
    return row;
  });
  for (const row of rows) {
    for (let cost = 0; cost < COSTS; cost++) row[cost] = (row[cost] - least[cost]) * COST_SCALE;
  }

  const old = hashText(form);
  const ofForm = [
    Number(capital),
    Math.log(form.length / 5),
    rows[proposals.findIndex(({ word }) => word === form)][Measure.Listed],
    damped(timesTaught(form, statistics)),
    damped(statistics.counts.get(keyOf(Count.InText, old))),
    least[Measure.Forwards] / (form.length + 1) / 2,
  ];
  for (let at = 0; at < count; at++) measures.set(ofForm, at * MEASURES + Measure.Capital);
  measures[measures.length - 1] = 1;
  return { count, measures, traits };
}
