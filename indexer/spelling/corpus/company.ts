import { HashedCounts } from "../model/counts.js";
import { keyOf } from "../model/hash.js";

/** In a sample of running text, what stands between two passages, or for a form that was not counted. */
export const NO_FORM = -1;

/** How much a form's neighbours speak for its being another word. Both are mean log-likelihood ratios. */
export interface CompanyScore {
  /** Of that word's neighbours against any word's. */
  overChance: number;
  /** Of that word's neighbours against those of the form's own other occurrences. About 0 if the two are one word. */
  overOwn: number;
  /** How many occurrences were looked at. */
  occurrences: number;
}

const MAX_OCCURRENCES = 40;
const SIDES = [-1, 1];
/** Pseudo-counts of the unigram distribution, beyond Witten-Bell's, so that a rare word's company says little. */
const EXTRA_BACKOFF = 3;

/** Bigram models of what stands left and right of each modern word. `text` has forms' numbers, and `wordOf` their words'. */
export class Company {
  private readonly pairs = new HashedCounts();
  private readonly counts: Int32Array;
  /** For each side and word, how many distinct neighbours it has. */
  private readonly kinds: Int32Array[];
  /** A linked list of each form's positions, from the last. */
  private readonly last: Int32Array;
  private readonly earlier: Int32Array;

  constructor(
    private readonly text: Int32Array,
    private readonly wordOf: Int32Array,
  ) {
    this.counts = new Int32Array(wordOf.length);
    this.kinds = SIDES.map(() => new Int32Array(wordOf.length));
    this.last = new Int32Array(wordOf.length).fill(-1);
    this.earlier = new Int32Array(text.length);
    for (let at = 0; at < text.length; at++) {
      if (text[at] === NO_FORM) continue;
      const word = wordOf[text[at]];
      this.counts[word]++;
      this.earlier[at] = this.last[text[at]];
      this.last[text[at]] = at;
      const next = this.wordAt(at + 1);
      if (next === NO_FORM) continue;
      const key = keyOf(0, word, next);
      if (this.pairs.get(key) === 0) {
        this.kinds[0][next]++;
        this.kinds[1][word]++;
      }
      this.pairs.add(key);
    }
  }

  /** `word` is undefined if the corpus does not have it. */
  score(form: number, word: number | undefined): CompanyScore {
    const own = this.wordOf[form];
    let [overChance, overOwn, occurrences] = [0, 0, 0];
    for (let at = this.last[form]; at >= 0 && occurrences < MAX_OCCURRENCES; at = this.earlier[at]) {
      occurrences++;
      for (const [side, offset] of SIDES.entries()) {
        const neighbour = this.wordAt(at + offset);
        if (neighbour === NO_FORM) continue;
        const ofWord = word === undefined ? 0 : this.association(word, side, neighbour, 0);
        overChance += ofWord;
        overOwn += ofWord - this.association(own, side, neighbour, 1);
      }
    }
    return { overChance: overChance / (occurrences || 1), overOwn: overOwn / (occurrences || 1), occurrences };
  }

  private wordAt(at: number): number {
    return at < 0 || at >= this.text.length || this.text[at] === NO_FORM ? NO_FORM : this.wordOf[this.text[at]];
  }

  /** log P(neighbour | word) / P(neighbour), with Witten-Bell smoothing. `leftOut` is 1 to ignore this very pair. */
  private association(word: number, side: number, neighbour: number, leftOut: number): number {
    const together = this.pairs.get(side === 0 ? keyOf(0, neighbour, word) : keyOf(0, word, neighbour)) - leftOut;
    const backoff = this.kinds[side][word] - Number(leftOut === 1 && together === 0) + EXTRA_BACKOFF;
    const chance = this.counts[neighbour] / this.text.length;
    return Math.log((together / chance + backoff) / (this.counts[word] - leftOut + backoff));
  }
}
