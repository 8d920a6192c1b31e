import { NO_STATE, type WordAutomaton } from "../../lexicon/lexicon.js";
import { MAX_LENGTH } from "./beam-search.js";
import type { Channel } from "./channel.js";
import { type Confusion, confusionOf, LOST_SPACE, Place } from "./confusion.js";
import { ROOT, type WeightedTrie } from "./weighted-trie.js";
import type { Word, WordModel } from "./word-model.js";

export interface Segmentation {
  words: Word[];
  confusions: Confusion[];
}

const MAX_RUN_TOGETHER = 4;
/** Shorter strings are not tried as several words that are damaged or unknown as well. */
export const MIN_RUN_TOGETHER = 6;
/** A word this common may have run into one that no dictionary has. */
const COMMON_WORD = 1e-3;
const MAX_ELIDED = 2;

// The best way to reach each letter: its cost, how many words it has, and its last word's start, end and boundary.
const costs = new Float64Array(MAX_LENGTH + 1);
const counts = new Uint8Array(MAX_LENGTH + 1);
const starts = new Uint8Array(MAX_LENGTH + 1);
const ends = new Uint8Array(MAX_LENGTH + 1);
const boundaries: Confusion[] = Array.from({ length: MAX_LENGTH + 1 }, () => LOST_SPACE);

/** The boundary between two words, a space or an apostrophe: lost, or read as a letter. */
class Boundary {
  private readonly byLetter = new Map<string, { confusion: Confusion; cost: number }>();

  constructor(
    private readonly truth: string,
    private readonly channel: Channel,
  ) {}

  seenAs(seen: string): { confusion: Confusion; cost: number } {
    let known = this.byLetter.get(seen);
    if (!known) {
      const confusion = confusionOf(this.truth, seen, Place.Middle);
      known = { confusion, cost: this.channel.cost(confusion) };
      this.byLetter.set(seen, known);
    }
    return known;
  }
}

/** Parts words that were run together, where a space or an elision's apostrophe was lost or read as a letter. */
export class Segmenter {
  private readonly space: Boundary;
  private readonly apostrophe?: Boundary;

  /** `minLexiconCost` is about the least that a word of the lexicon costs if the collection's `trie` lacks it. */
  constructor(
    private readonly model: WordModel,
    channel: Channel,
    private readonly trie: WeightedTrie,
    private readonly lexicon: WordAutomaton,
    private readonly minLexiconCost: number,
    elision: boolean,
  ) {
    this.space = new Boundary(" ", channel);
    this.apostrophe = elision ? new Boundary("'", channel) : undefined;
  }

  /** The likeliest ways to cut a string into undamaged words, by Viterbi search over the cuts. */
  segment(observed: string, limit: number): Segmentation[] {
    const { model, trie, lexicon } = this;
    const text = observed.toLowerCase();
    if (text.length !== observed.length) return [];
    costs.fill(Infinity, 1, text.length);
    const complete: Segmentation[] = [];
    for (let from = 0; from < text.length; from++) {
      if (costs[from] > limit || counts[from] === MAX_RUN_TOGETHER) continue;
      let known = ROOT;
      let lexical = costs[from] + this.minLexiconCost < limit ? lexicon.start : NO_STATE;
      for (let to = from + 1; to <= text.length && (known !== NO_STATE || lexical !== NO_STATE); to++) {
        const code = text.charCodeAt(to - 1);
        if (known !== NO_STATE) known = trie.step(known, code);
        if (lexical !== NO_STATE) lexical = lexicon.step(lexical, code);
        if (this.apostrophe && to < text.length && to - from <= MAX_ELIDED) {
          const elided = model.words.get(`${text.slice(from, to)}'`);
          if (elided) this.cut(text, from, to, costs[from] + model.cost(elided), this.apostrophe);
        }
        if (to === text.length && from === 0) break;
        let cost = known === NO_STATE ? Infinity : trie.wordCost(known);
        if (cost === Infinity && lexical !== NO_STATE && lexicon.accepts(lexical))
          cost = model.cost(model.get(text.slice(from, to)));
        cost += costs[from];
        if (cost > limit) continue;
        if (to < text.length) this.cut(text, from, to, cost, this.space);
        else complete.push(this.endingWith(text, from));
      }
    }
    return complete.length > 0 ? complete : this.besideCommonWord(text);
  }

  /** Ends a word at `to`, where the boundary was lost, or became the letter that stands there. */
  private cut(text: string, from: number, to: number, before: number, boundary: Boundary): void {
    for (let next = to; next <= to + 1 && next < text.length; next++) {
      const { confusion, cost } = boundary.seenAs(next === to ? "" : text[to]);
      if (before + cost >= costs[next]) continue;
      costs[next] = before + cost;
      counts[next] = counts[from] + 1;
      starts[next] = from;
      ends[next] = to;
      boundaries[next] = confusion;
    }
  }

  private endingWith(text: string, from: number): Segmentation {
    const words = [this.model.get(text.slice(from))];
    const confusions: Confusion[] = [];
    for (let at = from; at > 0; at = starts[at]) {
      words.unshift(this.model.get(text.slice(starts[at], ends[at]) + boundaries[at].truth.trim()));
      confusions.unshift(boundaries[at]);
    }
    return { words, confusions };
  }

  /** The cuts that leave a common word on one side, and anything on the other: "ofStrabane". */
  private besideCommonWord(text: string): Segmentation[] {
    const { model, trie } = this;
    const complete: Segmentation[] = [];
    if (text.length < MIN_RUN_TOGETHER || !/^\p{L}+$/u.test(text)) return complete;
    const isCommon = (part: string): boolean => {
      const node = trie.walk(ROOT, part);
      return node !== NO_STATE && trie.wordCost(node) < -Math.log(COMMON_WORD);
    };
    const cutAt = (cut: number): void => {
      complete.push({ words: [model.get(text.slice(0, cut)), model.get(text.slice(cut))], confusions: [LOST_SPACE] });
    };
    for (let size = 1; size <= Math.min(5, text.length - 4); size++) {
      if (isCommon(text.slice(0, size))) cutAt(size);
      if (isCommon(text.slice(-size))) cutAt(text.length - size);
    }
    return complete;
  }
}
