import { NO_STATE, type WordAutomaton } from "../../lexicon/lexicon.js";
import { type Channel, type Confusion, Place } from "./channel.js";
import type { Word, WordModel } from "./word-model.js";

export interface Segmentation {
  words: Word[];
  confusions: Confusion[];
}

export const LOST_SPACE: Confusion = { truth: " ", seen: "", place: Place.Middle };
const MAX_RUN_TOGETHER = 4;
/** Shorter strings are not tried as several words that are damaged or unknown as well. */
export const MIN_RUN_TOGETHER = 6;
/** A word this common may have run into one that no dictionary has. */
const COMMON_WORD = 1e-3;

/** Parts words that were run together, where a space or an elision's apostrophe was lost or read as a letter. */
export class Segmenter {
  constructor(
    private readonly model: WordModel,
    private readonly channel: Channel,
    private readonly automata: [collection: WordAutomaton, lexicon: WordAutomaton],
    private readonly elision: boolean,
  ) {}

  /** The likeliest ways to cut a string into undamaged words, by Viterbi search over the cuts. */
  segment(observed: string, limit: number): Segmentation[] {
    const { model, channel } = this;
    const [trie, lexicon] = this.automata;
    const text = observed.toLowerCase();
    if (text.length !== observed.length) return [];
    const best: (Segmentation & { cost: number })[] = [{ cost: 0, words: [], confusions: [] }];
    const complete: Segmentation[] = [];
    for (let from = 0; from < text.length; from++) {
      const before = best[from];
      if (!before || before.words.length === MAX_RUN_TOGETHER) continue;
      const reach = (to: number, word: Word, confusion?: Confusion): void => {
        const cost =
          before.cost - Math.log(model.weight(word, false) / model.total) + (confusion ? channel.cost(confusion) : 0);
        if (cost > limit || (to < text.length && cost >= (best[to]?.cost ?? Infinity))) return;
        const words = [...before.words, word];
        if (confusion) best[to] = { cost, words, confusions: [...before.confusions, confusion] };
        else complete.push({ words, confusions: before.confusions });
      };
      let [known, lexical] = [trie.start, lexicon.start];
      for (let to = from + 1; to <= text.length && (known !== NO_STATE || lexical !== NO_STATE); to++) {
        const code = text.charCodeAt(to - 1);
        if (known !== NO_STATE) known = trie.step(known, code);
        if (lexical !== NO_STATE) lexical = lexicon.step(lexical, code);
        const isLast = to === text.length;
        if (this.elision && !isLast && to - from <= 2) {
          const elided = model.words.get(`${text.slice(from, to)}'`);
          if (elided) reach(to, elided, { truth: "'", seen: "", place: Place.Middle });
          if (elided && to + 1 < text.length)
            reach(to + 1, elided, { truth: "'", seen: text[to], place: Place.Middle });
        }
        const isWord =
          (known !== NO_STATE && trie.accepts(known)) || (lexical !== NO_STATE && lexicon.accepts(lexical));
        if (!isWord || (isLast && from === 0)) continue;
        const word = model.get(text.slice(from, to));
        reach(to, word, isLast ? undefined : LOST_SPACE);
        if (to + 1 < text.length) reach(to + 1, word, { truth: " ", seen: text[to], place: Place.Middle });
      }
    }
    return complete.length > 0 ? complete : this.besideCommonWord(text);
  }

  /** The cuts that leave a common word on one side, and anything on the other: "ofStrabane". */
  private besideCommonWord(text: string): Segmentation[] {
    const { model } = this;
    const complete: Segmentation[] = [];
    if (text.length < MIN_RUN_TOGETHER || !/^\p{L}+$/u.test(text)) return complete;
    const isCommon = (part: string): boolean => (model.words.get(part)?.intact ?? 0) > COMMON_WORD * model.total;
    for (let size = 1; size <= Math.min(5, text.length - 4); size++) {
      for (const cut of [size, text.length - size]) {
        const parts = [text.slice(0, cut), text.slice(cut)];
        if (isCommon(parts[cut === size ? 0 : 1]))
          complete.push({ words: parts.map((part) => model.get(part)), confusions: [LOST_SPACE] });
      }
    }
    return complete;
  }
}
