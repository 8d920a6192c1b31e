import { plain } from "../../text/fold.js";
import { type Casing, isUnconfirmed, type Origin, type Reading } from "../../text/reading.js";
import type { Edit } from "../edit.js";
import { describeEdits, editsOf, MAX_WORD_LENGTH } from "../edits.js";
import type { Normaliser } from "../normaliser.js";
import { hasRules, type Pack } from "../pack.js";
import { fixedReadings, readingOf, ruleNormaliser } from "../rule-normaliser.js";
import { contextReranker } from "./context.js";
import type { LoadedModel } from "./file.js";
import type { Hypothesis } from "./hypotheses.js";
import { lazily } from "./lazy.js";
import type { InterpolationWeights } from "./model.js";
import { packOfList, packWithJoins, packWithWords } from "./model-pack.js";
import { hypothesisSetBuilder, prune, rankHypotheses } from "./ranker.js";
import { isSeen, isSeenWord, timesPaired, timesSeen } from "./statistics.js";

const MIN_OVERRIDING_EXAMPLES = 3;
/** Training data cannot show which forms a corpus takes for names, so there the rules keep half the weight. */
const MAX_WEIGHT_FOR_NAMES = 0.5;

/** The model's interpolation weight where `best` is the best reading so far. */
function modelWeightOver(weights: InterpolationWeights, best: Reading): number {
  if (best.origin === "modern") return weights.modern;
  return isUnconfirmed(best) || best.origin === "model" ? weights.unread : weights.changed;
}

function modelWeightFor(weights: InterpolationWeights, ruleReadings: Reading, casing: Casing, seen: boolean): number {
  const isChanged = ruleReadings.origin !== "modern" && !isUnconfirmed(ruleReadings);
  if (seen) return isChanged ? weights.changed : Math.max(weights.taught, modelWeightOver(weights, ruleReadings));
  return Math.min(modelWeightOver(weights, ruleReadings), casing === "name" ? MAX_WEIGHT_FOR_NAMES : 1);
}

/** Runs of changed letters, as edits. */
function editsAlong(form: string, { path }: Hypothesis): Edit[] {
  const edits: Edit[] = [];
  let open: Edit | undefined;
  for (const [at, { piece, cost }] of path.entries()) {
    if (piece === form[at]) open = undefined;
    else if (open) Object.assign(open, { old: open.old + form[at], modern: open.modern + piece });
    else {
      open = { old: form[at], modern: piece, cost };
      edits.push(open);
    }
  }
  return edits;
}

/** Linear interpolation: `learned` has the weight `share`, and `ruleReadings` the rest. */
function interpolate(learned: Reading[], ruleReadings: Reading[], share: number): Reading[] {
  const probability = (readings: Reading[], word: string): number =>
    readings.find(({ modern }) => modern === word)?.p ?? 0;
  return [...learned, ...ruleReadings.filter(({ modern }) => probability(learned, modern) === 0)]
    .map((reading) => {
      const p = share * probability(learned, reading.modern) + (1 - share) * probability(ruleReadings, reading.modern);
      return { ...reading, p };
    })
    .sort((a, b) => b.p - a.p);
}

