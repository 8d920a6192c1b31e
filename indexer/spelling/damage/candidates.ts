import { NO_STATE, type WordAutomaton, walk } from "../../lexicon/lexicon.js";
import { type Beam, beamSearch, MAX_LENGTH } from "./beam-search.js";
import { type Channel, type Confusion, Place } from "./channel.js";
import { type Dictionary, guidedLexicon, openDictionary, weightedTrie } from "./dictionaries.js";
import { type Move, type MoveLattice, Moves } from "./moves.js";
import { LOST_SPACE, MIN_RUN_TOGETHER, Segmenter } from "./segmenter.js";
import { UNKNOWN_NAMES, type Word, type WordModel } from "./word-model.js";

/** What an observed string may be a damaged copy of. */
export interface Candidate {
  /** More than one if words were run together. */
  words: Word[];
  confusions: Confusion[];
  /** Runs of neighbouring confusions, each as one: "rn" for "m" is learned from an "r" added and an "n" for "m". */
  merged: Confusion[];
  /** The channel's probability, and the probability of the words and their damage together. */
  likelihood: number;
  probability: number;
  /** The expected number of the sample's occurrences that it explains: in the pass under way, and in the last one. */
  mass: number;
  lastMass: number;
  /** Its confusions as strings, once they have been needed. */
  keys: string[] | undefined;
}

/** How hard to look. */
export interface Effort {
  /** Candidates that cost this much more than the best are dropped: no context could save them. */
  margin: number;
  /** The beams for the collection's words, for the lexicon's, and for any string. */
  known: Beam;
  lexicon: Beam;
  open?: Beam;
  /** The lexicon is searched only if a word of it could cost this much more than its commonest, and still count. */
  lexiconSlack: number;
}

const NARROW: Beam = { width: 8, size: 8 };

export const EFFORTS: Record<"full" | "brisk" | "quick", Effort> = {
  full: { margin: 7, known: { width: 13, size: 32 }, lexicon: { width: 11, size: 16 }, open: NARROW, lexiconSlack: 3 },
  brisk: { margin: 4, known: { width: 11, size: 12 }, lexicon: NARROW, lexiconSlack: 10 },
  quick: { margin: 3, known: NARROW, lexicon: NARROW, lexiconSlack: 8 },
};

const RESULTS = 6;
const OPEN_RESULTS = 4;
/** About the least that the letter model charges for a letter. */
const MIN_LETTER_COST = 1.5;
const MAX_HABITS_COST = 7;
/** A word is aimed at if the collection is thought to have it this often. */
const MIN_TARGET_COUNT = 0.3;
/** Only likely confusions can lead to a word that nothing vouches for. */
const OPEN_MOVE_COST = 8.5;
/** Errors come in bursts: each after a word's first is this many times as likely. */
const BURST = 1.5;

function candidateOf(words: Word[], confusions: Confusion[], merged: Confusion[] = []): Candidate {
  return { words, confusions, merged, likelihood: 0, probability: 0, mass: 0, lastMass: 0, keys: undefined };
}

/** Finds and scores candidates under one state of the channel and the word model. */
export class CandidateFinder {
  private readonly known: Dictionary;
  private readonly lostSpace: Move;
  private readonly segmenter: Segmenter;
  private readonly trie: WordAutomaton;
  private readonly lexicon: Dictionary;
  private readonly open: Dictionary;
  private readonly moves: Record<"known" | "lexicon" | "open" | "habits", Moves>;

  constructor(
    private readonly model: WordModel,
    private readonly channel: Channel,
    private readonly automaton: WordAutomaton,
    elision: boolean,
  ) {
    const costs = new Map<string, number>();
    for (const word of model.words.values()) {
      if (word.intact + word.damaged >= MIN_TARGET_COUNT && word.text.length <= MAX_LENGTH)
        costs.set(word.text, -Math.log(model.weight(word, false) / model.total));
    }
    const baseCost = -Math.log(model.concentration / model.total);
    this.known = weightedTrie(costs);
    this.trie = this.known.automaton as WordAutomaton;
    // A word that the collection lacks is seldom commoner than this today.
    const maxProbability = Math.min(0.01, 2 / model.total);
    this.lexicon = guidedLexicon(automaton, baseCost - Math.log(maxProbability), model.letters);
    this.open = openDictionary(baseCost - Math.log(Math.max(UNKNOWN_NAMES, model.unknownShare)), model.letters);
    this.lostSpace = { ...LOST_SPACE, output: " ", cost: channel.cost(LOST_SPACE), isDamage: true };
    this.segmenter = new Segmenter(model, channel, [this.trie, automaton], elision);
    this.moves = {
      known: new Moves(channel),
      lexicon: new Moves(channel, model.habits.common),
      habits: new Moves(channel, model.habits.common, 0),
      open: new Moves(channel, [], OPEN_MOVE_COST),
    };
  }

