import { plain } from "../text/fold.js";
import {
  type Casing,
  interpolate,
  isUnconfirmed,
  joinModernWords,
  modernWords,
  type Origin,
  type Reading,
} from "../text/reading.js";
import { type Candidate, proposerOf } from "./candidates.js";
import { describeEdits, MAX_WORD_LENGTH } from "./edits.js";
import type { Normaliser } from "./normaliser.js";
import { asNumeral } from "./numerals.js";
import type { Pack } from "./pack.js";
import { rank } from "./rank.js";

type Language = Pick<Normaliser, "pack" | "proposer">;

/** The share of a form's probability that goes to the words that it may be a slip for. */
const SLIP_SHARE: Record<Casing, number> = { lower: 0.7, capital: 0.4, name: 0.3 };

export function readingOf({ pack, proposer }: Language, modern: string, origin: Origin, p = 1, why = ""): Reading {
  const words = modernWords(modern, pack.settings);
  return {
    modern: joinModernWords(words, pack.settings),
    lemmas: words.map(proposer.vocabulary.lemmas),
    p,
    origin,
    why,
  };
}

export function unchangedReading(word: string, origin: Origin = "unchanged"): Reading {
  return { modern: word, lemmas: [[word]], p: 1, origin, why: "" };
}

/** The readings that the pack's `word` entries give, if it has one. */
export function exceptionReadings(language: Language, word: string): Reading[] | undefined {
  const written = language.pack.rules.exceptions.get(word)?.readings;
  const total = written?.reduce((sum, { weight }) => sum + weight, 0) ?? 1;
  return written
    ?.map(({ modern, lemmas, weight }) => {
      const reading = readingOf(language, modern, "exception", weight / total);
      if (!lemmas) return reading;
      const oneForEachWord = lemmas.length === reading.lemmas.length;
      return { ...reading, lemmas: reading.lemmas.map((_, at) => (oneForEachWord ? [lemmas[at]] : lemmas)) };
    })
    .sort((a, b) => b.p - a.p);
}

function originOf({ known, edits }: Candidate): Origin {
  if (edits.some(({ rule }) => rule?.kind === "slip")) return "slip";
  if (known) return edits.length > 0 ? "rules" : "modern";
  return edits.length > 0 ? "guess" : "unchanged";
}

export function rankedReadings(language: Language, candidates: Candidate[], casing: Casing): Reading[] {
  return rank(candidates, casing, language.pack.settings.ranking)
    .filter(({ kept }) => kept)
    .map((best) => readingOf(language, best.word, originOf(best), best.p, describeEdits(best.edits)));
}

/** The readings that need no edit model: exceptions, numbers, and words too long to be words. */
export function fixedReadings(language: Language, word: string): Reading[] | undefined {
  const listed = exceptionReadings(language, word);
  if (listed) return listed;
  if (word.length > MAX_WORD_LENGTH) return [unchangedReading(word)];
  return /\p{L}/u.test(word) ? undefined : [unchangedReading(word, /\p{N}/u.test(word) ? "numeral" : "unchanged")];
}

/** The words that a form may be a slip for: those that explain it better than the best of its own `candidates`. */
export function likelySlips(
  { pack, proposer }: Language,
  word: string,
  candidates: Candidate[],
  casing: Casing,
): Candidate[] {
  const { ranking } = pack.settings;
  if (candidates.some((candidate) => candidate.known && candidate.word === word)) return [];
  const [best] = rank(candidates, casing, ranking);
  const cutoff = Math.min(casing === "name" ? ranking.nameCutoff : ranking.cutoff, best.known ? best.cost : Infinity);
  return rank(proposer.slips(word, cutoff), casing, ranking).filter(({ total }) => total < best.total);
}

/** A form's readings by the pack alone, with no learned model. */
export function readByRules(language: Language, form: string, casing: Casing): Reading[] {
  const word = plain(form);
  const fixed = fixedReadings(language, word);
  if (fixed) return fixed;

  const candidates = language.proposer.candidates(word, casing);
  const readings = rankedReadings(language, candidates, casing);
  const numeral = readings[0].origin === "modern" ? undefined : asNumeral(word);
  if (numeral) {
    const asNumber = [unchangedReading(numeral, "numeral")];
    // Short ones are as often words: "di", "li", "mi".
    return isUnconfirmed(readings[0]) || word.length > 3 ? asNumber : interpolate(readings, asNumber, 0.3);
  }
  const slips = likelySlips(language, word, candidates, casing);
  return interpolate(readings, rankedReadings(language, slips, casing), SLIP_SHARE[casing]);
}

export function ruleNormaliser(pack: Pack): Normaliser {
  const language = { pack, proposer: proposerOf(pack) };
  return { ...language, fingerprint: pack.fingerprint, read: (form, casing) => readByRules(language, form, casing) };
}
