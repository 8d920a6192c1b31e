import type { Entry, Lexicon, WordAutomaton } from "../lexicon/lexicon.js";
import { memoize } from "../memoize.js";
import { Clitics } from "./clitics.js";
import type { RuleSet } from "./rules/types.js";
import { unionWithWords } from "./union.js";
import { variantsOf } from "./variants.js";
import { wildcardTest } from "./wildcards.js";

/** The modern words as a pack sees them: its lexicon, with the rule files' `modern` words and without the `archaic`. */
export interface Vocabulary {
  /** Between them they hold every listed word, and archaic ones too: ask `entries` about what they accept. */
  automata: WordAutomaton[];
  /** A word with a clitic has those of its host, unless it is listed itself. */
  entries(word: string): Entry[];
  /** The same without clitics. */
  listed(word: string): Entry[];
  clitics: Clitics;
  /** Guessed if the word is unknown, and never empty. */
  lemmas(word: string): string[];
  frequency(word: string): number;
  /** The other spellings that a modern word has today: honour for honor. */
  variants(word: string): string[];
}

const MAX_CACHED_WORDS = 20_000;
/** Of a host's occurrences, the share that has any one clitic. */
const CLITIC_SHARE = 0.02;
/** Per million words. A commoner word would have been counted itself. */
const MAX_CLITIC_FREQUENCY = 3;

/** Analyses with more compound boundaries than the fewest are nearly always nonsense. */
function simplest(entries: Entry[]): Entry[] {
  const fewest = Math.min(...entries.map(({ boundaries }) => boundaries));
  return entries.filter(({ boundaries }) => boundaries === fewest);
}

export function vocabularyOf(lexicon: Lexicon, rules: RuleSet): Vocabulary {
  const { modern, archaic, variants: variantRules } = rules;
  const isArchaic = wildcardTest(archaic);

  const lookUp = (word: string): Entry[] =>
    modern.get(word)?.map((lemma) => ({ lemma, name: false, boundaries: 0 })) ??
    (isArchaic(word) ? [] : simplest(lexicon.entries(word)));

  const variants = variantsOf(variantRules, (word) => lookUp(word).length > 0);
  const withSharedLemmas = (word: string): Entry[] =>
    lookUp(word).map((entry) => (entry.name ? entry : { ...entry, lemma: variants.canonical(entry.lemma) }));
  const listed = memoize(MAX_CACHED_WORDS, variantRules.length > 0 ? withSharedLemmas : lookUp);

  const clitics = new Clitics(rules);
  const hostsOf = memoize(MAX_CACHED_WORDS, (word: string) =>
    listed(word).length > 0 ? [] : clitics.hosts(word, listed),
  );
  const withClitics = (word: string): Entry[] =>
    listed(word).length > 0 ? listed(word) : hostsOf(word).flatMap(({ entries }) => entries);
  const frequencyWithClitics = (word: string): number =>
    lexicon.frequency(word) ||
    Math.min(
      MAX_CLITIC_FREQUENCY,
      CLITIC_SHARE * Math.max(0, ...hostsOf(word).map(({ host }) => lexicon.frequency(host))),
    );
  const hasClitics = rules.clitics.length > 0;
  const entries = hasClitics ? withClitics : listed;

  const lemmas = (word: string): string[] => {
    const known = entries(word).map(({ lemma }) => lemma);
    const host = (known.length === 0 && clitics.sureHost(word)) || word;
    const found = known.length > 0 ? known : lexicon.guessLemmas(host);
    return found.length > 0 ? [...new Set(found)] : [host];
  };

  return {
    automata: [modern.size > 0 ? unionWithWords(lexicon, [...modern.keys()]) : lexicon],
    entries,
    listed,
    clitics,
    lemmas,
    variants: variants.of,
    frequency: hasClitics ? frequencyWithClitics : (word) => lexicon.frequency(word),
  };
}
