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

interface Step {
  /** How many letters of the first word it takes. */
  length: number;
  other: string;
  cost: number;
}

/** The table's steps from one place in a word, by the first letter that they need in the other word. */
function stepsAt(table: SoundTable, word: string, at: number): Map<string, Step[]> {
  const steps = new Map<string, Step[]>();
  const firstSyllableEnd = /^.*?[aeiouy]+/.exec(word)?.[0].length ?? word.length;
  for (let length = 0; length <= Math.min(8, word.length - at); length++) {
    for (const { other, cost } of table.get(word.slice(at, at + length)) ?? []) {
      const isWeak = at > firstSyllableEnd && VOWELS.test(word.slice(at, at + length) + other);
      const step = { length, other, cost: isWeak ? cost * UNSTRESSED : cost };
      if (!steps.get(other.charAt(0))?.push(step)) steps.set(other.charAt(0), [step]);
    }
  }
  return steps;
}

const NO_STEPS: Step[] = [];

/**
 * A weighted edit distance from one word to many, with edits of several letters. It gives nothing for a word that
 * costs more than `cutoff`. Both words are in `bareLetters`.
 */
export function soundDistance(
  table: SoundTable,
  word: string,
): (other: string, cutoff: number) => Likeness | undefined {
  const a = `^${word}$`;
  const steps = Array.from(a, (_, at) => stepsAt(table, a, at));
  const [costs, previous] = [[] as number[], [] as number[]];

  return (other, cutoff) => {
    const b = `^${other}$`;
    const width = b.length + 1;
    const goal = a.length * width + b.length;
    for (let cell = 0; cell <= goal; cell++) costs[cell] = Infinity;
    costs[0] = 0;
    const relax = (from: number, di: number, dj: number, cost: number): void => {
      const [to, total] = [from + di * width + dj, costs[from] + cost];
      if (total > cutoff || total >= costs[to]) return;
      costs[to] = total;
      previous[to] = from;
    };
    for (let i = 0; i < a.length; i++) {
      for (let j = 0; j < b.length; j++) {
        const cell = i * width + j;
        if (costs[cell] > cutoff) continue;
        if (a[i] === b[j]) relax(cell, 1, 1, 0);
        // People mishear and misspell the start of a name least.
        const extra = i === 1 && j === 1 ? COSTS.atStart : 0;
        for (const step of steps[i].get(b[j]) ?? NO_STEPS)
          if (b.startsWith(step.other, j)) relax(cell, step.length, step.other.length, step.cost * (1 + extra / 2));
        if (i === 0 || j === 0) continue;
        for (const step of steps[i].get("") ?? NO_STEPS) relax(cell, step.length, 0, step.cost + extra);
        const [hasA, hasB] = [i < a.length - 1, j < b.length - 1];
        if (hasA) relax(cell, 1, 0, a[i] === a[i - 1] || a[i] === a[i + 1] ? COSTS.double : COSTS.addOrDrop + extra);
        if (hasB) relax(cell, 0, 1, b[j] === b[j - 1] || b[j] === b[j + 1] ? COSTS.double : COSTS.addOrDrop + extra);
        if (hasA && hasB) relax(cell, 1, 1, COSTS.replace + extra);
        if (hasA && hasB && a[i] === b[j + 1] && a[i + 1] === b[j]) relax(cell, 2, 2, COSTS.swap + extra);
      }
    }
    if (costs[goal] > cutoff) return undefined;
    const changes: string[] = [];
    for (let cell = goal; cell > 0; cell = previous[cell]) {
      const from = previous[cell];
      const [own, its] = [
        a.slice(Math.floor(from / width), Math.floor(cell / width)),
        b.slice(from % width, cell % width),
      ];
      if (own !== its) changes.unshift([its, own].map((run) => run.replace(/[$^]/g, "") || "∅").join(" → "));
    }
    return { cost: costs[goal], changes };
  };
}
