import { OlimError } from "../errors.js";
import { cascade, editModel, editsOf, MAX_WORD_LENGTH } from "../spelling/edits.js";
import type { Normaliser } from "../spelling/normaliser.js";
import { MAX_JOINED, type Rule } from "../spelling/rules/types.js";
import { trieOf } from "../spelling/trie.js";
import { alignLetters } from "../text/align-letters.js";
import { formOf, plain } from "../text/fold.js";
import { wordsIn } from "../text/tokenise.js";
import { type AlignedPair, costOf, deriveRules } from "./derive-rules.js";
import { phoneticDistance } from "./phonetic-distance.js";
import { formatDecimal, formatFileLine, indented, plural, table } from "./wording.js";

type Pair = [old: string, modern: string];

/** A pair that is further apart than this, per letter, is two different words or a mistake. */
const MAX_DISTANCE_PER_LETTER = 2;
const MAX_UNREACHED = 20;
const NO_LIMIT = { cutoff: Number.POSITIVE_INFINITY, beam: Number.POSITIVE_INFINITY, results: 8 };

/** Sentences count word by word, if their words pair off. */
function pairsOfLine(old: string, modern: string): Pair[] {
  const [olds, moderns] = [old, modern].map((side) => wordsIn(side, { elision: false }));
  if (olds.length > 1 && olds.length === moderns.length) return olds.map((word, at) => [word, moderns[at]]);
  return olds.length <= MAX_JOINED && moderns.length <= MAX_JOINED ? [[old, modern]] : [];
}

/** The distinct pairs of a file whose lines are `old<tab>modern` or `old = modern`. */
export function parsePairs(text: string, file: string): Pair[] {
  const pairs = new Map<string, Pair>();
  for (const [at, line] of text.split("\n").entries()) {
    if (line.trim() === "" || (line.startsWith("#") && !line.includes("\t"))) continue;
    const [old, modern] = line.split(line.includes("\t") ? "\t" : "=").map((side) => plain(formOf(side.trim())));
    if (modern === undefined) {
      throw new OlimError(
        "bad_pairs",
        `${file}, line ${at + 1}: expected an old word, a tab or "=", and a modern word.`,
      );
    }
    for (const pair of pairsOfLine(old, modern.split("|")[0])) {
      if (pair.every((word) => /\p{L}/u.test(word) && word.length <= MAX_WORD_LENGTH)) pairs.set(pair.join("\t"), pair);
    }
  }
  if (pairs.size === 0) throw new OlimError("bad_pairs", `${file} holds no pairs. Write one a line: loue = love.`);
  return [...pairs.values()];
}

export function alignPair([old, modern]: Pair): AlignedPair {
  const { columns, cost } = alignLetters([...old], [...modern], phoneticDistance);
  return { old, modern, columns, distance: cost };
}

/** As the Finnish paper writes it: "c:k u 0:u". */
export function showAlignment({ columns }: AlignedPair): string {
  const show = (letter: string): string => letter.replace(" ", "␣") || "0";
  return columns.map(([old, modern]) => (old === modern ? show(old) : `${show(old)}:${show(modern)}`)).join(" ");
}

const isTypical = ({ distance, columns }: AlignedPair): boolean => distance <= MAX_DISTANCE_PER_LETTER * columns.length;

export interface SuggestedCost {
  rule: Rule;
  count: number;
  opportunities: number;
}

/** How often each optional rule lies on the cheapest way from an old word to its modern one, and how often it fits. */
export function suggestCosts(
  { pack, proposer }: Normaliser,
  pairs: AlignedPair[],
): { costs: SuggestedCost[]; unreached: AlignedPair[] } {
  const optional = pack.rules.rules.filter(({ kind }) => kind === "optional");
  const rewrite = cascade(pack.rules.rules.filter(({ kind }) => kind === "obligatory"));
  const model = editModel(editsOf(optional));
  const costs = new Map(
    optional.map((rule): [Rule | undefined, SuggestedCost] => [rule, { rule, count: 0, opportunities: 0 }]),
  );
  const unreached: AlignedPair[] = [];
  for (const pair of pairs.filter(({ old }) => !pack.rules.exceptions.has(old) && !old.includes(" "))) {
    const reached = pair.old === pair.modern ? [] : proposer.reach(pair.old, trieOf(pair.modern.split(" ")), NO_LIMIT);
    const path = reached.find(({ word }) => word === pair.modern);
    if (!path && pair.old !== pair.modern) {
      unreached.push(pair);
      continue;
    }
    for (const used of (path?.edits ?? []).flatMap(({ rule }) => costs.get(rule) ?? [])) used.count++;
    for (const edits of model(rewrite(pair.old).word)) {
      for (const fitting of new Set(edits.flatMap(({ rule }) => costs.get(rule) ?? []))) fitting.opportunities++;
    }
  }
  return { costs: [...costs.values()].filter(({ opportunities }) => opportunities > 0), unreached };
}

function packLines(normaliser: Normaliser, pairs: AlignedPair[]): string[] {
  const { costs, unreached } = suggestCosts(normaliser, pairs);
  const rows = costs.map(({ rule, count, opportunities }) => [
    formatDecimal(rule.cost),
    formatDecimal(costOf(count, opportunities)),
    `${count} of ${opportunities}`,
    formatFileLine(rule.place),
    rule.text,
  ]);
  return [
    "Costs for the pack's own rules:",
    ...table([["now", "suggested", "used", "where", "rule"], ...rows], [0, 1, 2]),
    `The pack's rules cannot reach ${plural(unreached.length, "pair")}.`,
    ...unreached.slice(0, MAX_UNREACHED).map(({ old, modern }) => `  ${old} = ${modern}`),
  ];
}

/** The alignments, and the rules that they suggest. All of it is a valid rule file. */
export function alignmentReport(words: Pair[], minCount: number, normaliser?: Normaliser): string[] {
  const pairs = words.map(alignPair);
  const typical = pairs.filter(isTypical);
  const alignments = pairs
    .filter(({ distance }) => distance > 0)
    .map((pair) => [
      formatDecimal(pair.distance),
      showAlignment(pair) + (isTypical(pair) ? "" : "  (too unlike: not counted)"),
    ]);
  const rules = deriveRules(typical, minCount).map(({ text, count, opportunities, example: { old, modern } }) => [
    `${text}; cost ${costOf(count, opportunities)}`,
    /[,=~#;]/.test(old + modern) ? "" : `e.g. ${old} ~ ${modern}`,
    `# ${count} of ${opportunities}`,
  ]);
  return [
    `# ${plural(pairs.length, "distinct pair")}. Those that differ, as old:modern, each after its distance:`,
    ...indented(table(alignments, [0]), "# "),
    "",
    "# Each change, with how often it is made and how often it could be:",
    ...table(rules),
    ...(normaliser ? ["", ...indented(packLines(normaliser, typical), "# ")] : []),
  ];
}
