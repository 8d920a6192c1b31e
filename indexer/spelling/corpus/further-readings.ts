import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../paths.js";
import { interpolate, isUnresolved, type Reading } from "../../text/reading.js";
import type { Candidate } from "../candidates.js";
import { describeEdits, MAX_WORD_LENGTH } from "../edits.js";
import type { Attested } from "../evidence.js";
import { type Network, probabilitiesOf } from "../model/network.js";
import type { Normaliser } from "../normaliser.js";
import { asNumeral } from "../numerals.js";
import { readingOf } from "../rule-normaliser.js";
import { CORPUS_FEATURES, corpusFeatureExtractor, featureOf } from "./features.js";
import type { CorpusProfile } from "./profile.js";

/** A form that has a known word for its reading is weighed quite differently from one that has only a guess. */
export type FormKind = "read" | "unread";

/** Two log-linear models, by feature. They serve every language: see scripts/train-corpus-ranker.js. */
export type CorpusWeights = Record<FormKind, Record<string, number>>;
export const CORPUS_WEIGHTS_FILE = join(PACKAGE_ROOT, "data", "corpus-ranker.json");

const MIN_LENGTH = 3;
/** A shorter form is one letter away from too many words. */
const MIN_ANY_LETTER_LENGTH = 5;
const MAX_ADDED = 2;
/** The form's own readings always keep some probability, and so are still found. */
const MAX_SHARE = 0.9;
/** Under a half: only a `stem` of the pack can make a known word's own hits doubtful. */
const MAX_SHARE_OF_KNOWN = 0.45;
/** Below this, the form clearly has other neighbours than the candidate has: "latter" is not "later". */
const MIN_COMPANY = -1.5;

export const kindOf = ({ readings }: Attested): FormKind => (isUnresolved(readings) ? "unread" : "read");

/** The words that a form may stand for besides its readings. None for an exception or a numeral. */
export function furtherCandidates({ proposer }: Normaliser, { word, readings }: Attested): Candidate[] {
  if (word.length < MIN_LENGTH || word.length > MAX_WORD_LENGTH || /[^\p{L}\p{M}']/u.test(word)) return [];
  if (asNumeral(word) || readings.some(({ origin }) => origin === "exception")) return [];
  const isUnread = isUnresolved(readings);
  // A known word is seldom an old spelling of another form of its own lemma, and a search by lemma finds it anyway.
  const ownLemmas = isUnread ? [] : readings[0].lemmas[0];
  return proposer
    .neighbours(word, isUnread && word.length >= MIN_ANY_LETTER_LENGTH)
    .filter((candidate) => candidate.boundaries === 0 && !readings.some(({ modern }) => modern === candidate.word))
    .filter((candidate) => !proposer.vocabulary.lemmas(candidate.word).some((lemma) => ownLemmas.includes(lemma)));
}

function networkOf(weights: Record<string, number>): Network {
  const linear = Float32Array.from(CORPUS_FEATURES, (name) => weights[name]);
  return { inputs: linear.length, hidden: 0, weights: linear, sparseWeights: new Float32Array(1) };
}

/**
 * Gives a function that adds to a form's readings `soFar` those that this corpus makes likely, though the pack alone
 * does not: "salvages" as "savages" in books that are full of savages, and the loose spellings of a manuscript.
 */
export function furtherReader(
  normaliser: Normaliser,
  profile: CorpusProfile,
): (form: Attested, soFar: Reading[]) => Reading[] {
  const { leastCorpusProbability } = normaliser.pack.settings.ranking;
  const extract = corpusFeatureExtractor(profile, normaliser.proposer.vocabulary);
  const weights: CorpusWeights = JSON.parse(readFileSync(CORPUS_WEIGHTS_FILE, "utf8"));
  const networks = { read: networkOf(weights.read), unread: networkOf(weights.unread) };

  /** A search for a rare word must not drown in a common form: the more of its hits, the likelier the form has to be. */
  const minProbability = ({ count }: Attested, word: string): number => {
    const shareOfHits = count / (count + (profile.wordCounts.get(word) ?? 0));
    return leastCorpusProbability * (1 + shareOfHits * Math.log2(count));
  };

  return (form, soFar) => {
    const isWeighed = leastCorpusProbability < 1 && profile.forms.has(form.word);
    const candidates = isWeighed ? furtherCandidates(normaliser, form) : [];
    if (candidates.length === 0) return soFar;
    const kind = kindOf(form);
    const rows = extract(form, candidates);
    const probabilities = probabilitiesOf(networks[kind], rows);
    const likely = candidates
      .map(({ word, edits }, at) => ({
        word,
        edits,
        at,
        p: probabilities[at],
        isStem: featureOf(rows, at, "stem") > 0,
      }))
      .filter(({ word, p }) => p >= minProbability(form, word) && !soFar.some(({ modern }) => modern === word))
      .filter(({ at, isStem }) => isStem || featureOf(rows, at, "companyAgainst") >= MIN_COMPANY)
      .sort((a, b) => b.p - a.p)
      .slice(0, MAX_ADDED);
    const added = likely.map(({ word, p, edits }) =>
      readingOf(normaliser, word, "corpus", p, `${describeEdits(edits)}, likely in these texts`),
    );
    const share = added.reduce((sum, { p }) => sum + p, 0);
    return interpolate(
      soFar,
      added,
      Math.min(share, kind === "unread" || likely[0]?.isStem ? MAX_SHARE : MAX_SHARE_OF_KNOWN),
    );
  };
}
