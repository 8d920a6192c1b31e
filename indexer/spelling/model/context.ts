import { plain } from "../../text/fold.js";
import type { Reading } from "../reading.js";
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

/** The counted meetings: a view of the reading, a neighbour's offset, and a view of that neighbour. */
const MEETINGS = [-1, 1].flatMap((offset) => [
  [WORD, offset, WORD],
  [WORD, offset, LAST_TWO],
  [LAST_TWO, offset, WORD],
  [LAST_TWO, offset, LAST_TWO],
]);
const ALL = 0;

/** The reading's own probability, whether it is the best, how often its word was met, then two for each meeting. */
export const CONTEXT_MEASURES = 3 + 2 * MEETINGS.length;

export function countCompany(company: Counts, word: Views, around: Around): void {
  company.add(keyOf(ALL, ALL));
  company.add(keyOf(ALL, WORD + 1, word[WORD]));
  company.add(keyOf(ALL, LAST_TWO + 1, word[LAST_TWO]));
  for (const [at, [own, offset, other]] of MEETINGS.entries()) {
    const neighbour = (around(offset) ?? NO_NEIGHBOUR)[other];
    company.add(keyOf(at + 1, neighbour));
    company.add(keyOf(at + 1, neighbour, word[own]));
  }
}

function cuesOf(around: Around): number[] {
  const [l3, l2, l1, r1, r2, r3] = [-3, -2, -1, 1, 2, 3].map((offset) => around(offset) ?? NO_NEIGHBOUR);
  const placed = [
    l1[WORD],
    r1[WORD],
    l1[LAST_TWO],
    r1[LAST_TWO],
    l1[LAST_ONE],
    r1[LAST_ONE],
    l2[WORD],
    r1[FIRST],
    // The cues above also serve for endings.
    r2[WORD],
    l1[LAST_THREE],
    r1[LAST_THREE],
    r2[LAST_ONE],
    combine(l2[WORD], l1[WORD]),
    combine(r1[WORD], r2[WORD]),
    combine(l1[WORD], r1[WORD]),
  ];
  const before = [l3, l2, l1].map((views) => combine(-1, views[WORD]));
  const after = [r1, r2, r3].map((views) => combine(-2, views[WORD]));
  return [...placed.map((cue, at) => combine(cue, at)), ...before, ...after];
}
const ENDING_CUES = 8;

/** What sets a reading's end apart from the others': the letters after the start that all share. */
function sharedStart(readings: Pick<Reading, "modern">[]): number {
  const [{ modern: first }] = readings;
  let length = 0;
  while (length < first.length && readings.every(({ modern }) => modern[length] === first[length])) length++;
  return length;
}

export function contextChoices(readings: Pick<Reading, "modern" | "p">[], around: Around, company: Counts): Choices {
  const cues = cuesOf(around);
  const count = readings.length;
  const traitsEach = cues.length + 2 * ENDING_CUES;
  const measures = new Float32Array(count * CONTEXT_MEASURES);
  const traits = new Int32Array(count * traitsEach);
  const total = company.get(keyOf(ALL, ALL)) + 1;
  const neighbours = MEETINGS.map(([, offset, other]) => (around(offset) ?? NO_NEIGHBOUR)[other]);
  const shares = neighbours.map((neighbour, at) => company.get(keyOf(at + 1, neighbour)) / total);
  const highest = Math.max(...readings.map(({ p }) => p));
  const shared = sharedStart(readings);

  for (const [choice, { modern, p }] of readings.entries()) {
    const word = viewsOf(modern);
    let next = choice * CONTEXT_MEASURES;
    measures[next++] = Math.log((p + 1e-4) / (highest + 1e-4));
    measures[next++] = Number(p === highest);
    measures[next++] = Math.log1p(company.get(keyOf(ALL, WORD + 1, word[WORD]))) / 4;
    for (let at = 0; at < MEETINGS.length; at++) {
      const own = MEETINGS[at][0];
      const met = company.get(keyOf(at + 1, neighbours[at], word[own]));
      const expected = company.get(keyOf(ALL, own + 1, word[own])) * shares[at];
      measures[next++] = Math.log((met + 0.3) / (expected + 0.3)) / 2;
      measures[next++] = Number(met > 0);
    }
    next = choice * traitsEach;
    const difference = ~hashText(modern, shared);
    for (const cue of cues) traits[next++] = combine(cue, word[WORD]);
    for (let at = 0; at < ENDING_CUES; at++) {
      traits[next++] = combine(cues[at], difference);
      traits[next++] = combine(cues[at], word[LAST_TWO] + 1);
    }
  }
  return { count, measures, traits };
}

const REMEMBERED_FORMS = 100_000;

/** Gives a speller its `inContext`. The readings keep their sum. */
export function contextWeigher({ company, usual, network }: ContextModel) {
  const remembered = new Map<string, Views>();
  const viewsFor = (form: string | undefined): Views | undefined => {
    if (form === undefined) return undefined;
    if (remembered.size >= REMEMBERED_FORMS) remembered.clear();
    const views = remembered.get(form) ?? neighbourViews(plain(form), usual);
    remembered.set(form, views);
    return views;
  };
  return (forms: string[], at: number, readings: Reading[]): Reading[] => {
    if (readings.length < 2) return readings;
    const chances = chancesOf(
      network,
      contextChoices(readings, (offset) => viewsFor(forms[at + offset]), company),
    );
    const sum = readings.reduce((total, { p }) => total + p, 0);
    return readings.map((reading, choice) => ({ ...reading, p: chances[choice] * sum })).sort((a, b) => b.p - a.p);
  };
}
