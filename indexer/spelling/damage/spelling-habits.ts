import { NO_STATE, type WordAutomaton, walk } from "../../lexicon/lexicon.js";
import { alignLetters } from "../../text/align-letters.js";

/** A difference between old and modern spelling, such as w for v. */
export interface Habit {
  old: string;
  modern: string;
  /** The negative log of the share of the words with `modern` that have `old` for it. */
  cost: number;
}

const UNSEEN_COST = 8;
/** Rarer habits are not tried together with damage. */
const MAX_SEARCHED_COST = 5.5;
const MIN_SEARCHED_WORDS = 4;
const NO_HABITS: Habit[] = [];
/** The most that the habits of one word may cost, with that of each boundary if it is a compound. */
const MAX_READING_COST = 7;
const BOUNDARY_COST = 4;

/** The runs of letters in which two strings differ. */
export function differences(a: string, b: string): [string, string][] {
  // Most pairs differ in one short run, which needs no alignment.
  const shorter = Math.min(a.length, b.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && a[head] === b[head]) head++;
  while (head + tail < shorter && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  const first = a.slice(head, a.length - tail);
  const second = b.slice(head, b.length - tail);
  if (first.length * second.length <= 2) return a === b ? [] : [[first, second]];

  const runs: [string, string][] = [];
  let open: [string, string] | undefined;
  for (const [left, right] of alignLetters(first, second, (x, y) => Number(x !== y)).columns) {
    if (left === right) open = undefined;
    else if (open) {
      open[0] += left;
      open[1] += right;
    } else {
      open = [left, right];
      runs.push(open);
    }
  }
  return runs;
}

/** How this collection spells, counted over the distinct words that the pack can read. */
export class SpellingHabits {
  /** Those common enough to look for in a damaged word. */
  readonly common: Habit[] = [];
  private readonly costs = new Map<string, number>();
  /** The common habits by their first old letter, the cheapest first. Those with none are under 0. */
  private readonly byLetter = new Map<number, Habit[]>();

  constructor(pairs: [old: string, modern: string][]) {
    const counts = new Map<string, number>();
    for (const [old, modern] of pairs) {
      for (const run of old === modern ? [] : differences(old, modern))
        counts.set(run.join("\t"), (counts.get(run.join("\t")) ?? 0) + 1);
    }
    const chances = new Map<string, number>();
    for (const [key, count] of counts) {
      if (count < 2) continue;
      const [old, modern] = key.split("\t");
      if (!chances.has(modern)) chances.set(modern, pairs.filter((pair) => pair[1].includes(modern)).length);
      // A letter can be added at any of a word's places.
      const cost = -Math.log((count - 1) / ((chances.get(modern) as number) * (modern ? 1 : 3) + 10));
      this.costs.set(key, Math.max(0, cost));
      if (cost <= MAX_SEARCHED_COST && count >= MIN_SEARCHED_WORDS && !key.includes(" ") && old.length <= 2)
        this.common.push({ old, modern, cost: Math.max(0, cost) });
    }
    for (const habit of this.common.toSorted((a, b) => a.cost - b.cost)) {
      const code = habit.old.charCodeAt(0) | 0;
      if (!this.byLetter.get(code)?.push(habit)) this.byLetter.set(code, [habit]);
    }
  }

  /** The modern word that the common habits lead to from an old spelling, if there is one. */
  read(old: string, lexicon: WordAutomaton): string | undefined {
    let best: string | undefined;
    let limit = MAX_READING_COST;
    const insertions = this.byLetter.get(0) ?? NO_HABITS;
    /** Depth first, with the best so far as the bound. It copies as far as it can before it tries a habit. */
    const follow = (
      from: number,
      at: number,
      state: number,
      cost: number,
      before: string,
      mayInsert: boolean,
    ): void => {
      if (at < old.length) {
        const next = lexicon.step(state, old.charCodeAt(at));
        if (next !== NO_STATE) follow(from, at + 1, next, cost, before, true);
      } else if (lexicon.accepts(state)) {
        const whole = cost + BOUNDARY_COST * (lexicon.boundaries?.(state) ?? 0);
        if (whole < limit) [best, limit] = [before + old.slice(from), whole];
      }
      const changes = (at < old.length && this.byLetter.get(old.charCodeAt(at))) || NO_HABITS;
      for (let kind = mayInsert ? 0 : 1; kind < 2; kind++) {
        for (const habit of kind === 0 ? insertions : changes) {
          if (cost + habit.cost >= limit) break;
          const next =
            habit.old.length < 2 || old.startsWith(habit.old, at) ? walk(lexicon, state, habit.modern) : NO_STATE;
          const end = at + habit.old.length;
          if (next !== NO_STATE)
            follow(end, end, next, cost + habit.cost, before + old.slice(from, at) + habit.modern, end > at);
        }
      }
    };
    follow(0, 0, lexicon.start, 0, "", true);
    return best;
  }

  /** The negative log probability that `modern` is spelt as `old` here. */
  cost(old: string, modern: string): number {
    if (old === modern) return 0;
    return differences(old, modern).reduce((sum, run) => sum + (this.costs.get(run.join("\t")) ?? UNSEEN_COST), 0);
  }
}
