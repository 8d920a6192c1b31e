import { type EndingTable, lemmaProposer } from "./endings.js";

const MOST_GUESSES = 3;
/** A guess is kept if it is at least this likely beside the best. */
const LEAST_SHARE = 0.2;
/** How much less a guess counts if the lexicon does not bear it out. */
const UNCONFIRMED = 0.02;

/** Guesses lemmas from endings. `canBeLemma` checks a guess in the lexicon. */
export function lemmaGuesser(endings: EndingTable, canBeLemma: (word: string) => boolean): (word: string) => string[] {
  const propose = lemmaProposer(endings);
  return (word) => {
    const guesses = [...propose(word)]
      .map(([lemma, p]) => ({ lemma, score: canBeLemma(lemma) ? p : p * UNCONFIRMED }))
      .sort((a, b) => b.score - a.score);
    return guesses
      .filter(({ score }) => score >= guesses[0].score * LEAST_SHARE)
      .slice(0, MOST_GUESSES)
      .map(({ lemma }) => lemma);
  };
}
