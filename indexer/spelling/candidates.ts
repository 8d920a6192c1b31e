import type { WordAutomaton } from "../lexicon/lexicon.js";
import type { Casing } from "../text/reading.js";
import { describeEnding } from "./clitics.js";
import type { Edit } from "./edit.js";
import {
  applyAll,
  cascade,
  type EditModel,
  editModel,
  editsOf,
  illegibleLetterEdits,
  oneLetterEdits,
  unionOfModels,
} from "./edits.js";
import type { Pack } from "./pack.js";
import type { Rule } from "./rules/types.js";
import { type SearchLimits, type SearchMatch, search } from "./search.js";
import { type Vocabulary, vocabularyOf } from "./vocabulary.js";

/** A possible modern form, with all that the ranker weighs. */
export interface Candidate extends SearchMatch {
  /** The vocabulary holds each of its words. */
  known: boolean;
  /** It is known only as a name. */
  name: boolean;
  boundaries: number;
  /** Per million words. For several words, the product of their probabilities. */
  frequency: number;
}

/** The candidate generator: a pack's rules, compiled. It takes plain forms. */
export interface Proposer {
  vocabulary: Vocabulary;
  /** The known words that the rules reach and, unless the form is itself one, a guess that may be unknown. */
  candidates(word: string, casing: Casing): Candidate[];
  /** Known words that are reached only by taking some letters for a slip, at no more than `cutoff`. */
  slips(word: string, cutoff?: number): Candidate[];
  /**
   * Single known words within reach of the rules, even from a modern word or a name. With `anyLetter`, one letter may
   * also be dropped, added, changed or swapped without a rule.
   */
  neighbours(word: string, anyLetter: boolean): Candidate[];
  /** The words of any automaton that the rules reach. */
  reach(word: string, automaton: WordAutomaton, limits: SearchLimits): SearchMatch[];
}

const MAX_CANDIDATES = 24;
const MAX_WORDS = 4;
/** Per million words. */
const RARE_WORD_FREQUENCY = 1;
const NEIGHBOUR_LIMITS = {
  byRules: { cutoff: 4.6, beam: 4.6, results: 8 },
  anyLetter: { cutoff: 6.5, beam: 6.5, results: 8 },
};
/** More than half the cutoff, so that only one letter is changed without a rule. */
const ANY_LETTER_COST = 4.5;

const totalCost = (edits: Edit[]): number => edits.reduce((sum, { cost }) => sum + cost, 0);

function describe(found: SearchMatch, vocabulary: Vocabulary): Candidate {
  const words = found.word.split(" ");
  const analyses = words.map(vocabulary.entries);
  const known = analyses.every((entries) => entries.length > 0);
  return {
    word: found.word,
    cost: found.cost,
    edits: found.edits,
    known,
    name: known && analyses.some((entries) => entries.every(({ name }) => name)),
    boundaries: analyses.reduce((sum, entries) => sum + (entries[0]?.boundaries ?? 0), 0),
    frequency: known ? words.map(vocabulary.frequency).reduce((a, b) => (a * b) / 1e6) : 0,
  };
}

