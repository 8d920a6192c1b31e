import type { Candidate } from "./candidates.js";

/** A passage's rate of errors, and of one confusion, is estimated as if this many more were seen and expected. */
const PRIOR = { errors: 2, confusion: 1.5 };
/** What is left of a passage's confusions after each later passage. */
const DECAY = 0.85;
const MIN_COUNT = 0.05;
/** A word's further errors depend on the passage's noise less than its first does. */
const FURTHER_ERRORS = 0.5;

/** A candidate and its probability, judged without context. */
export type Guess = [candidate: Candidate, p: number];

function keysOf(candidate: Candidate): string[] {
  candidate.keys ??= candidate.confusions.map(({ truth, seen }) => `${truth}\t${seen}`);
  return candidate.keys;
}

/**
 * Adapts the channel to the passage in hand, as a cache language model adapts to a topic. Some pages are far worse than
 * others, and one book has "f" for every long s while the next has none.
 */
export class LocalNoise {
  /** The log of the passage's rate of errors over the collection's. */
  level = 0;
  private readonly recent = new Map<string, number>();
  private recentErrors = 0;
  private readonly counts = new Map<string, number>();
  private errors = 0;
  private tokens = 0;

  /** `earlier` has seen the whole sample, and so knows the collection's rates. */
  constructor(private earlier?: LocalNoise) {
    if (earlier) earlier.earlier = undefined;
  }

  /** Moves on to a passage of so many tokens, with the best guesses for those that are no words. */
  advance(tokens: number, guesses: Guess[]): void {
    for (const [key, count] of this.recent) {
      if (count < MIN_COUNT) this.recent.delete(key);
      else this.recent.set(key, count * DECAY);
    }
    let errors = 0;
    for (const [candidate, p] of guesses) {
      for (const key of keysOf(candidate)) {
        this.recent.set(key, (this.recent.get(key) ?? 0) + p);
        this.counts.set(key, (this.counts.get(key) ?? 0) + p);
        errors += p;
      }
    }
    this.recentErrors = this.recentErrors * DECAY + errors;
    this.errors += errors;
    this.tokens += tokens;
    const expected = this.earlier ? (tokens * this.earlier.errors) / this.earlier.tokens : errors;
    this.level = Math.log((errors + PRIOR.errors) / (expected + PRIOR.errors));
  }

  /** The log of how much likelier a candidate's damage is here than on average. `own` is its token's guess. */
  adjustment(candidate: Candidate, own?: Guess): number {
    const { earlier } = this;
    if (!earlier || earlier.errors === 0) return 0;
    let ratio = 1;
    for (const key of keysOf(candidate)) {
      const seen = (this.recent.get(key) ?? 0) - (own && keysOf(own[0]).includes(key) ? own[1] : 0);
      const expected = (this.recentErrors * (earlier.counts.get(key) ?? 0)) / earlier.errors;
      ratio *= (Math.max(0, seen) + PRIOR.confusion) / (expected + PRIOR.confusion);
    }
    return Math.log(ratio) + this.level * (1 + FURTHER_ERRORS * (candidate.confusions.length - 1));
  }
}
