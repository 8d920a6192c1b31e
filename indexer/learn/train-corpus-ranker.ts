import { CORPUS_FEATURES, corpusFeatureExtractor } from "../spelling/corpus/features.js";
import { type CorpusWeights, type FormKind, furtherCandidates, kindOf } from "../spelling/corpus/further-readings.js";
import { corpusProfile } from "../spelling/corpus/profile.js";
import type { Normaliser } from "../spelling/normaliser.js";
import { attestedForms, runningText } from "./attest.js";
import { distinctPairs, type Sentence } from "./examples.js";
import { type Hyperparameters, type TrainingExample, trainNetwork } from "./train-network.js";

type CorpusExample = TrainingExample & { kind: FormKind };

/** The data has few stems that are words today, but a pack's author lists one only with reason. */
const STEM_PRIOR = 4;

const HYPERPARAMETERS: Hyperparameters = {
  prior: CORPUS_FEATURES.map((name) => (name === "stem" ? STEM_PRIOR : 0)),
  hidden: 0,
  epochs: 30,
  learningRate: 0.01,
  l2: 2,
  sparseBits: 0,
  sparseLearningRate: 0,
};

/** An example for each labelled form of one corpus. A label that no candidate has counts for the form's own readings. */
export function corpusExamples(normaliser: Normaliser, sentences: Sentence[]): CorpusExample[] {
  const { vocabulary } = normaliser.proposer;
  const forms = attestedForms(normaliser, sentences);
  const extract = corpusFeatureExtractor(corpusProfile(forms, runningText(sentences), vocabulary), vocabulary);
  const labels = new Map<string, { modern: string; count: number }[]>();
  for (const pair of distinctPairs(sentences)) labels.set(pair.form, [...(labels.get(pair.form) ?? []), pair]);

  return forms.flatMap((form) => {
    const own = labels.get(form.word) ?? [];
    const candidates = own.length > 0 ? furtherCandidates(normaliser, form) : [];
    if (candidates.length === 0) return [];
    const total = own.reduce((sum, { count }) => sum + count, 0);
    const target = new Array<number>(candidates.length + 1).fill(0);
    for (const { modern, count } of own) {
      const spellings = [modern, ...vocabulary.variants(modern)];
      const isOwn = form.readings.some((reading) => spellings.includes(reading.modern));
      const at = isOwn ? -1 : candidates.findIndex(({ word }) => spellings.includes(word));
      target[at < 0 ? candidates.length : at] += count / total;
    }
    return { features: extract(form, candidates), target, weight: 1, kind: kindOf(form) };
  });
}

/** Multinomial logistic regression. Gives the weights by feature. */
export function trainCorpusRanker(examples: CorpusExample[]): CorpusWeights {
  const train = (wanted: FormKind): Record<string, number> => {
    const { weights } = trainNetwork(
      examples.filter(({ kind }) => kind === wanted),
      HYPERPARAMETERS,
    );
    return Object.fromEntries(CORPUS_FEATURES.map((name, at) => [name, Math.round(weights[at] * 100) / 100]));
  };
  return { read: train("read"), unread: train("unread") };
}
