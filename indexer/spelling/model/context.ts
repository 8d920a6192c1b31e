import { plain } from "../../text/fold.js";
import type { Reading } from "../../text/reading.js";
import type { Counts } from "./counts.js";
import { combine, hashEnding, hashText, keyOf } from "./hash.js";
import { type Choices, chancesOf, type Network } from "./network.js";

/** Weighs a form's readings by its neighbours. Model files depend on every detail here. */
export interface ContextModel {
  /** How often each view of a modern word stood beside each view of a neighbour. */
  company: Counts;
  /** From a form's hash to that of its commonest reading, where the two differ. */
  usual: Counts;
  network: Network;
}

/** A word, then its last three, two and one letters, then its first letter, as hashes. */
export type Views = number[];
const [WORD, LAST_THREE, LAST_TWO, LAST_ONE, FIRST] = [0, 1, 2, 3, 4];

export function viewsOf(word: string): Views {
  return [hashText(word), hashEnding(word, 3), hashEnding(word, 2), hashEnding(word, 1), hashText(word, 0, 1)];
}

/** A neighbour goes by its usual reading, if it has one, so that all spellings of a word count together. */
export function neighbourViews(form: string, usual: Counts): Views {
  const views = viewsOf(form);
  views[WORD] = usual.get(views[WORD]) || views[WORD];
  return views;
}

const NO_NEIGHBOUR = viewsOf("");

/** The neighbour at a distance from the word in question, if there is one. */
export type Around = (offset: number) => Views | undefined;

const OFFSETS = [-3, -2, -1, 1, 2, 3];

type Rival = Pick<Reading, "modern" | "p">;

/** The meetings that are counted: of a view of the reading with a view of the word before or after it. */
const MEETINGS = [-1, 1].flatMap((offset) =>
  [WORD, LAST_TWO].flatMap((own) => [WORD, LAST_TWO].map((other) => ({ own, offset, other }))),
);
const ALL = 0;

/** The reading's own probability, whether it is the best, how often its word was met, then two for each meeting. */
export const CONTEXT_MEASURES = 3 + 2 * MEETINGS.length;

export function countCompany(company: Counts, word: Views, around: Around): void {
  company.add(keyOf(ALL, ALL));
  company.add(keyOf(ALL, WORD + 1, word[WORD]));
  company.add(keyOf(ALL, LAST_TWO + 1, word[LAST_TWO]));
  for (const [at, { own, offset, other }] of MEETINGS.entries()) {
    const neighbour = (around(offset) ?? NO_NEIGHBOUR)[other];
    company.add(keyOf(at + 1, neighbour));
    company.add(keyOf(at + 1, neighbour, word[own]));
  }
}

const CUES = 21;
/** The first so many cues also serve for endings. */
const ENDING_CUES = 8;
const TRAITS = CUES + 2 * ENDING_CUES;

function fillCues(cues: Int32Array, [l3, l2, l1, r1, r2, r3]: Views[]): void {
  // biome-ignore format: a table
  const placed = [
    l1[WORD], r1[WORD], l1[LAST_TWO], r1[LAST_TWO], l1[LAST_ONE], r1[LAST_ONE], l2[WORD], r1[FIRST],
    r2[WORD], l1[LAST_THREE], r1[LAST_THREE], r2[LAST_ONE],
    combine(l2[WORD], l1[WORD]), combine(r1[WORD], r2[WORD]), combine(l1[WORD], r1[WORD]),
  ];
  let next = 0;
  for (; next < placed.length; next++) cues[next] = combine(placed[next], next);
  for (const before of [l3, l2, l1]) cues[next++] = combine(-1, before[WORD]);
  for (const after of [r1, r2, r3]) cues[next++] = combine(-2, after[WORD]);
}

/** How many letters all the readings begin with. What follows sets them apart. */
function sharedStart(readings: Rival[]): number {
  const [{ modern: first }] = readings;
  let length = 0;
  while (length < first.length && readings.every(({ modern }) => modern[length] === first[length])) length++;
  return length;
}

export function blankChoices(count: number): Choices {
  return { count, measures: new Float32Array(count * CONTEXT_MEASURES), traits: new Int32Array(count * TRAITS) };
}