  /** The candidates for a string that could be likelier than `rival`, the probability of leaving it as it is. */
  find(
    observed: string,
    isCapitalised: boolean,
    rival: number,
    effort: Effort,
    isWhole: boolean,
    earlier: Candidate[],
  ): Candidate[] {
    if (observed.length > MAX_LENGTH) return [];
    const found = new Map<string, Candidate>();
    let best = rival;
    const limit = (): number => effort.margin - Math.log(best);
    const add = (candidate: Candidate | undefined): void => {
      if (!candidate) return;
      const key =
        candidate.words.length === 1 ? candidate.words[0].text : candidate.words.map(({ text }) => text).join(" ");
      const same = earlier.find(({ words }) => words.every((word, at) => word === candidate.words[at]));
      candidate.lastMass = same?.lastMass ?? 0;
      this.score(candidate, isCapitalised);
      if (candidate.probability <= (found.get(key)?.probability ?? 0)) return;
      found.set(key, candidate);
      best = Math.max(best, candidate.probability);
    };
    const search = (lattice: MoveLattice, dictionary: Dictionary, beam: Beam, results = RESULTS): void => {
      const mayBeSeveral = dictionary === this.known && isWhole && observed.length >= MIN_RUN_TOGETHER;
      for (const path of beamSearch(
        lattice,
        dictionary,
        beam,
        limit(),
        results,
        mayBeSeveral ? this.lostSpace : undefined,
      ))
        add(this.fromPath(path, dictionary === this.lexicon));
    };

    for (const candidate of earlier) add(candidate);
    const lattice = this.moves.known.latticeOf(observed);
    search(lattice, this.known, effort.known);
    if (isWhole)
      for (const { words, confusions } of this.segmenter.segment(observed, limit()))
        add(candidateOf(words, confusions));
    if (limit() > this.lexicon.startCost + effort.lexiconSlack)
      search(this.moves.lexicon.latticeOf(observed), this.lexicon, effort.lexicon);
    if (effort.open && limit() > this.open.startCost + observed.length * MIN_LETTER_COST)
      search(this.moves.open.latticeOf(observed), this.open, effort.open, OPEN_RESULTS);

    const least = best * Math.exp(-EFFORTS.full.margin);
    return [...found.values()]
      .filter(({ probability }) => probability >= least)
      .sort((a, b) => b.probability - a.probability)
      .slice(0, RESULTS);
  }

  /** Finds the modern word of an old spelling that the pack has not read, if the collection's habits lead to one. */
  readByHabits(word: Word): void {
    if (word.text.length > MAX_LENGTH) return;
    const [moves] = beamSearch(
      this.moves.habits.latticeOf(word.text),
      this.lexicon,
      NARROW,
      this.lexicon.startCost + MAX_HABITS_COST,
      1,
    );
    if (!moves) return;
    this.model.confirm(word, moves.map(({ output }) => output).join(""));
    word.isByRule = true;
  }

  /** The word that some tokens make without the gaps between them, if the collection or the lexicon has it. */
  closedUp(letters: string, gaps: string[], isCapitalised: boolean): Candidate {
    const confusions = gaps.map((seen) => ({ truth: "", seen, place: Place.Middle }));
    const candidate = candidateOf([this.model.get(letters)], confusions);
    this.score(candidate, isCapitalised);
    return candidate;
  }

  /** Whether `first` and `second` make a word of the collection, or perhaps of the lexicon. */
  areOneWord(first: string, second: string, triesLexicon: boolean): boolean {
    const ends = (automaton: WordAutomaton): boolean => {
      const state = walk(automaton, walk(automaton, automaton.start, first), second);
      return state !== NO_STATE && automaton.accepts(state);
    };
    return ends(this.trie) || (triesLexicon && ends(this.automaton));
  }

  score(candidate: Candidate, isCapitalised: boolean): void {
    const { model } = this;
    const { words, confusions, lastMass } = candidate;
    let cost = 0;
    for (const confusion of confusions) cost += this.channel.cost(confusion);
    candidate.likelihood = Math.exp(-cost) * BURST ** (confusions.length - 1);
    // A damaged first letter says little about the true one's case.
    const isCaseKnown = confusions[0].place !== Place.Start;
    const asPrinted = model.caseProbability(words[0], isCapitalised);
    let probability = candidate.likelihood * (isCaseKnown ? asPrinted : (1 + 2 * asPrinted) / 3);
    for (const [at, word] of words.entries())
      probability *= model.weight(word, isCapitalised && at === 0, lastMass) / model.total;
    candidate.probability = probability;
  }

  private fromPath(moves: Move[], isModern: boolean): Candidate | undefined {
    let [truth, output] = ["", ""];
    const confusions: Confusion[] = [];
    const merged: Confusion[] = [];
    for (const [at, move] of moves.entries()) {
      truth += move.truth;
      output += move.output;
      if (!move.isDamage) continue;
      confusions.push(move);
      const before = moves[at - 1];
      if (before?.isDamage) {
        const place = before.place === Place.Start ? Place.Start : move.place;
        merged.push({ truth: before.truth + move.truth, seen: before.seen + move.seen, place });
      }
    }
    if (confusions.length === 0 || !/^\p{L}[\p{L}\p{M}' ]*$/u.test(truth)) return undefined;
    if (truth.includes(" "))
      return candidateOf(
        truth.split(" ").map((text) => this.model.get(text)),
        confusions,
      );
    return candidateOf([this.model.get(truth, isModern ? output : undefined)], confusions, merged);
  }
}
