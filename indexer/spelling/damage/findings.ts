import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../paths.js";
import { encodeDamage, type Restoration } from "../../text/damage.js";
import { type Network, probabilitiesOf } from "../model/network.js";
import type { Channel } from "./channel.js";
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
/**
 * Some errors make real words that no context gives away: so many for each that is found, up to a share of the words.
 * Worse damage seldom leaves a word at all.
 */
const HIDDEN = { perFound: 0.45, maxShare: 0.045 };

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
  const findings: Finding[] = [];
  /** For each token, the probability that it is a piece of a split word. */
  const asPiece = new Float64Array(leaving.length);

  /** Adds the finding for `width` tokens, if there is one, and returns the probability of all their options. */
  const judge = (at: number, width: number): number => {
    const options = optionsOf(leaving[at], width);
    const likely: Restoration[] = [];
    let sum = 0;
    if (options.length > 0) {
      calibration ??= loadCalibration();
      const rows = featuresOf(options, leaving[at][0], model, noise, channel);
      const probabilities = probabilitiesOf(calibration, rows);
      for (let row = 0; row < options.length; row++) {
        sum += probabilities[row];
        if (probabilities[row] >= threshold) likely.push({ restored: options[row].restored, p: probabilities[row] });
      }
    }
    if (width === 1 && asPiece[at] >= 0.5) likely.push({ restored: "", p: asPiece[at] });
    if (likely.length === 0) return sum;
    const restorations = likely.sort((a, b) => b.p - a.p).slice(0, MAX_RESTORATIONS);
    for (const restoration of restorations) restoration.p = levelOf(restoration.p);
    findings.push({ at, width, damage: encodeDamage(restorations) });
    return sum;
  };

  let damaged = 0;
  let unknown = 0;
  for (let at = 0; at < leaving.length; at++) {
    const arcs = leaving[at];
    // The widest arc comes last.
    for (let { width } = arcs[arcs.length - 1]; width > 1; width--) {
      const sum = judge(at, width);
      for (let piece = at; piece < at + width; piece++) asPiece[piece] = Math.max(asPiece[piece], sum);
    }
    const found = arcs.length > 1 || asPiece[at] > 0 ? Math.min(1, judge(at, 1) + asPiece[at]) : 0;
    const { modern, seen } = arcs[0].token.word;
    damaged += found;
    if (!modern && seen <= 1) unknown += 1 - found;
  }
  const hidden = Math.min(HIDDEN.perFound * damaged, HIDDEN.maxShare * leaving.length);
  // Where the pack knows the language, a lone word that nothing explains is nearly always damaged too.
  return { findings, damaged: damaged + hidden + (1 - model.unknownShare) * unknown };
}