/** Gives a function that describes readings in their context, into `choices`. It runs for every ambiguous word. */
export function contextMeasurer(company: Counts): (readings: Rival[], around: Around, choices: Choices) => Choices {
  const total = company.get(keyOf(ALL, ALL)) + 1;
  const cues = new Int32Array(CUES);
  const neighbours = new Int32Array(MEETINGS.length);
  const [sharedKeys, sharedCounts] = [new Int32Array(MEETINGS.length), new Int32Array(MEETINGS.length)];
  /** One for each meeting, then the word's and its ending's. */
  const [keys, counts] = [new Int32Array(MEETINGS.length + 2), new Int32Array(MEETINGS.length + 2)];
  const places = MEETINGS.map(({ offset }) => OFFSETS.indexOf(offset));

  return (readings, around, choices) => {
    const { measures, traits } = choices;
    const near = OFFSETS.map((offset) => around(offset) ?? NO_NEIGHBOUR);
    fillCues(cues, near);
    for (let at = 0; at < MEETINGS.length; at++) {
      neighbours[at] = near[places[at]][MEETINGS[at].other];
      sharedKeys[at] = keyOf(at + 1, neighbours[at]);
    }
    company.getAll(sharedKeys, sharedCounts);
    const highest = readings.reduce((most, { p }) => Math.max(most, p), 0);
    const shared = sharedStart(readings);

    for (let choice = 0; choice < readings.length; choice++) {
      const { modern, p } = readings[choice];
      const word = hashText(modern);
      const ending = hashEnding(modern, 2);
      for (let at = 0; at < MEETINGS.length; at++)
        keys[at] = keyOf(at + 1, neighbours[at], MEETINGS[at].own === WORD ? word : ending);
      keys[MEETINGS.length] = keyOf(ALL, WORD + 1, word);
      keys[MEETINGS.length + 1] = keyOf(ALL, LAST_TWO + 1, ending);
      company.getAll(keys, counts);
      const wordCount = counts[MEETINGS.length];
      const endingCount = counts[MEETINGS.length + 1];
      let next = choice * CONTEXT_MEASURES;
      measures[next++] = Math.log((p + 1e-4) / (highest + 1e-4));
      measures[next++] = Number(p === highest);
      measures[next++] = Math.log1p(wordCount) / 4;
      for (let at = 0; at < MEETINGS.length; at++) {
        const isWord = MEETINGS[at].own === WORD;
        const met = counts[at];
        const expected = (isWord ? wordCount : endingCount) * (sharedCounts[at] / total);
        measures[next++] = Math.log((met + 0.3) / (expected + 0.3)) / 2;
        measures[next++] = Number(met > 0);
      }
      next = choice * TRAITS;
      const difference = ~hashText(modern, shared);
      for (let at = 0; at < CUES; at++) traits[next++] = combine(cues[at], word);
      for (let at = 0; at < ENDING_CUES; at++) {
        traits[next++] = combine(cues[at], difference);
        traits[next++] = combine(cues[at], ending + 1);
      }
    }
    return choices;
  };
}

const REMEMBERED_FORMS = 100_000;

/** Weighs the readings of `forms[at]` again. They keep their sum. */
export function contextWeigher({ company, usual, network }: ContextModel) {
  const measure = contextMeasurer(company);
  const blanks: Choices[] = [];
  const remembered = new Map<string, Views>();
  const viewsFor = (form: string): Views => {
    let views = remembered.get(form);
    if (!views) {
      if (remembered.size >= REMEMBERED_FORMS) remembered.clear();
      views = neighbourViews(plain(form), usual);
      remembered.set(form, views);
    }
    return views;
  };
  return (forms: string[], at: number, readings: Reading[]): Reading[] => {
    const around: Around = (offset) =>
      at + offset >= 0 && at + offset < forms.length ? viewsFor(forms[at + offset]) : undefined;
    blanks[readings.length] ??= blankChoices(readings.length);
    const chances = chancesOf(network, measure(readings, around, blanks[readings.length]));
    const sum = readings.reduce((total, { p }) => total + p, 0);
    return readings.map((reading, choice) => ({ ...reading, p: chances[choice] * sum })).sort((a, b) => b.p - a.p);
  };
}
