import { memoize } from "../../memoize.js";
import { isUnconfirmed } from "../../text/reading.js";
import type { Candidate } from "../candidates.js";
import type { Edit } from "../edit.js";
import { describeEdits } from "../edits.js";
import type { Attested } from "../evidence.js";
import type { FeatureRows } from "../model/network.js";
import type { Vocabulary } from "../vocabulary.js";
import { Company } from "./company.js";
import { type CorpusProfile, editsIn } from "./profile.js";

/** The features of a further reading, then those of the form's own. The file of weights names them in this order. */
// biome-ignore format: a table
export const CORPUS_FEATURES = [
  "cost", "edits", "corpusCost", "unruled", "frequency", "wordCount", "lemmaCount", "oldSpellings", "name", "nameAsName",
  "stem", "companyOverChance", "companyOverOwn", "companyAgainst",
  "own", "ownRespelt", "ownEdits", "ownProbability", "ownFrequency", "ownLemmaCount", "ownName",
  "count", "length", "asName", "capital", "respeltShare", "unreadShare",
] as const;

type CorpusFeature = (typeof CORPUS_FEATURES)[number];
type Row = Partial<Record<CorpusFeature, number>>;

export function featureOf({ dense }: FeatureRows, row: number, name: CorpusFeature): number {
  return dense[row * CORPUS_FEATURES.length + CORPUS_FEATURES.indexOf(name)];
}

/** How many forms are searched for an edit's old letters, to estimate how often it could have been used. */
const OPPORTUNITY_SAMPLE = 3000;
/** How many opportunities the pack's cost of an edit is worth, against what the corpus shows. */
const PRIOR_OPPORTUNITIES = 20;

/** The commonest words have no more spellings than other common ones. Per million, and in tokens. */
const MAX_FREQUENCY = 200;
const MAX_COUNT = 100;

/** A shorter stem begins other words by chance. */
const MIN_STEM_LENGTH = 5;

const isLongStem = ({ old, rule }: Edit): boolean => rule?.isStem === true && old.length >= MIN_STEM_LENGTH;

const logOf = (amount: number): number => Math.log1p(Math.max(0, amount)) / 2;

/** Gives a function that describes a form: a row for each candidate, and a last one for "its own readings suffice". */
export function corpusFeatureExtractor(profile: CorpusProfile, vocabulary: Vocabulary) {
  const company = new Company(profile.text, profile.wordOf);
  const stride = Math.ceil(profile.forms.size / OPPORTUNITY_SAMPLE);
  const sample = [...profile.forms.keys()].sort().filter((_, at) => at % stride === 0);
  const opportunitiesOf = memoize(
    Infinity,
    (old: string) => stride * sample.filter((form) => form.includes(old)).length,
  );

  /** The edits' costs, re-estimated from how often this corpus uses each. */
  const corpusCostOf = ({ edits }: Candidate): number =>
    edits.reduce((sum, edit) => {
      const used =
        (profile.editCounts.get(describeEdits([edit])) ?? 0) + PRIOR_OPPORTUNITIES * Math.exp(-edit.cost - 2);
      return sum + Math.log((opportunitiesOf(edit.old) + PRIOR_OPPORTUNITIES) / used);
    }, 0);

  /** A count, as the excess over what a modern text of this size would have. */
  const excess = (count: number, word: string): number =>
    logOf(Math.min(count, MAX_COUNT)) -
    logOf(Math.min(MAX_COUNT, (vocabulary.frequency(word) * profile.tokens) / 1e6)) / 2;
  const highest = (counts: Map<string, number>, keys: string[], less: (key: string) => number = () => 0): number =>
    Math.max(0, ...keys.map((key) => (counts.get(key) ?? 0) - less(key)));

  return ({ word, count, casing, readings }: Attested, candidates: Candidate[]): FeatureRows => {
    const [best] = readings;
    const ownLemmas = best.lemmas[0];
    const ownEntries = vocabulary.entries(best.modern);
    const ownTokens = (lemma: string): number =>
      count * readings.reduce((sum, { lemmas, p }) => sum + (lemmas[0].includes(lemma) ? p : 0), 0);
    const asName = casing === "name" ? profile.nameShare : 0;

    const rows: Row[] = candidates.map((candidate) => {
      const lemmas = vocabulary.lemmas(candidate.word);
      const { overChance, overOwn, occurrences } = company.score(
        profile.forms.get(word) as number,
        profile.words.get(candidate.word),
      );
      return {
        stem: Number(candidate.edits.length === 1 && isLongStem(candidate.edits[0])),
        companyOverChance: overChance,
        companyOverOwn: overOwn,
        companyAgainst: (Math.min(0, overOwn) * Math.sqrt(occurrences)) / 2,
        cost: candidate.cost / 2,
        edits: candidate.edits.length / 2,
        corpusCost: corpusCostOf(candidate) / 4,
        unruled: Number(candidate.edits.some(({ rule }) => !rule)),
        frequency: logOf(Math.min(MAX_FREQUENCY, candidate.frequency)),
        wordCount: excess(profile.wordCounts.get(candidate.word) ?? 0, candidate.word),
        lemmaCount: excess(highest(profile.lemmaCounts, lemmas, ownTokens), candidate.word),
        oldSpellings: logOf(Math.min(4, highest(profile.oldSpellings, lemmas))),
        name: Number(candidate.name),
        nameAsName: Number(candidate.name && casing !== "lower"),
      };
    });
    rows.push({
      own: 1,
      ownRespelt: Number(!isUnconfirmed(best) && best.modern !== word),
      ownEdits: isUnconfirmed(best) ? 0 : editsIn(best).length / 2,
      ownProbability: best.p,
      ownFrequency: logOf(vocabulary.frequency(best.modern)),
      ownLemmaCount: excess(highest(profile.lemmaCounts, ownLemmas, ownTokens), best.modern),
      ownName: Number(ownEntries.length > 0 && ownEntries.every(({ name }) => name)),
      count: excess(count, best.modern),
      length: Math.log(word.length / 5),
      asName,
      capital: casing === "lower" ? 0 : profile.nameShare,
      respeltShare: Math.log(profile.respeltShare),
      unreadShare: Math.log(profile.unreadShare) / 2,
    });
    const dense = Float32Array.from(rows.flatMap((row) => CORPUS_FEATURES.map((name) => row[name] ?? 0)));
    return { count: rows.length, dense, sparse: new Int32Array(0) };
  };
}
