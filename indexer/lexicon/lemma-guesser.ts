import { CHAIN_MARK, type EndingTable, type LemmaScorer, lemmaScorer } from "./endings.js";

const MAX_GUESSES = 3;
/** A guess is kept if it is at least this likely beside the best. */
const MIN_SHARE = 0.1;
/** Multiplies the score of a lemma that the lexicon lacks. */
export const UNCONFIRMED_WEIGHT = 0.003;
/** Less likely rewrites are not worth a look in the lexicon. */
const MIN_PROBABILITY = 1e-4;
/** Longer endings than these mostly identify particular words rather than inflections. */
const GRAMMATICAL_ENDING = 2;
const GRAMMATICAL_SECOND_ENDING = 4;

/** How a guess is checked in the lexicon. */
export interface LexiconLookup {
  isWord(word: string): boolean;
  canBeLemma(word: string): boolean;
}

interface Guess {
  lemma: string;
  p: number;
  confirmed: boolean;
}

/** Gives the lemmas that a word's ending suggests, the likeliest first. */
export function lemmaGuesser(endings: EndingTable, lookup: LexiconLookup): (word: string) => string[] {
  const score = lemmaScorer(endings);
  const [first, second] = [GRAMMATICAL_ENDING, GRAMMATICAL_SECOND_ENDING].map((n) => lemmaScorer(endings, n));
  return (word) => {
    const guesses = guessesOf(word, score, score, lookup);
    // With no confirmed guess, long endings are misleading, so the short grammatical ones are tried too.
    if (!guesses.some(({ confirmed }) => confirmed)) guesses.push(...guessesOf(word, first, second, lookup));
    return best(guesses);
  };
}

function guessesOf(word: string, first: LemmaScorer, second: LemmaScorer, lookup: LexiconLookup): Guess[] {
  const guesses: Guess[] = [];
  const add = (lemma: string, p: number, confirmedSoFar: boolean) => {
    if (p < MIN_PROBABILITY || lemma.endsWith(CHAIN_MARK)) return;
    guesses.push({ lemma, p, confirmed: confirmedSoFar && lookup.canBeLemma(lemma) });
  };
  for (const [result, p] of first(word)) {
    if (p >= MIN_PROBABILITY && result.endsWith(CHAIN_MARK)) {
      const isWord = lookup.isWord(result.slice(0, -CHAIN_MARK.length));
      for (const [lemma, q] of second(result)) add(lemma, p * q, isWord);
    } else add(result, p, true);
  }
  return guesses;
}

function best(guesses: Guess[]): string[] {
  const scores = new Map<string, number>();
  for (const { lemma, p, confirmed } of guesses) {
    scores.set(lemma, (scores.get(lemma) ?? 0) + (confirmed ? p : p * UNCONFIRMED_WEIGHT));
  }
  const ranked = [...scores].sort((a, b) => b[1] - a[1]).slice(0, MAX_GUESSES);
  return ranked.filter(([, score]) => score >= ranked[0][1] * MIN_SHARE).map(([lemma]) => lemma);
}
