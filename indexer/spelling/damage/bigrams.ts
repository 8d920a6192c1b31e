/** The id of the pseudo-word that stands for punctuation. */
export const BREAK = -2;
const DISCOUNT = 0.8;
/** Pseudo-counts that go to the unigram model in every context. */
const SMOOTHING = 1;
/** Below 1, since the two links of a word are not independent evidence. */
const EXPONENT = 0.9;

/** Counts of neighbouring words, with interpolated absolute discounting. Words are ids; -1 is an unknown word. */
export class Bigrams {
  private readonly followers = new Map<number, { counts: Map<number, number>; total: number }>();
  private readonly counts = new Map<number, number>();
  private total = 0;

  add(first: number, second: number): void {
    let row = this.followers.get(first);
    if (!row) {
      row = { counts: new Map(), total: 0 };
      this.followers.set(first, row);
    }
    row.counts.set(second, (row.counts.get(second) ?? 0) + 1);
    row.total++;
    this.counts.set(second, (this.counts.get(second) ?? 0) + 1);
    this.total++;
  }

  /**
   * log P(second | first) / P(second). If the pair at this very place was counted, as `ownFirst` and `ownSecond`, it is
   * left out, so that an earlier guess cannot vouch for itself.
   */
  association(first: number, second: number, ownFirst: number, ownSecond: number): number {
    const row = this.followers.get(first);
    if (!row || first === -1) return 0;
    let [count, total, kinds] = [second === -1 ? 0 : (row.counts.get(second) ?? 0), row.total, row.counts.size];
    if (first === ownFirst) {
      total--;
      if (row.counts.get(ownSecond) === 1) kinds--;
      if (second === ownSecond) count--;
    }
    if (total <= 0) return 0;
    const backoff = (DISCOUNT * kinds + SMOOTHING) / (total + SMOOTHING);
    if (count <= 0) return EXPONENT * Math.log(backoff);
    const share = ((this.counts.get(second) as number) - Number(second === ownSecond)) / this.total;
    return EXPONENT * Math.log((count - DISCOUNT) / (total + SMOOTHING) / share + backoff);
  }
}
