import { LONGEST_WORD } from "../../indexer/spelling/edits.js";
import { oneLetterEdits } from "../../indexer/spelling/evidence.js";
import { search } from "../../indexer/spelling/search.js";
import { formsSpelt } from "../../indexer/store/forms.js";
import { formOf, plain } from "../../indexer/text/fold.js";
import { isUnconfirmed } from "../../indexer/text/reading.js";
import { type LanguageIndex, spellingsByRule } from "../query/meanings.js";
import type { SearchResult } from "../search/context.js";

/** A spelling that is like those searched but was not searched itself. */
export interface NearMiss {
  word: string;
  form: string;
  /** In the whole index. */
  count: number;
  /** What it is taken for instead; empty if it has no reading. */
  readAs: string;
}

const MAX_WORDS = 6;
const MAX_OFFERED = 8;
/** How many of a word's spellings have their neighbours looked at. */
const SEEDS = 5;
/** Shorter words are a letter away from too many others. */
const SHORTEST = 4;
/** The rules lead from a shorter query word to almost anything. */
const SHORTEST_WORD = 3;
const RULE_SLACK = 3;

function neighbours(index: LanguageIndex, word: string, seeds: string[]): Set<string> {
  const spellings = index.mapping.spellings(index.language.id);
  const alphabet = index.normaliser?.pack.settings.alphabet ?? "";
  const limits = { cutoff: 1, beam: 1, results: 60 };
  const byLetter = seeds
    .filter((seed) => seed.length >= SHORTEST && seed.length <= LONGEST_WORD)
    .flatMap((seed) => search(seed, oneLetterEdits(alphabet)(seed), spellings, limits).map((found) => found.word));
  return new Set([...spellingsByRule(index, word, RULE_SLACK).map((found) => found.plain), ...byLetter]);
}

function missesOf(found: SearchResult, index: LanguageIndex, word: string, anyWord: boolean): NearMiss[] {
  const matches = found.expansion.matches
    .filter((match) => match.word === word)
    .sort((a, b) => b.form.count - a.form.count);
  const searched = new Set(matches.map(({ form }) => form.plain));
  const typed = plain(formOf(word.replace(/^=/, "")));
  const misses: NearMiss[] = [];
  for (const spelling of neighbours(index, typed, [...new Set([typed, ...searched])].slice(0, SEEDS))) {
    const rows = searched.has(spelling)
      ? []
      : formsSpelt(index.db, index.language.id, spelling).filter(({ width }) => width === 1);
    if (rows.length === 0) continue;
    const [best] = index.mapping.entry(rows[0].id).readings;
    // A word that is spelt as it is today is simply another word.
    if (!anyWord && (best.origin === "modern" || best.origin === "exception" || best.origin === "correction")) continue;
    const count = rows.reduce((sum, row) => sum + row.count, 0);
    misses.push({ word, form: spelling, count, readAs: isUnconfirmed(best) ? "" : best.modern });
  }
  return misses;
}

/** For each plain word of the query; those that have no reading first. A word with no spelling at all is offered any neighbour. */
export function nearMissesOf(found: SearchResult): NearMiss[] {
  const indexes = found.expansion.indexes;
  const words = found.expansion.words.filter((word) => !/[*?/ -]/.test(word)).slice(0, MAX_WORDS);
  return words.flatMap((word) => {
    const unmatched = !found.expansion.matches.some((match) => match.word === word);
    if (!unmatched && word.length < SHORTEST_WORD) return [];
    return indexes
      .flatMap((index) => missesOf(found, index, word, unmatched))
      .sort((a, b) => (unmatched ? 0 : Number(a.readAs !== "") - Number(b.readAs !== "")) || b.count - a.count)
      .slice(0, MAX_OFFERED);
  });
}
