import { HashedCounts } from "../model/counts.js";
import { keyOf } from "../model/hash.js";

/** The ids of the pseudo-word that stands for punctuation, and of any word that has no id of its own. */
export const BREAK = -2;
export const UNKNOWN = -1;
const DISCOUNT = 0.8;
/** Pseudo-counts that go to the unigram model in every context. */
const SMOOTHING = 1;
/** Below 1, since the two links of a word are not independent evidence. */
const EXPONENT = 0.9;

/** For each word: how often it comes first, how many distinct words follow it, and how often it comes second. */
const [AS_FIRST, FOLLOWERS, AS_SECOND, FIELDS] = [0, 1, 2, 3];
const rowOf = (word: number): number => (word - BREAK) * FIELDS;

/** Counts of neighbouring words, with interpolated absolute discounting. Words are ids. */
export class Bigrams {
  private readonly pairs = new HashedCounts();
  private rows = new Int32Array(0);
  private total = 0;

  add(first: number, second: number): void {
    const needed = rowOf(Math.max(first, second) + 1);
    if (needed > this.rows.length) {
      const old = this.rows;
      this.rows = new Int32Array(2 * needed);
      this.rows.set(old);
    }
    if (this.count(first, second) === 0) this.rows[rowOf(first) + FOLLOWERS]++;
    this.pairs.add(keyOf(0, first, second));
    this.rows[rowOf(first) + AS_FIRST]++;
    this.rows[rowOf(second) + AS_SECOND]++;
    this.total++;
  }

  /**
   * log P(second | first) / P(second). If the pair at this very place was counted, as `ownFirst` and `ownSecond`, it is
   * left out, so that an earlier guess cannot vouch for itself.
   */
  association(first: number, second: number, ownFirst: number, ownSecond: number): number {
    const { rows } = this;
    if (first === UNKNOWN || rowOf(first) >= rows.length) return 0;
    const isOwn = first === ownFirst;
    const total = rows[rowOf(first) + AS_FIRST] - (isOwn ? 1 : 0);
    if (total <= 0) return 0;
    const kinds = rows[rowOf(first) + FOLLOWERS] - (isOwn && this.count(first, ownSecond) === 1 ? 1 : 0);
    const count = second === UNKNOWN ? 0 : this.count(first, second) - (isOwn && second === ownSecond ? 1 : 0);
    const backoff = (DISCOUNT * kinds + SMOOTHING) / (total + SMOOTHING);
    // Pairs are counted by their hashes, so one may seem to have a word that never came second.
    const seconds = count > 0 ? rows[rowOf(second) + AS_SECOND] - (second === ownSecond ? 1 : 0) : 0;
    if (!(seconds > 0)) return EXPONENT * Math.log(backoff);
    return EXPONENT * Math.log((((count - DISCOUNT) / (total + SMOOTHING)) * this.total) / seconds + backoff);
  }

  private count(first: number, second: number): number {
    return this.pairs.get(keyOf(0, first, second));
  }
}
