// Learns a compact endings file from examples, for the lemma guesser in indexer/lexicon/guess.ts.
//
// Endings are tried from the shortest up. One is kept only if its rewrites explain its examples clearly better than
// the shorter endings did. Weights are fitted with the lexicon check in place, so they are not plain counts: a rewrite
// that seldom yields a word, but is right when it does, weighs much.
import { applyRewrite, rewriteOf } from "../../dist/indexer/lexicon/analysis.js";
import { backoffOf } from "../../dist/indexer/lexicon/endings.js";
import { UNCONFIRMED_WEIGHT } from "../../dist/indexer/lexicon/lemma-guesser.js";

const LONGEST_ENDING = 14;
const FITTING_ROUNDS = 6;
/** The share of each example that is treated as a word whose lemma the lexicon lacks. */
const UNKNOWN_SHARE = 0.03;
/** What an example scores if no rewrite reaches its lemma. */
const FLOOR = 1e-3;
const MIN_PROBABILITY = 1e-4;

const keyOf = ([cut, add]) => `${cut} ${add}`;

/**
 * `examples` are `{ word, result, weight }`, and `confirms(result)` looks in the lexicon. `price` is the gain in
 * weighted log-likelihood that a line must bring. Returns the lines as `[ending, replacement, weight]`.
 */
export function growEndings(examples, confirms, price) {
  const lines = [];
  const grow = (ending, group, inherited) => {
    const own = ownRewrites(ending, group, inherited, confirms, price);
    for (const { rewrite, weight } of own) lines.push([ending, applyRewrite(ending, rewrite), weight]);
    if (ending.length === LONGEST_ENDING) return;
    const model = own.length > 0 ? mix(own, inherited) : inherited;
    for (const [longer, members] of byEnding(group, ending.length + 1)) grow(longer, members, model);
  };
  const prepared = examples
    .map(({ word, result, weight }) => ({ word, weight, rewrite: rewriteOf(word, result) }))
    .filter(({ word, rewrite }) => rewrite[0] < word.length)
    .map((example) => ({ ...example, key: keyOf(example.rewrite) }));
  grow("", prepared, []);
  return lines;
}

export function formatEndings(header, lines) {
  const comment = header.map((line) => `# ${line}`.trimEnd());
  return `${[...comment, ...lines.map(([from, to, weight]) => `-${from}\t-${to}\t${weight}`)].join("\n")}\n`;
}

function byEnding(examples, length) {
  const groups = new Map();
  for (const example of examples.filter(({ word }) => word.length >= length)) {
    const ending = example.word.slice(-length);
    if (!groups.has(ending)) groups.set(ending, []);
    groups.get(ending).push(example);
  }
  return [...groups].sort(([a], [b]) => (a < b ? -1 : 1));
}

/** The distribution over rewrites that the guesser works out at an ending with these rewrites of its own. */
function mix(own, inherited) {
  const ownTotal = own.reduce((sum, { weight }) => sum + weight, 0);
  const total = ownTotal + backoffOf(ownTotal);
  const mixed = new Map(inherited.map((rule) => [rule.key, { ...rule, p: rule.p * (1 - ownTotal / total) }]));
  for (const { key, rewrite, weight } of own) {
    mixed.set(key, { key, rewrite, p: (mixed.get(key)?.p ?? 0) + weight / total });
  }
  return [...mixed.values()].filter(({ p }) => p >= MIN_PROBABILITY);
}

function ownRewrites(ending, group, inherited, confirms, price) {
  const seen = new Map();
  for (const { key, rewrite, weight } of group) {
    if (rewrite[0] <= ending.length) seen.set(key, { key, rewrite, weight: (seen.get(key)?.weight ?? 0) + weight });
  }
  const total = group.reduce((sum, { weight }) => sum + weight, 0);
  const own = [...seen.values()].filter(({ weight }) => weight >= Math.max(price / 6, total / 1000));
  if (own.length === 0) return [];

  const factor = ({ word }, { rewrite }) => (confirms(applyRewrite(word, rewrite)) ? 1 : UNCONFIRMED_WEIGHT);
  const before = loss(group, inherited, factor);
  if (before < price * own.length) return [];
  const fitted = fitWeights(own, group, factor);
  const after = loss(group, mix(fitted, inherited), factor);
  return before - after >= price * own.length ? fitted : [];
}

function loss(group, model, factor) {
  let sum = 0;
  for (const example of group) {
    const scores = model.map((rule) => rule.p * factor(example, rule));
    const right = model.findIndex(({ key }) => key === example.key);
    const known = right < 0 ? 0 : scores[right] / scores.reduce((a, b) => a + b);
    const unknown = right < 0 ? 0 : model[right].p;
    sum -= example.weight * ((1 - UNKNOWN_SHARE) * Math.log(known + FLOOR) + UNKNOWN_SHARE * Math.log(unknown + FLOOR));
  }
  return sum;
}

/** Minorise-maximise for Luce's choice model. The weights keep their sum. */
function fitWeights(own, group, factor) {
  const keys = new Set(own.map(({ key }) => key));
  const explained = group.filter(({ key }) => keys.has(key));
  const factors = explained.map((example) => own.map((rule) => factor(example, rule)));
  const total = own.reduce((sum, { weight }) => sum + weight, 0);
  let shares = own.map(({ weight }) => weight / total);
  for (let round = 0; round < FITTING_ROUNDS; round++) {
    const exposure = own.map(() => UNKNOWN_SHARE * total);
    for (const [i, { weight }] of explained.entries()) {
      const offered = factors[i].reduce((sum, value, rule) => sum + value * shares[rule], 0);
      for (const [rule, value] of factors[i].entries())
        exposure[rule] += ((1 - UNKNOWN_SHARE) * weight * value) / offered;
    }
    const raw = own.map(({ weight }, rule) => weight / exposure[rule]);
    const sum = raw.reduce((a, b) => a + b);
    shares = raw.map((value) => value / sum);
  }
  return own
    .map((rule, i) => ({ ...rule, weight: Number((shares[i] * total).toPrecision(2)) }))
    .sort((a, b) => b.weight - a.weight);
}
