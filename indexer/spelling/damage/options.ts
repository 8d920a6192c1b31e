import type { FeatureRows } from "../model/network.js";
import type { Candidate } from "./candidates.js";
import type { Channel } from "./channel.js";
import { Place } from "./confusion.js";
import type { Hypothesis } from "./observations.js";
import type { Word, WordModel } from "./word-model.js";

/** One spelling that some tokens may stand for, with the decoder's probability. */
export interface Option {
  restored: string;
  posterior: number;
  /** The likeliest arc that gives it. */
  arc: Hypothesis;
}

/** Options that are less likely than this are not worth calibrating. */
export const MIN_POSTERIOR = 1e-3;
export const FEATURES = 28;

/** The options for `width` tokens, among the arcs that start at the first. Changing only a capital is none. */
export function optionsOf(arcs: Hypothesis[], width: number): Option[] {
  const options: Option[] = [];
  for (const arc of arcs) {
    const { candidate, posterior } = arc;
    if (!candidate || arc.width !== width || posterior < MIN_POSTERIOR) continue;
    const restored = candidate.text;
    if (width === 1 && restored === arc.token.word.text) continue;
    const same = options.find((option) => option.restored === restored);
    if (!same) options.push({ restored, posterior, arc });
    else
      Object.assign(same, {
        posterior: same.posterior + posterior,
        arc: posterior > same.arc.posterior ? arc : same.arc,
      });
  }
  return options;
}

const clamp = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));
const logit = (p: number): number => clamp(Math.log((p + 1e-9) / (Math.max(0, 1 - p) + 1e-9)), 9);

let dense = new Float32Array(0);

/**
 * A row of features for each option, then one of zeros for none of them. No feature names a letter or a language.
 * The next call overwrites the rows.
 */
export function featuresOf(
  options: Option[],
  asItStands: Hypothesis,
  model: WordModel,
  noise: number,
  channel: Channel,
): FeatureRows {
  const token = asItStands.token.word;
  const size = (options.length + 1) * FEATURES;
  if (dense.length < size) dense = new Float32Array(size);
  dense.fill(0, size - FEATURES, size);
  const none = Math.max(
    1e-4,
    options.reduce((left, { posterior }) => left - posterior, 1),
  );
  const letterCost = ({ byLetters, text }: Word): number => -Math.log(byLetters + 1e-60) / (text.length + 1) / 3;
  for (const [row, { posterior, arc, restored }] of options.entries()) {
    const candidate = arc.candidate as Candidate;
    const { words, confusions, cost } = candidate;
    const target = words.reduce((a, b) => (b.intact < a.intact ? b : a));
    const isWide = arc.width > 1;
    const share = (test: (confusion: Candidate["confusions"][number]) => boolean): number =>
      confusions.filter(test).length / confusions.length;
    const features = [
      Math.log(posterior / none) / 4,
      1,
      logit(isWide ? posterior : arc.alone) / 4,
      logit(asItStands.posterior) / 4,
      noise,
      clamp(arc.adjustment, 4) / 2,
      model.unknownShare * 3,
      Number(token.modern === token.text),
      Number(token.modern !== undefined),
      Math.min(4, Math.log(Math.max(1, token.seen))) / 2,
      letterCost(token),
      token.byParadigm * 3,
      Number(arc.token.isCapitalised),
      Number(target.modern === target.text),
      Number(target.modern !== undefined),
      Math.min(5, Math.log1p(target.intact)) / 2,
      letterCost(target),
      target.byParadigm * 3,
      token.modern && target.modern
        ? clamp(Math.log((target.byLexicon + 1e-12) / (token.byLexicon + 1e-12)), 8) / 4
        : 0,
      Math.log(restored.length) - 1.5,
      Number(words.length > 1),
      Number(isWide),
      confusions.length / 2,
      -cost / 8,
      share(({ place }) => place === Place.End),
      share(({ seen }) => seen === ""),
      share(({ truth }) => truth === ""),
      share((confusion) => channel.isByShape(confusion)),
    ];
    dense.set(features, row * FEATURES);
  }
  return { count: options.length + 1, dense, sparse: NO_SPARSE_FEATURES };
}

const NO_SPARSE_FEATURES = new Int32Array(0);
