import type { Candidate } from "./candidates.js";
import type { Token } from "./observations.js";

/** A passage's rate of errors, and of one confusion, is estimated as if this many more were seen and expected. */
const PRIOR = { errors: 2, confusion: 1.5 };
/** What is left of a passage's confusions after each later passage. */
const DECAY = 0.85;
const MIN_COUNT = 0.05;
/** A word's further errors depend on the passage's noise less than its first does. */
const FURTHER_ERRORS = 0.5;

/** The probability of a token's best candidate, if the token is no word. Only such tokens measure the noise. */
function guessOf({ word, candidates, total }: Token): number {
  return candidates.length === 0 || word.modern === word.text ? 0 : candidates[0].probability / total;
}

/** The expected numbers of errors among so many tokens: in all, and by the confusion's `pair`. */
export interface ErrorCounts {
  tokens: number;
  errors: number;
  byPair: Map<number, { count: number }>;
}

const noErrors = (): ErrorCounts => ({ tokens: 0, errors: 0, byPair: new Map() });

function addError(counts: ErrorCounts, pair: number, p: number): void {
  const own = counts.byPair.get(pair);
  if (own) own.count += p;
  else counts.byPair.set(pair, { count: p });
  counts.errors += p;
}

/**
 * Adapts the channel to the passage in hand, as a cache language model adapts to a topic. Some pages are far worse than
 * others, and one book has "f" for every long s while the next has none.
 */
export class LocalNoise {
  /** The log of the passage's rate of errors over the collection's. */
  level = 0;
  /** Of all the passages so far. */
  readonly counts = noErrors();
  private readonly recent = noErrors();

  /** `usual` are the counts of the whole sample, and so give the collection's rates. */
  constructor(private readonly usual?: ErrorCounts) {}

  /** Moves on to the next passage. */
  advance(tokens: Token[]): void {
    const { recent, counts, usual } = this;
    for (const [pair, own] of recent.byPair) {
      if (own.count < MIN_COUNT) recent.byPair.delete(pair);
      else own.count *= DECAY;
    }
    recent.errors *= DECAY;
    const before = recent.errors;
    for (const token of tokens) {
      const p = guessOf(token);
      if (p === 0) continue;
      for (const { pair } of token.candidates[0].confusions) {
        addError(recent, pair, p);
        addError(counts, pair, p);
      }
    }
    counts.tokens += tokens.length;
    const errors = recent.errors - before;
    const expected = usual ? (tokens.length * usual.errors) / usual.tokens : errors;
    this.level = Math.log((errors + PRIOR.errors) / (expected + PRIOR.errors));
  }

  /** The log of how much likelier a candidate's damage is here than on average. Its own `token` is left out. */
  adjustment({ confusions }: Candidate, token: Token): number {
    const { usual, recent } = this;
    if (!usual || usual.errors === 0) return 0;
    const own = guessOf(token);
    let ratio = 1;
    for (const { pair } of confusions) {
      let seen = recent.byPair.get(pair)?.count ?? 0;
      if (own > 0) for (const other of token.candidates[0].confusions) if (other.pair === pair) seen -= own;
      const expected = (recent.errors * (usual.byPair.get(pair)?.count ?? 0)) / usual.errors;
      ratio *= (Math.max(0, seen) + PRIOR.confusion) / (expected + PRIOR.confusion);
    }
    return Math.log(ratio) + this.level * (1 + FURTHER_ERRORS * (confusions.length - 1));
  }
}
