export const NO_STATE = -1;

/**
 * A set of lower-case NFC words, walked one UTF-16 code unit at a time. Where words compound freely, states are made
 * on demand and forgotten again: keep none from one word's search to the next, and read `start` once a search.
 */
export interface WordAutomaton {
  readonly start: number;
  /** The next state, or NO_STATE if no word goes on that way. */
  step(state: number, code: number): number;
  accepts(state: number): boolean;
  /** A quick first test: `step` fails for a code unless this has the bit `1 << code`. */
  letterBits?(state: number): number;
  /** Where words compound freely: the fewest boundaries that the letters so far need. It never falls along a walk. */
  boundaries?(state: number): number;
}

/** One analysis of a modern word. */
export interface Entry {
  lemma: string;
  /** The dictionary has it only with a capital: a name or an acronym. */
  name: boolean;
  /** How many compound boundaries this analysis needs. */
  boundaries: number;
}

/** An automaton that knows its words' lemmas. */
export type Morphology = WordAutomaton & { entries(word: string): Entry[] };

/** The modern language. Words go in and come out in lower case, with ' as the apostrophe. */
export interface Lexicon extends WordAutomaton {
  /** Changes when the words, lemmas or frequencies do. */
  readonly fingerprint: string;
  /** The likeliest first. Empty exactly when the automaton rejects the word. */
  entries(word: string): Entry[];
  /** Lemmas for a word that the lexicon lacks, from its ending. May be empty. */
  guessLemmas(word: string): string[];
  /** Occurrences per million words of modern text; 0 if neither the word nor a stated lemma of it was counted. */
  frequency(word: string): number;
}

export function acceptsWord(automaton: WordAutomaton, word: string): boolean {
  const state = walk(automaton, automaton.start, word);
  return state !== NO_STATE && automaton.accepts(state);
}

export function walk(automaton: WordAutomaton, from: number, letters: string): number {
  let state = from;
  for (let i = 0; i < letters.length && state !== NO_STATE; i++) state = automaton.step(state, letters.charCodeAt(i));
  return state;
}
