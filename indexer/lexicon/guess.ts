import { type EndingTable, GO_ON, lemmaProposer } from "./endings.js";

const MOST_GUESSES = 3;
/** A guess is kept if it is at least this likely beside the best. */
const LEAST_SHARE = 0.1;
/** How much less a guess counts if the lexicon does not bear it out. */
export const UNCONFIRMED = 0.003;
/** Less likely rewrites are not worth a look in the lexicon. */
const LEAST_PROBABILITY = 1e-4;

/** How a guess is checked in the lexicon. */
export interface Checks {
  isWord(word: string): boolean;
  canBeLemma(word: string): boolean;
}

/** Gives the lemmas that a word's ending suggests, the likeliest first. */
export function lemmaGuesser(endings: EndingTable, checks: Checks): (word: string) => string[] {
  const propose = lemmaProposer(endings);
  return (word) => bestGuesses(scoreLemmas(word, propose, checks));
}

function scoreLemmas(word: string, propose: (word: string) => Map<string, number>, checks: Checks) {
  const scores = new Map<string, number>();
  const add = (lemma: string, p: number, confirmedSoFar: boolean) => {
    if (p < LEAST_PROBABILITY || lemma.endsWith(GO_ON)) return;
    const isConfirmed = confirmedSoFar && checks.canBeLemma(lemma);
    scores.set(lemma, (scores.get(lemma) ?? 0) + (isConfirmed ? p : p * UNCONFIRMED));
  };
  for (const [result, p] of propose(word)) {
    if (p < LEAST_PROBABILITY) continue;
    if (result.endsWith(GO_ON)) {
      const isWord = checks.isWord(result.slice(0, -GO_ON.length));
      for (const [lemma, q] of propose(result)) add(lemma, p * q, isWord);
    } else add(result, p, true);
  }
  return scores;
}

function bestGuesses(scores: Map<string, number>): string[] {
  const ranked = [...scores].sort((a, b) => b[1] - a[1]).slice(0, MOST_GUESSES);
  return ranked.filter(([, score]) => score >= ranked[0][1] * LEAST_SHARE).map(([lemma]) => lemma);
}
