import type { Entry, Lexicon, WordAutomaton } from "../lexicon/lexicon.js";
import { memoize } from "../memoize.js";
import type { RuleSet } from "./rules/types.js";
import { unionWithWords } from "./union.js";
import { variantsOf } from "./variants.js";

/** The modern words as a pack sees them: its lexicon, with the rule files' `modern` words and without the `archaic`. */
export interface Vocabulary {
  /** Between them they hold every word, and archaic ones too: ask `entries` about what they accept. */
  automata: WordAutomaton[];
  entries(word: string): Entry[];
  /** Guessed if the word is unknown, and never empty. */
  lemmas(word: string): string[];
  frequency(word: string): number;
  /** The other spellings that a modern word has today: honour for honor. */
  variants(word: string): string[];
}

const MAX_CACHED_WORDS = 20_000;

function archaicTest(patterns: string[]): (word: string) => boolean {
  const words = new Set(patterns);
  const wild = patterns
    .filter((pattern) => pattern.includes("*"))
    .map((pattern) => pattern.replace(/[.+?^${}()|[\]\\]/g, "\\$&").replaceAll("*", ".*"));
  const expression = wild.length > 0 ? new RegExp(`^(?:${wild.join("|")})$`) : undefined;
  return (word) => words.has(word) || expression?.test(word) === true;
}

/** Analyses with more compound boundaries than the fewest are nearly always nonsense. */
function simplest(entries: Entry[]): Entry[] {
  const fewest = Math.min(...entries.map(({ boundaries }) => boundaries));
  return entries.filter(({ boundaries }) => boundaries === fewest);
}

export function vocabularyOf(lexicon: Lexicon, { modern, archaic, variants: variantRules }: RuleSet): Vocabulary {
  const isArchaic = archaicTest(archaic);

  const lookUp = (word: string): Entry[] =>
    modern.get(word)?.map((lemma) => ({ lemma, name: false, boundaries: 0 })) ??
    (isArchaic(word) ? [] : simplest(lexicon.entries(word)));

  const variants = variantsOf(variantRules, (word) => lookUp(word).length > 0);
  const withSharedLemmas = (word: string): Entry[] =>
    lookUp(word).map((entry) => (entry.name ? entry : { ...entry, lemma: variants.canonical(entry.lemma) }));
  const entries = memoize(MAX_CACHED_WORDS, variantRules.length > 0 ? withSharedLemmas : lookUp);

  const lemmas = (word: string): string[] => {
    const known = entries(word).map(({ lemma }) => lemma);
    const found = known.length > 0 ? known : lexicon.guessLemmas(word);
    return found.length > 0 ? [...new Set(found)] : [word];
  };

  return {
    automata: [modern.size > 0 ? unionWithWords(lexicon, [...modern.keys()]) : lexicon],
    entries,
    lemmas,
    variants: variants.of,
    frequency: (word) => lexicon.frequency(word),
  };
}
