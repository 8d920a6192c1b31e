import { type Confusion, Place, placeOf } from "./confusion.js";
import { MAX_SEEN, MAX_TRUTH, type Shapes } from "./shapes.js";

/** A confusion that need not be one of the channel's. */
export type Misreading = Omit<Confusion, "pair">;

/** For each letter, the prior counts for as much as this share of all the sample's letters, within these bounds. */
const PRIOR_WEIGHT = { share: 0.01, min: 20, max: 300 };
/** The weight of a confusion's rate anywhere in its rate at one place in a word, against the prior's weight. */
const PLACE_WEIGHT = 2 / 3;
/** Taken off the number of words that show a confusion, so that one word alone teaches little. */
const DISCOUNT = 0.7;
/** The same for a confusion of several letters that the prior lacks. */
const LONG_DISCOUNT = 1.5;
/** A confusion that the sample never shows keeps this share of its prior rate. */
const MIN_PRIOR_SHARE = 0.2;
/** A confusion with at least this prior rate is one of shape. */
const SHAPE_RATE = 7e-4;

interface Tally {
  byPlace: number[];
  words: number;
}

const total = (byPlace: number[] | undefined): number => (byPlace ? byPlace[0] + byPlace[1] + byPlace[2] : 0);

/** Expected counts from one pass over a sample: the E-step's result. */
export class ChannelCounts {
  /** By `seen`, then by `truth`. */
  readonly confusions = new Map<string, Map<string, Tally>>();
  /** How often each run of letters stood in the true text, by place. */
  readonly chances = new Map<string, number[]>();

  addWord(word: string, weight: number): void {
    this.addChance(" ", Place.Middle, weight);
    for (let at = 0; at <= word.length; at++) {
      for (let length = 0; length <= MAX_TRUTH && at + length <= word.length; length++)
        this.addChance(word.slice(at, at + length), placeOf(at, at + length, word.length), weight);
    }
  }

  /** `words` is the probability that this one distinct word shows the confusion at all. */
  addConfusion({ truth, seen, place }: Misreading, weight: number, words: number): void {
    if (truth.length > MAX_TRUTH || seen.length > MAX_SEEN) return;
    const byTruth = this.confusions.get(seen) ?? new Map<string, Tally>();
    const tally = byTruth.get(truth) ?? { byPlace: [0, 0, 0], words: 0 };
    tally.byPlace[place] += weight;
    tally.words += words;
    this.confusions.set(seen, byTruth.set(truth, tally));
  }

  private addChance(truth: string, place: Place, weight: number): void {
    let byPlace = this.chances.get(truth);
    if (!byPlace) {
      byPlace = [0, 0, 0];
      this.chances.set(truth, byPlace);
    }
    byPlace[place] += weight;
  }
}

/** The error model: how likely the recogniser is to turn some true letters into others (after Brill and Moore). */
export class Channel {
  private readonly lookalikes = new Map<string, string[]>();
  private readonly priorWeight: number;
  private readonly costs = new Map<Confusion, number>();
  private readonly byShape = new Map<Confusion, boolean>();

  /** `alphabet` has the letters that true words are made of. Without `counts` this is the prior by shape. */
  constructor(
    readonly alphabet: string[],
    private readonly shapes: Shapes,
    private readonly counts = new ChannelCounts(),
  ) {
    const { share, min, max } = PRIOR_WEIGHT;
    this.priorWeight = Math.min(max, Math.max(min, share * total(counts.chances.get(""))));
    for (const [truth, seen] of shapes.lookalikes)
      this.lookalikes.set(seen, [...(this.lookalikes.get(seen) ?? []), truth]);
  }

  /** The runs of letters that may be a confusion as a whole. */
  observable(): string[] {
    return [...this.lookalikes.keys(), ...this.counts.confusions.keys()];
  }

  /** All that `seen` may stand for, besides itself. */
  truthsOf(seen: string): string[] {
    const learned = [...(this.counts.confusions.get(seen) ?? [])].filter(([, { words }]) => words > LONG_DISCOUNT);
    const anyLetter = seen.length <= 1 ? ["", ...this.alphabet] : [];
    const truths = [...anyLetter, ...(this.lookalikes.get(seen) ?? []), ...learned.map(([truth]) => truth)];
    return [...new Set(truths)].filter((truth) => truth !== seen && !truth.includes(" "));
  }

  /** The negative log probability. */
  cost(confusion: Confusion): number {
    let cost = this.costs.get(confusion);
    if (cost === undefined) {
      cost = -Math.log(Math.min(1, this.rate(confusion)));
      this.costs.set(confusion, cost);
    }
    return cost;
  }

  /** Whether the prior has it as one of shape. */
  isByShape(confusion: Confusion): boolean {
    let isByShape = this.byShape.get(confusion);
    if (isByShape === undefined) {
      isByShape = this.shapes.rate(confusion.truth, confusion.seen) >= SHAPE_RATE;
      this.byShape.set(confusion, isByShape);
    }
    return isByShape;
  }

  private rate({ truth, seen, place }: Confusion): number {
    const chances = this.counts.chances.get(truth);
    const tally = this.counts.confusions.get(seen)?.get(truth);
    const placeWeight = PLACE_WEIGHT * this.priorWeight;
    const prior = this.shapes.rate(truth, seen);
    const discount = prior > 0 ? DISCOUNT : LONG_DISCOUNT;
    const kept = tally && tally.words > discount ? 1 - discount / tally.words : 0;
    const learned = (kept * total(tally?.byPlace) + this.priorWeight * prior) / (total(chances) + this.priorWeight);
    const anywhere = Math.max(learned, prior * MIN_PRIOR_SHARE);
    return (kept * (tally?.byPlace[place] ?? 0) + placeWeight * anywhere) / ((chances?.[place] ?? 0) + placeWeight);
  }
}