export function proposerOf(pack: Pack): Proposer {
  const { ranking, alphabet } = pack.settings;
  const vocabulary = vocabularyOf(pack.lexicon, pack.rules);
  const ofKind = (kind: Rule["kind"]): Rule[] => pack.rules.rules.filter((rule) => rule.kind === kind);
  const rewrite = cascade(ofKind("obligatory"));
  const optional = [...editsOf(ofKind("optional")), ...illegibleLetterEdits(alphabet)];
  const rulesModel = editModel(optional);
  const slipEdits = editsOf(ofKind("slip"));
  const slipsModel = unionOfModels(rulesModel, editModel(slipEdits));
  const anyLetterModel = unionOfModels(rulesModel, oneLetterEdits(alphabet, ANY_LETTER_COST));
  const sureModel = editModel(optional.filter(({ rule }) => rule?.sure));

  const isKnown = (result: string): boolean => {
    const words = result.split(" ");
    return words.length <= MAX_WORDS && words.every((word) => vocabulary.entries(word).length > 0);
  };

  const find = (word: string, model: EditModel, automata: WordAutomaton[], limits: SearchLimits, allows = isKnown) => {
    const { word: rewritten, edits } = rewrite(word);
    const lattice = model(rewritten);
    const found = automata
      .flatMap((automaton) => search(rewritten, lattice, automaton, limits, allows))
      .map((result) => ({
        word: result.word,
        cost: result.cost + totalCost(edits),
        edits: [...edits, ...result.edits],
      }))
      .sort((a, b) => a.cost - b.cost);
    return found.filter((result, at) => found.findIndex((other) => other.word === result.word) === at);
  };

  const knownWords = (
    word: string,
    model: EditModel,
    cutoff: number,
    requires?: SearchLimits["requires"],
  ): Candidate[] =>
    find(word, model, vocabulary.automata, {
      cutoff,
      beam: ranking.beam,
      results: MAX_CANDIDATES,
      compoundCost: ranking.compoundCost,
      requires,
    }).map((found) => describe(found, vocabulary));

  /** What a form's `word` entry or the rules make of it. A modern host may be an old spelling too. */
  const hostReadings = (host: string, cutoff: number): SearchMatch[] => {
    const written = pack.rules.exceptions.get(host)?.readings;
    if (written) {
      const total = written.reduce((sum, { weight }) => sum + weight, 0);
      return written.map(({ modern, weight }) => ({
        word: modern,
        cost: Math.log(total / weight),
        edits: modern === host ? [] : [{ old: host, modern, cost: Math.log(total / weight) }],
      }));
    }
    return knownWords(host, rulesModel, cutoff);
  };

  /** Reads the host as a word by itself, so that the rules for a word's end apply to it. */
  const withClitics = (word: string, cutoff: number): Candidate[] => {
    const { clitics, listed } = vocabulary;
    return clitics.splits(word).flatMap((split) => {
      const { cost } = split.clitic;
      const edit = { old: split.old, modern: describeEnding(split), cost };
      return (cost > cutoff ? [] : hostReadings(split.word, cutoff - cost)).flatMap((host) => {
        const joined = clitics.asHost(listed(host.word), split).length > 0 && clitics.join(host.word, split);
        if (!joined) return [];
        const found = describe({ word: joined, cost: host.cost + cost, edits: [...host.edits, edit] }, vocabulary);
        return found.known ? [found] : [];
      });
    });
  };

  const wordsOrClitics = (word: string, cutoff: number): Candidate[] => {
    const whole = knownWords(word, rulesModel, cutoff);
    if (pack.rules.clitics.length === 0) return whole;
    const cheapest = Math.min(...whole.map(({ cost }) => cost));
    const all = [...whole, ...withClitics(word, Math.min(cutoff, cheapest + ranking.beam))].sort(
      (a, b) => a.cost - b.cost,
    );
    return all.filter((found, at) => all.findIndex((other) => other.word === found.word) === at);
  };

  /** The fallback for a word that the lexicon lacks: only obligatory and `sure` rules apply, at no cost. */
  const guess = (word: string): Candidate => {
    const first = rewrite(word);
    const second = applyAll(sureModel, first.word);
    const guessed = second.word.trim().replace(/ +/g, " ") || word;
    return describe({ word: guessed, cost: 0, edits: [...first.edits, ...second.edits] }, vocabulary);
  };

  const candidates = (word: string, casing: Casing): Candidate[] => {
    const cutoff = casing === "name" ? ranking.nameCutoff : ranking.cutoff;
    const itself = describe({ word, cost: 0, edits: [] }, vocabulary);
    // A form that can be parted into host and clitic may still be the old spelling of another word.
    if (!itself.known || (!word.includes(" ") && vocabulary.listed(word).length === 0)) {
      const reached = wordsOrClitics(word, cutoff);
      const guessed = guess(word);
      if (itself.known && guessed.word === word && reached.length > 0) return reached;
      return reached.some((other) => other.word === guessed.word) ? reached : [...reached, guessed];
    }
    // A name or a chance compound in the dictionary does not make an old spelling modern.
    const isChanceCompound = itself.boundaries > 0 && itself.frequency < ranking.compoundFrequency;
    const isWeakEntry = isChanceCompound || (itself.name && casing !== "name");
    const surcharge = isWeakEntry ? Math.min(ranking.modernWordCost, ranking.compoundCost) : ranking.modernWordCost;
    if (surcharge > ranking.cutoff) return [itself];
    // Large dictionaries keep old spellings, as words that nobody uses.
    const rareCutoff = itself.frequency < RARE_WORD_FREQUENCY ? ranking.rareCutoff : 0;
    const limit = isWeakEntry ? cutoff : Math.min(cutoff, Math.max(ranking.modernCutoff, rareCutoff));
    const others = wordsOrClitics(word, limit).filter((other) => other.word !== word);
    // The ranker charges a compound for its boundaries; a surcharge on simpler rivals would cancel that.
    const surchargeOf = (other: Candidate): number => (other.boundaries < itself.boundaries ? 0 : surcharge);
    for (const other of others) other.cost += surchargeOf(other);
    return [itself, ...others];
  };

  const slips = (word: string, cutoff = ranking.cutoff): Candidate[] => {
    const possible = slipEdits.some(({ old, cost }) => cost <= cutoff && word.includes(old));
    return possible ? knownWords(word, slipsModel, cutoff, ({ rule }) => rule?.kind === "slip") : [];
  };

  const neighbours = (word: string, anyLetter: boolean): Candidate[] =>
    find(word, anyLetter ? anyLetterModel : rulesModel, vocabulary.automata, {
      ...NEIGHBOUR_LIMITS[anyLetter ? "anyLetter" : "byRules"],
      compoundCost: ranking.compoundCost,
    })
      .filter((found) => found.word !== word && !found.word.includes(" "))
      .map((found) => describe(found, vocabulary));

  return {
    vocabulary,
    neighbours,
    candidates,
    slips,
    reach: (word, automaton, limits) => find(word, rulesModel, [automaton], limits, () => true),
  };
}
