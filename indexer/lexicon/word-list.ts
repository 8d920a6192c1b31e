import { createHash } from "node:crypto";
import { endingsOf } from "./compile.js";
import { lexiconOf } from "./compiled.js";
import { endingTable } from "./endings.js";
import type { WordCount } from "./formats/lists.js";
import { frequencyTable } from "./frequencies.js";
import type { Lexicon } from "./lexicon.js";
import { WordCollector } from "./word-collector.js";

/** A lexicon in memory. A word with a capital is a name; a word may come several times, with different lemmas. */
export function lexiconOfWords(listed: Iterable<{ word: string; count?: number; lemma?: string }>): Lexicon {
  const collector = new WordCollector();
  const counted: WordCount[] = [];
  const hash = createHash("sha1");
  for (const { word, count, lemma } of listed) {
    collector.addWord(word, lemma ?? word);
    if (count !== undefined) counted.push([word, count]);
    hash.update(`${word}\t${count}\t${lemma}\n`);
  }
  const words = collector.finish();
  const compiled = {
    words,
    maxParts: 1,
    frequencies: frequencyTable(counted),
    endings: endingTable(endingsOf(words)),
  };
  return lexiconOf(compiled, hash.digest("hex").slice(0, 20));
}
