import { OlimError } from "../errors.js";
import { formOf } from "../text/fold.js";
import { applyRewrite, rewriteOf } from "./analysis.js";
import { type WordTable, wordTableOf } from "./automaton-builder.js";
import { dataLines } from "./formats/text.js";
import { NO_STATE } from "./lexicon.js";
import { WordMap } from "./word-map.js";

/** For each ending of a word, how often the lemma had each ending in its place. */
export type Endings = Map<string, Map<string, number>>;

/** The same, keyed by the ending read backwards. */
export type EndingTable = WordTable<[cut: number, add: string, count: number][]>;

/** A rewrite that ends in this mark gives another form of the word, which is looked up and then rewritten again. */
export const CHAIN_MARK = "+";

/** How many letters before the changed ones may bear on the change. */
const CONTEXT_LETTERS = 3;
const MAX_CUT = 9;
const MIN_STEM_LENGTH = 2;

/** Interpolation mass left to shorter endings by an ending whose rewrites weigh `total`. */
export function backoffOf(total: number): number {
  return 2 + total / 50;
}

export function learnEndings(pairs: Iterable<[word: string, lemma: string, weight?: number]>, minCount = 2): Endings {
  const usable = [...pairs]
    .map(([word, lemma, weight = 1]) => ({ word, lemma, weight, cut: rewriteOf(word, lemma)[0] }))
    .filter(({ word, cut }) => cut <= MAX_CUT && word.length - cut >= MIN_STEM_LENGTH);
  const endings: Endings = new Map();
  for (const { word, cut } of usable) {
    const longest = Math.min(cut + CONTEXT_LETTERS, word.length - 1);
    for (let length = cut; length <= longest; length++) endings.set(word.slice(word.length - length), new Map());
  }
  for (const { word, lemma, weight, cut } of usable) {
    for (let start = word.length - cut; start > 0; start--) {
      const counts = endings.get(word.slice(start));
      counts?.set(lemma.slice(start), (counts.get(lemma.slice(start)) ?? 0) + weight);
    }
  }
  for (const [ending, counts] of endings) {
    for (const [replacement, count] of counts) if (count < minCount) counts.delete(replacement);
    if (counts.size === 0) endings.delete(ending);
  }
  return endings;
}

/** A line is an ending, a tab, the lemma's ending, and an optional tab and count. Both endings start with a hyphen. */
export function parseEndings(text: string, file: string): Endings {
  const endings: Endings = new Map();
  for (const [line, number] of dataLines(text)) {
    const match = /^-(\S{0,50})\s+-(\S*)(?:\s+(\d+(?:\.\d+)?))?$/.exec(formOf(line));
    if (!match)
      throw new OlimError("bad_pack", `${file}:${number}: write two endings and a count, as in "-ies -y 40".`);
    const [, ending, replacement, count = "1"] = match;
    if (Number(count) > 0) endings.set(ending, (endings.get(ending) ?? new Map()).set(replacement, Number(count)));
  }
  return endings;
}

export function endingTable(endings: Endings): EndingTable {
  return wordTableOf(
    [...endings].map(([ending, counts]) => [
      ending.split("").reverse().join(""),
      [...counts].map(([replacement, count]) => {
        const [cut, add] = rewriteOf(ending, replacement);
        return [cut, add, count];
      }),
    ]),
  );
}

export type LemmaScorer = (word: string) => Map<string, number>;

/** Each lemma that a word's ending allows, with its probability, interpolated from the longest ending down. */
export function lemmaScorer(table: EndingTable, maxEndingLength = Number.POSITIVE_INFINITY): LemmaScorer {
  const map = new WordMap(table.map);
  return (word) => {
    const matches: EndingTable["values"] = [];
    for (let at = word.length, state = map.start; word.length - at <= maxEndingLength && state !== NO_STATE; ) {
      if (map.accepts(state)) matches.push(table.values[map.values[state] - 1]);
      state = --at < 0 ? NO_STATE : map.step(state, word.charCodeAt(at));
    }
    const lemmas = new Map<string, number>();
    let remainingMass = 1;
    for (const rewrites of matches.reverse()) {
      const own = rewrites.reduce((sum, rewrite) => sum + rewrite[2], 0);
      const total = own + backoffOf(own);
      for (const [cut, add, count] of rewrites) {
        const lemma = applyRewrite(word, [cut, add]);
        if (cut >= word.length || lemma.length < MIN_STEM_LENGTH) continue;
        lemmas.set(lemma, (lemmas.get(lemma) ?? 0) + (remainingMass * count) / total);
      }
      remainingMass *= 1 - own / total;
    }
    return lemmas;
  };
}
