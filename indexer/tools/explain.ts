import type { Candidate } from "../spelling/candidates.js";
import type { Edit } from "../spelling/edit.js";
import { cascade, describeEdits, editModel, editsOf, MAX_WORD_LENGTH } from "../spelling/edits.js";
import { joinedReadings } from "../spelling/joins.js";
import type { Normaliser } from "../spelling/normaliser.js";
import { type RankedCandidate, rank } from "../spelling/rank.js";
import { likelySlips } from "../spelling/rule-normaliser.js";
import type { Rule } from "../spelling/rules/types.js";
import { trieOf } from "../spelling/trie.js";
import { readWhole } from "../spelling/whole-word.js";
import { formOf, plain } from "../text/fold.js";
import { type Casing, isUnconfirmed, type Reading } from "../text/reading.js";
import { wordsIn } from "../text/tokenise.js";
import { formatDecimal, formatFileLine, indented, table } from "./wording.js";

/** How far past the pack's own limits to look for what it missed. */
const EXTRA_CUTOFF = 6;
const MAX_MISSED = 5;
const MAX_DROPPED = 8;
const TERMS: Record<string, string> = {
  frequency: "how common the word is",
  compound: "compound boundaries",
  name: "a name, in lower case",
  unknown: "not in the lexicon",
};

const section = (title: string, lines: string[]): string[] => (lines.length > 0 ? [title, ...indented(lines)] : []);
const signed = (value: number): string => (value < 0 ? "−" : "+") + formatDecimal(Math.abs(value));
const source = (rule: Rule | undefined): string =>
  rule ? `${rule.text}  (${formatFileLine(rule.place)})` : "an illegible letter";
const cutoffFor = ({ pack: { settings } }: Normaliser, casing: Casing): number =>
  casing === "name" ? settings.ranking.nameCutoff : settings.ranking.cutoff;

function editRows(edits: Edit[], charged = true): string[][] {
  return edits.map((edit) => [signed(charged ? edit.cost : 0), describeEdits([edit]), source(edit.rule)]);
}

function obligatorySteps(rules: Rule[], word: string): { word: string; rows: string[][] } {
  const result = { word, rows: [] as string[][] };
  for (const rule of rules.filter(({ kind }) => kind === "obligatory")) {
    const next = cascade([rule])(result.word).word;
    if (next !== result.word) result.rows.push([`${result.word} → ${next}`, source(rule)]);
    result.word = next;
  }
  return result;
}

function verdict(candidate: RankedCandidate, ranked: RankedCandidate[], { pack }: Normaliser): string {
  const [best, place] = [ranked[0], ranked.indexOf(candidate)];
  if (candidate.kept) return `p ${formatDecimal(candidate.p)}`;
  if (best.known && candidate.boundaries > best.boundaries) return "dropped: more compound boundaries than the best";
  const { leastProbability, mostReadings } = pack.settings.ranking;
  return place < mostReadings
    ? `dropped: under leastProbability (${leastProbability})`
    : `dropped: past mostReadings (${mostReadings})`;
}

function candidateLines(normaliser: Normaliser, candidates: Candidate[], casing: Casing): string[] {
  const ranked = rank(candidates, casing, normaliser.pack.settings.ranking);
  const shown = ranked.filter((candidate, at) => candidate.kept || at < MAX_DROPPED);
  const lines = shown.flatMap((candidate) => {
    const { word, edits, cost, terms, total } = candidate;
    const surcharge = cost - edits.reduce((sum, edit) => sum + edit.cost, 0);
    // The guess is charged as a whole, not for its edits.
    const rows = editRows(edits, surcharge > -0.001);
    if (surcharge > 0.001) rows.push([signed(surcharge), "", "the form is itself in the lexicon"]);
    for (const [name, value] of Object.entries(terms)) if (value) rows.push([signed(value), "", TERMS[name] ?? name]);
    return [
      `${word}: total ${formatDecimal(total)}, ${verdict(candidate, ranked, normaliser)}`,
      ...indented(table(rows, [0])),
    ];
  });
  return ranked.length > shown.length ? [...lines, `and ${ranked.length - shown.length} more, all dropped`] : lines;
}

/** Words of the lexicon that the rules reach, but that never became candidates. */
function missedLines(normaliser: Normaliser, word: string, candidates: Candidate[], casing: Casing): string[] {
  const { vocabulary, reach } = normaliser.proposer;
  const cutoff = cutoffFor(normaliser, casing);
  const limits = {
    cutoff: cutoff + EXTRA_CUTOFF,
    beam: cutoff + EXTRA_CUTOFF,
    results: candidates.length + 2 * MAX_MISSED,
  };
  const isModern = candidates.length === 1 && candidates[0].known && candidates[0].word === word;
  const rows = vocabulary.automata
    .flatMap((automaton) => reach(word, automaton, limits))
    .filter((found) => !candidates.some((candidate) => candidate.word === found.word))
    .sort((a, b) => a.cost - b.cost)
    .map(({ word: modern, cost, edits }) => {
      const isArchaic = modern.split(" ").some((part) => vocabulary.entries(part).length === 0);
      const tooCostly = cost > cutoff ? `over the cutoff (${cutoff})` : "outside the beam";
      const cause = isArchaic ? "listed as archaic" : isModern ? "the form is a modern word" : tooCostly;
      return [modern, `cost ${formatDecimal(cost)}`, describeEdits(edits), cause];
    });
  return table(rows.slice(0, MAX_MISSED));
}