/** A normaliser that ranks by a model. `base` is the pack that it builds on, if any. */
export function modelNormaliser({ model, digest }: LoadedModel, base?: Pack): Normaliser {
  const { statistics } = model;
  const pack = base ? packWithWords(base, model.list) : packOfList(model.list, statistics.letters.alphabet);
  const rules = ruleNormaliser(packWithJoins(pack, model.joins));
  const { vocabulary } = rules.proposer;
  const slipEdits = editsOf(pack.rules.rules.filter(({ kind }) => kind === "slip"));
  const slips = new Set(slipEdits.map(({ old, modern }) => `${old} ${modern}`));
  const tools = lazily({
    hypothesesOf: () => hypothesisSetBuilder(statistics, vocabulary),
    rerank: () => contextReranker(model.context),
    oldLetters: () => new Set(statistics.letters.inventories.map(({ letter }) => letter)),
  });

  function originOf(form: string, modern: string): Origin {
    const isWord = (word: string): boolean => vocabulary.entries(word).length > 0 || isSeenWord(word, statistics);
    if (isWord(modern) || modern.split(" ").every(isWord)) return modern === form ? "modern" : "model";
    return modern === form ? "unchanged" : "guess";
  }

  /** Where the rules give the same known word, their lemmas and explanation are kept. */
  function asReading(form: string, hypothesis: Hypothesis & { p: number }, ruleReadings: Reading[]): Reading {
    const { word, p } = hypothesis;
    const same = ruleReadings.find((reading) => reading.modern === word && !isUnconfirmed(reading));
    if (same) return { ...same, p };
    return readingOf(rules, word, originOf(form, word), p, describeEdits(editsAlong(form, hypothesis)));
  }

  /** Several training examples override an exception of the pack. One overrides any other fixed reading. */
  function fixed(form: string, times: number): Reading[] | undefined {
    const readings = fixedReadings(rules, form);
    return times < (readings?.[0].origin === "exception" ? MIN_OVERRIDING_EXAMPLES : 1) ? readings : undefined;
  }

  /** Whether the rules give one reading, and several examples all agree with it. */
  function confirms(form: string, ruleReadings: Reading[], times: number): boolean {
    if (ruleReadings.length !== 1 || isUnconfirmed(ruleReadings[0]) || times < MIN_OVERRIDING_EXAMPLES) return false;
    return timesPaired(form, ruleReadings[0].modern, statistics) === times;
  }

  /**
   * Training data has misprints, from which a model learns that "font" may be "sont". A form that the rules read as
   * a word is taken for a slip only where its document shows damage, which the model cannot know.
   */
  function withoutSlipsOfWords<Ranked extends Hypothesis>(
    form: string,
    ranked: Ranked[],
    ruleReadings: Reading[],
  ): Ranked[] {
    const [best] = ruleReadings;
    if (!best || isUnconfirmed(best) || best.origin === "slip") return ranked;
    const isSlip = ({ word, path }: Hypothesis): boolean =>
      path.some(({ piece }, at) => slips.has(`${form[at]} ${piece}`)) &&
      !ruleReadings.some(({ modern }) => modern === word);
    return ranked.filter((hypothesis, at) => at === 0 || !isSlip(hypothesis));
  }

  function read(printed: string, casing: Casing): Reading[] {
    const form = plain(printed);
    const times = form.length > MAX_WORD_LENGTH ? 0 : timesSeen(form, statistics);
    const seen = times > 0;
    const settled = fixed(form, times);
    if (settled) return settled;
    const ruleReadings = hasRules(base) ? rules.read(form, casing) : [];
    if (!seen && ruleReadings[0]?.origin === "numeral") return ruleReadings;
    const share = ruleReadings.length === 0 ? 1 : modelWeightFor(model.interpolation, ruleReadings[0], casing, seen);
    if (share === 0 || confirms(form, ruleReadings, times)) return ruleReadings;

    const hypotheses = tools.hypothesesOf({ form, capital: casing !== "lower", ruleReadings });
    const ranked = withoutSlipsOfWords(form, rankHypotheses(hypotheses, model.rankers), ruleReadings);
    const readings = prune(ranked, seen).map((best) => asReading(form, best, ruleReadings));
    return share === 1 ? readings : prune(interpolate(readings, ruleReadings, share), seen);
  }

  function inContext(forms: string[], at: number, readings: Reading[]): Reading[] {
    const share = readings.length < 2 ? 0 : modelWeightOver(model.interpolation, readings[0]);
    if (share === 0) return readings;
    const reranked = tools.rerank(forms, at, readings);
    return share === 1 ? reranked : interpolate(reranked, readings, share);
  }

  /** A pack decides how words are tokenised. Without one, the training data shows which signs a word may hold. */
  function takesWhole(printed: string): boolean {
    const form = plain(printed);
    if (isSeen(form, statistics)) return !base || model.interpolation.taught === 1;
    return !base && form.split("").every((letter) => tools.oldLetters.has(letter) || /[\p{L}\p{M}]/u.test(letter));
  }

  return {
    ...rules,
    fingerprint: `${rules.fingerprint} ${digest}`,
    read,
    inContext,
    takesWhole,
    isSeen: (form) => isSeen(plain(form), statistics),
  };
}
