import { OlimError } from "../../errors.js";

/** Letters that may stand for one another, in either direction. ^ and $ are the word's edges. */
export type SoundTable = Map<string, { other: string; cost: number }[]>;

export interface Likeness {
  cost: number;
  /** Each as "old → modern". */
  changes: string[];
}

/** What the changes cost that no table names. */
const COSTS = { replace: 4, addOrDrop: 3.2, double: 0.35, swap: 2, atStart: 1 };

/** Vowels after the first syllable are mostly unstressed, and are written more freely. */
const UNSTRESSED = 0.6;
const VOWELS = /^[aeiouy]+$/;

/** Each line has some runs of letters, a colon, and what it costs to write one for another. 0 is no letter. */
export function parseSounds(text: string, file: string, into: SoundTable): void {
  for (const [at, line] of text.split("\n").entries()) {
    const statement = line.replace(/#.*/, "").trim();
    if (!statement) continue;
    const [, letters, cost] = /^((?:\S+\s+){2,}):\s*(\d+(?:\.\d+)?)$/.exec(statement) ?? [];
    if (!letters)
      throw new OlimError("bad_pack", `${file}:${at + 1}: expected letters and a cost, such as "ph f : 0.5".`);
    const runs = letters
      .trim()
      .split(/\s+/)
      .map((run) => (run === "0" ? "" : run));
    for (const run of runs) {
      const others = runs.filter((other) => other !== run).map((other) => ({ other, cost: Number(cost) }));
      into.set(run, [...(into.get(run) ?? []), ...others]);
    }
  }
}

/** One of the table's changes, at one place in the first word. */
interface Step {
  /** How many letters of the first word it takes. */
  length: number;
  other: string;
  cost: number;
}

const NO_STEPS: Step[] = [];
const MAX_RUN = 8;
/** Where `stepsAt` keeps the steps that need no letter of the other word. */
const NO_LETTER = 0;

/** The table's steps from one place in a word, by the code of the first letter that they need in the other word. */
function stepsAt(table: SoundTable, word: string, at: number): Step[][] {
  const steps: Step[][] = [];
  const firstSyllableEnd = /^.*?[aeiouy]+/.exec(word)?.[0].length ?? word.length;
  for (let length = 0; length <= Math.min(MAX_RUN, word.length - at); length++) {
    const run = word.slice(at, at + length);
    for (const { other, cost } of table.get(run) ?? []) {
      const isWeak = at > firstSyllableEnd && VOWELS.test(run + other);
      const letter = other.charCodeAt(0) || NO_LETTER;
      steps[letter] ??= [];
      steps[letter].push({ length, other, cost: isWeak ? cost * UNSTRESSED : cost });
    }
  }
  return steps;
}

/**
 * A weighted edit distance from one word to many, with edits of several letters. Words are in `bareLetters`.
 * Cell (i, j) of the table holds the cost of turning the first i letters of one word into the first j of the other.
 */
export class SoundDistance {
  private readonly word: string;
  private readonly steps: Step[][][];
  private other = "";
  private cutoff = 0;
  private costs = new Float64Array(0);
  private previous = new Int32Array(0);
  /** No later cell is within the cutoff so far. */
  private lastReached = 0;

  constructor(table: SoundTable, word: string) {
    this.word = `^${word}$`;
    this.steps = this.word.split("").map((_, at) => stepsAt(table, this.word, at));
  }

  /** Undefined if it costs more than `cutoff`. */
  to(other: string, cutoff: number): Likeness | undefined {
    this.other = `^${other}$`;
    this.cutoff = cutoff;
    const width = this.other.length + 1;
    const goal = this.word.length * width + this.other.length;
    if (this.costs.length <= goal) [this.costs, this.previous] = [new Float64Array(2 * goal), new Int32Array(2 * goal)];
    const { costs } = this;
    costs.fill(Infinity, 0, goal + 1);
    costs[0] = this.lastReached = 0;
    for (let cell = 0; cell <= this.lastReached && cell < goal - width; cell++)
      if (costs[cell] <= cutoff && (cell + 1) % width > 0) this.leave(cell, width);
    return costs[goal] <= cutoff ? { cost: costs[goal], changes: this.changes(goal, width) } : undefined;
  }

  private reach(from: number, to: number, cost: number): void {
    const total = this.costs[from] + cost;
    if (total > this.cutoff || total >= this.costs[to]) return;
    this.costs[to] = total;
    this.previous[to] = from;
    if (to > this.lastReached) this.lastReached = to;
  }

  /** Tries every edit from one cell. */
  private leave(cell: number, width: number): void {
    const a = this.word;
    const b = this.other;
    const i = Math.floor(cell / width);
    const j = cell % width;
    const own = a.charCodeAt(i);
    const its = b.charCodeAt(j);
    if (own === its) this.reach(cell, cell + width + 1, 0);
    // People mishear and misspell the start of a name least.
    const extra = i === 1 && j === 1 ? COSTS.atStart : 0;
    for (const { length, other, cost } of this.steps[i][its] ?? NO_STEPS)
      if (other.length === 1 || b.startsWith(other, j))
        this.reach(cell, cell + length * width + other.length, cost * (1 + extra / 2));
    if (i === 0 || j === 0) return;
    for (const { length, cost } of this.steps[i][NO_LETTER] ?? NO_STEPS)
      this.reach(cell, cell + length * width, cost + extra);
    const ownNext = a.charCodeAt(i + 1);
    const itsNext = b.charCodeAt(j + 1);
    const hasOwn = i < a.length - 1;
    const hasIts = j < b.length - 1;
    // Only the first letter of a double is cheap to drop, or the whole sound would be.
    if (hasOwn) this.reach(cell, cell + width, own === ownNext ? COSTS.double : COSTS.addOrDrop + extra);
    if (hasIts) this.reach(cell, cell + 1, its === itsNext ? COSTS.double : COSTS.addOrDrop + extra);
    if (hasOwn && hasIts) this.reach(cell, cell + width + 1, COSTS.replace + extra);
    if (hasOwn && hasIts && own === itsNext && ownNext === its)
      this.reach(cell, cell + 2 * width + 2, COSTS.swap + extra);
  }

  private changes(goal: number, width: number): string[] {
    const changes: string[] = [];
    for (let cell = goal; cell > 0; cell = this.previous[cell]) {
      const from = this.previous[cell];
      const own = this.word.slice(Math.floor(from / width), Math.floor(cell / width));
      const its = this.other.slice(from % width, cell % width);
      if (own !== its) changes.unshift([its, own].map((run) => run.replace(/[$^]/g, "") || "∅").join(" → "));
    }
    return changes;
  }
}