/** The rules that fit a form, to show where it has no reading. */
function fittingRules(rules: Rule[], word: string): string[] {
  const fitting = editModel(editsOf(rules.filter(({ kind }) => kind === "optional")))(word).flat();
  return [...new Set(fitting.map(({ rule }) => source(rule)))];
}

function wordSteps(normaliser: Normaliser, word: string, casing: Casing): string[] {
  const { pack, proposer } = normaliser;
  const exception = pack.rules.exceptions.get(word);
  if (exception) return [`Exception at ${formatFileLine(exception.place)}. No rule is tried.`];
  if (word.length > MAX_WORD_LENGTH) return [`It has more than ${MAX_WORD_LENGTH} letters, so it is left as it is.`];
  if (!/\p{L}/u.test(word)) return ["It has no letter, so it is left as it is."];

  const isModern = proposer.vocabulary.entries(word).length > 0;
  const isArchaic = !isModern && pack.lexicon.entries(word).length > 0;
  const obligatory = obligatorySteps(pack.rules.rules, word);
  const candidates = proposer.candidates(word, casing);
  const exempt = isModern && candidates.length === 1;
  const unread = !rank(candidates, casing, pack.settings.ranking).some(({ kept, known }) => kept && known);
  const slips = likelySlips(normaliser, word, candidates, casing);
  return [
    "No exception.",
    isArchaic ? "In the lexicon, but listed as archaic." : isModern ? "In the lexicon." : "Not in the lexicon.",
    ...section(
      exempt ? "Obligatory rewrites, from which it is exempt:" : "Obligatory rewrites:",
      table(obligatory.rows),
    ),
    ...section("Candidates:", candidateLines(normaliser, candidates, casing)),
    ...section("Not considered:", missedLines(normaliser, word, candidates, casing)),
    ...section(
      "Rules that fit, but lead to no reading:",
      unread ? fittingRules(pack.rules.rules, obligatory.word) : [],
    ),
    ...section("Taken as a slip:", candidateLines(normaliser, slips, casing)),
  ];
}

function phraseSteps(normaliser: Normaliser, words: string[], casing: Casing): string[] {
  const parts = words.map((form) => ({ form, readings: normaliser.read(form, casing) }));
  const joins = normaliser.pack.rules.joins.flatMap((join) => {
    const spellings = parts.map(({ form, readings }) => [form, ...readings.map(({ modern }) => modern)]);
    const fits = join.parts.every((allowed, at) => spellings[at]?.some((word) => allowed?.has(word) ?? true));
    return fits && join.parts.length === words.length ? `${join.text}  (${formatFileLine(join.place)})` : [];
  });
  const joined = joinedReadings(normaliser, parts, casing).length > 0;
  return [
    ...words.flatMap((word) => section(`${word}:`, wordSteps(normaliser, word, casing))),
    ...(joins.length === 0 ? ["No join fits."] : section(joined ? "Joins:" : "Joins that make no known word:", joins)),
  ];
}

function wantedLines(normaliser: Normaliser, word: string, wanted: string, casing: Casing): string[] {
  const parts = wanted.split(" ");
  const lacking = parts.filter((part) => normaliser.proposer.vocabulary.entries(part).length === 0);
  const limits = { cutoff: Number.POSITIVE_INFINITY, beam: Number.POSITIVE_INFINITY, results: 8 };
  const reached = word.length > MAX_WORD_LENGTH ? [] : normaliser.proposer.reach(word, trieOf(parts), limits);
  const path = reached.find((found) => found.word === wanted);
  return [
    ...lacking.map((part) => `The lexicon lacks "${part}". Add it with "modern ${part}".`),
    path
      ? `The rules reach it at a cost of ${formatDecimal(path.cost)}; the cutoff is ${cutoffFor(normaliser, casing)}.`
      : "No rules lead there.",
    ...table(editRows(path?.edits ?? []), [0]),
  ];
}

function readingRow(reading: Reading): string[] {
  const lemmas = reading.lemmas.map((choices) => choices.join("|")).join(", ");
  const origin = reading.origin + (isUnconfirmed(reading) ? " (not in the lexicon)" : "");
  return [reading.modern, `[${lemmas}]`, `p ${formatDecimal(reading.p)}`, origin];
}

/** How a word comes by its readings, a line at a time; and how it would reach `wanted`, if that is given. */
export function explain(normaliser: Normaliser, printed: string, casing: Casing, wanted?: string): string[] {
  const word = plain(formOf(printed.trim()));
  const isWhole = normaliser.pack.rules.exceptions.has(word) || word.length > MAX_WORD_LENGTH;
  const words = isWhole ? [word] : wordsIn(word, normaliser.pack.settings);
  const target = plain(formOf(wanted?.trim() ?? ""));
  return [
    ...(word === printed ? [] : [`Read as "${word}".`]),
    ...(words.length > 1 ? phraseSteps(normaliser, words, casing) : wordSteps(normaliser, words[0] ?? word, casing)),
    ...section(`Towards "${target}":`, target ? wantedLines(normaliser, word, target, casing) : []),
    ...section("Readings:", table(readWhole(normaliser, word, casing).map(readingRow))),
  ];
}
