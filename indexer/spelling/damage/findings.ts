import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../paths.js";
import { encodeDamage } from "../../text/damage.js";
import { type Network, probabilitiesOf } from "../model/network.js";
import type { Channel } from "./channel.js";
import { MAX_WIDTH } from "./forward-backward.js";
import type { Hypothesis } from "./observations.js";
import { FEATURES, featuresOf, optionsOf } from "./options.js";
import type { WordModel } from "./word-model.js";

/** What the `width` tokens from `at` in a passage may stand for. */
export interface Finding {
  at: number;
  width: number;
  /** See `encodeDamage`. */
  damage: string;
}

/** Where a passage may be damaged, and the expected number of its damaged tokens. */
export interface Restored {
  findings: Finding[];
  damaged: number;
}

export const CALIBRATION_FILE: string = join(PACKAGE_ROOT, "data", "damage-calibration.json");

const THRESHOLD = { min: 0.02, max: 0.1, perSuspectShare: 0.8, perUnknownShare: 0.3 };
const MAX_RESTORATIONS = 3;
/** Probabilities are rounded to these, so that a form's occurrences share a few rows of the index. */
const LEVELS = { doubtful: [0.05, 0.15, 0.35], sure: [0.6, 0.8, 0.95] };
/** Damaged tokens for each that is found: some errors make real words that no context gives away. */
const DAMAGED_PER_FOUND = 1.15;

let calibration: Network | undefined;

function loadCalibration(): Network {
  const { hidden, weights } = JSON.parse(readFileSync(CALIBRATION_FILE, "utf8"));
  return {
    inputs: FEATURES,
    hidden,
    weights: Float32Array.from(weights.split(" "), Number),
    sparseWeights: new Float32Array(1),
  };
}

/**
 * The least probability that a restoration needs, given the share of tokens that may be damaged and the share of words
 * that the pack does not know. Where both are low there are few doubtful hits, so a reader can afford to see remoter ones.
 */
export function thresholdFor(suspectShare: number, unknownShare: number): number {
  const { min, max, perSuspectShare, perUnknownShare } = THRESHOLD;
  return Math.min(max, Math.max(min, perSuspectShare * suspectShare + perUnknownShare * unknownShare));
}

function levelOf(p: number): number {
  return (p < 0.5 ? LEVELS.doubtful : LEVELS.sure).reduce((best, level) =>
    Math.abs(level - p) < Math.abs(best - p) ? level : best,
  );
}

/**
 * Turns a decoded lattice into findings, and into the expected number of damaged tokens. The decoder is too sure of
 * itself, so a small network calibrates its probabilities.
 */
export function findingsOf(
  leaving: Hypothesis[][],
  model: WordModel,
  noise: number,
  threshold: number,
  channel: Channel,
): Restored {
  calibration ??= loadCalibration();
  const findings: Finding[] = [];
  /** For each token, the probability that it is a piece of a split word. */
  const asPiece = new Float64Array(leaving.length);
  let damaged = 0;
  let unknown = 0;
  for (const [at, arcs] of leaving.entries()) {
    for (let width = arcs.length > 1 ? MAX_WIDTH : 1; width >= 1; width--) {
      const options = optionsOf(arcs, width);
      const probabilities =
        options.length > 0 ? probabilitiesOf(calibration, featuresOf(options, arcs[0], model, noise, channel)) : [];
      const sum = options.reduce((total, _, row) => total + probabilities[row], 0);
      const likely = options
        .map(({ restored }, row) => ({ restored, p: probabilities[row] }))
        .filter(({ p }) => p >= threshold);
      if (width > 1) for (let piece = at; piece < at + width; piece++) asPiece[piece] = Math.max(asPiece[piece], sum);
      else {
        if (asPiece[at] >= 0.5) likely.push({ restored: "", p: asPiece[at] });
        const found = Math.min(1, sum + asPiece[at]);
        const { modern, seen } = arcs[0].token.word;
        damaged += found;
        if (!modern && seen <= 1) unknown += 1 - found;
      }
      if (likely.length === 0) continue;
      const restorations = likely.sort((a, b) => b.p - a.p).slice(0, MAX_RESTORATIONS);
      findings.push({
        at,
        width,
        damage: encodeDamage(restorations.map(({ restored, p }) => ({ restored, p: levelOf(p) }))),
      });
    }
  }
  // Where the pack knows the language, a lone word that nothing explains is nearly always damaged too.
  return { findings, damaged: DAMAGED_PER_FOUND * damaged + (1 - model.unknownShare) * unknown };
}
