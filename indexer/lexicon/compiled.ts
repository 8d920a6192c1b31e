import { ALONE, type Analysis, applyRewrite, NAME } from "./analysis.js";
import type { Table } from "./builder.js";
import type { Compounding } from "./compounds.js";
import type { EndingTable } from "./endings.js";
import { frequencyLookup } from "./frequencies.js";
import { lemmaGuesser } from "./guess.js";
import type { Entry, Lexicon } from "./lexicon.js";
import { WordMap } from "./word-map.js";

/** Raise this whenever the same sources would compile to something else: it is part of the cache's key. */
export const COMPILER_VERSION = 1;

/** A lexicon as plain data, which is what the cache holds. */
export interface Compiled {
  words: Table<Analysis[]>;
  compounding?: Compounding;
  frequencies: Table<number>;
  endings: EndingTable;
}

export function lexiconOf(compiled: Compiled, fingerprint: string): Lexicon {
  const words = new WordMap(compiled.words.map);
  const frequency = frequencyLookup(compiled.frequencies);
  const analysesOf = (word: string): Analysis[] => compiled.words.values[words.get(word) - 1] ?? [];
  const guessLemmas = lemmaGuesser(compiled.endings, (word) =>
    analysesOf(word).some(([, rewrite]) => !rewrite || applyRewrite(word, rewrite) === word),
  );

  function entries(word: string): Entry[] {
    const found: Entry[] = [];
    for (const [traits, rewrite] of analysesOf(word)) {
      if (!(traits & ALONE)) continue;
      const lemmas = rewrite ? [applyRewrite(word, rewrite)] : guessLemmas(word);
      for (const lemma of lemmas.length > 0 ? lemmas : [word]) {
        if (found.every((entry) => entry.lemma !== lemma))
          found.push({ lemma, name: (traits & NAME) !== 0, boundaries: 0 });
      }
    }
    return found.sort((a, b) => Number(a.name) - Number(b.name) || frequency(b.lemma) - frequency(a.lemma));
  }

  return {
    fingerprint,
    start: words.start,
    step: (state, code) => words.step(state, code),
    accepts: (state) => words.accepts(state),
    entries,
    guessLemmas,
    frequency,
  };
}
