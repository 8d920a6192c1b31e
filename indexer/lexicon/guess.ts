import { type EndingTable, GO_ON, lemmaProposer, type Proposer } from "./endings.js";

const MAX_GUESSES = 3;
/** A guess is kept if it is at least this likely beside the best. */
const MIN_SHARE = 0.1;
/** How much less a guess counts if the lexicon does not bear it out. */
export const UNCONFIRMED = 0.003;
/** Less likely rewrites are not worth a look in the lexicon. */
const MIN_PROBABILITY = 1e-4;
/** Longer endings than these mostly stand for particular words. */
const GRAMMATICAL_ENDING = 2;
const GRAMMATICAL_SECOND_ENDING = 4;

/** How a guess is checked in the lexicon. */
export interface Checks {
  isWord(word: string): boolean;
  canBeLemma(word: string): boolean;
}

interface Guess {
  lemma: string;
  p: number;
  confirmed: boolean;
}

/** Gives the lemmas that a word's ending suggests, the likeliest first. */
export function lemmaGuesser(endings: EndingTable, checks: Checks): (word: string) => string[] {
  const propose = lemmaProposer(endings);
  const [first, second] = [GRAMMATICAL_ENDING, GRAMMATICAL_SECOND_ENDING].map((n) => lemmaProposer(endings, n));
  return (word) => {
    const guesses = guessesOf(word, propose, propose, checks);
    // A word that the lexicon knows nothing of is none of the particular words that end like it.
    if (!guesses.some(({ confirmed }) => confirmed)) guesses.push(...guessesOf(word, first, second, checks));
    return best(guesses);
  };
}

function guessesOf(word: string, first: Proposer, second: Proposer, checks: Checks): Guess[] {
  const guesses: Guess[] = [];
  const add = (lemma: string, p: number, confirmedSoFar: boolean) => {
    if (p < MIN_PROBABILITY || lemma.endsWith(GO_ON)) return;
    guesses.push({ lemma, p, confirmed: confirmedSoFar && checks.canBeLemma(lemma) });
  };
  for (const [result, p] of first(word)) {
    if (p >= MIN_PROBABILITY && result.endsWith(GO_ON)) {
      const isWord = checks.isWord(result.slice(0, -GO_ON.length));
      for (const [lemma, q] of second(result)) add(lemma, p * q, isWord);
    } else add(result, p, true);
  }
  return guesses;
}

function best(guesses: Guess[]): string[] {
  const scores = new Map<string, number>();
  for (const { lemma, p, confirmed } of guesses) {
    scores.set(lemma, (scores.get(lemma) ?? 0) + (confirmed ? p : p * UNCONFIRMED));
  }
  const ranked = [...scores].sort((a, b) => b[1] - a[1]).slice(0, MAX_GUESSES);
  return ranked.filter(([, score]) => score >= ranked[0][1] * MIN_SHARE).map(([lemma]) => lemma);
}
