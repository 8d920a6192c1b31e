import { NO_STATE, type WordAutomaton, walk } from "../../lexicon/lexicon.js";
import { type Beam, beamSearch, MAX_LENGTH } from "./beam-search.js";
import type { Channel, Misreading } from "./channel.js";
import { type Confusion, confusionOf, LOST_SPACE, Place } from "./confusion.js";
import { type Dictionary, guidedLexicon, openDictionary, weightedWords } from "./dictionaries.js";
import { type Move, Moves, moveOf } from "./moves.js";
import { MIN_RUN_TOGETHER, Segmenter } from "./segmenter.js";
import type { WeightedTrie } from "./weighted-trie.js";
import { UNKNOWN_NAMES, type Word, type WordModel } from "./word-model.js";

/** What an observed string may be a damaged copy of. */
export interface Candidate {
  /** More than one if words were run together, and then `text` has spaces between them. */
  words: Word[];
  text: string;
  confusions: Confusion[];
  /** Runs of neighbouring confusions, each as one: "rn" for "m" is learned from an "r" added and an "n" for "m". */
  merged: Misreading[] | undefined;
  /** What the channel charges, and the probability of the words and their damage together. */
  cost: number;
  probability: number;
  /** The expected number of the sample's occurrences that it explains: in the pass under way, and in the last one. */
  mass: number;
  lastMass: number;
}

/** How hard to look. */
export interface Effort {
  /** Candidates that cost this much more than the best are dropped: no context could save them. */
  margin: number;
  /** The beams for the collection's words, for the lexicon's, and for any string. */
  known: Beam;
  lexicon?: Beam;
  open?: Beam;
  /** The lexicon is searched only if a word of it could cost this much more than its commonest, and still count. */
  lexiconSlack: number;
}

const RESULTS = 6;
const beam = (width: number, size: number, spread = width, results = RESULTS): Beam => ({
  width,
  size,
  results,
  spread,
});

export const EFFORTS: Record<"full" | "brisk" | "quick", Effort> = {
  full: { margin: 7, known: beam(13, 24), lexicon: beam(11, 16), open: beam(8, 8, 8, 4), lexiconSlack: 3 },
  brisk: { margin: 4, known: beam(11, 8, 5), lexicon: beam(8, 8, 5), lexiconSlack: 10 },
  quick: { margin: 3, known: beam(8, 6, 4), lexiconSlack: 0 },
};

/** About the least that the letter model charges for a letter. */
const MIN_LETTER_COST = 1.5;
/** Only likely confusions can lead to a word that nothing vouches for. */
const OPEN_MOVE_COST = 8.5;
/** Errors come in bursts: each after a word's first costs this much less. */
const BURST = Math.log(1.5);
const WORDS = /^\p{L}[\p{L}\p{M}' ]*$/u;

function candidateOf(words: Word[], confusions: Confusion[], merged?: Misreading[]): Candidate {
  const text = words.length === 1 ? words[0].text : words.map(({ text }) => text).join(" ");
  // An array that has grown by `push` keeps room for 17 items, and a copy does not.
  return { words, text, confusions: confusions.slice(), merged, cost: 0, probability: 0, mass: 0, lastMass: 0 };
}

/** Finds and scores candidates under one state of the channel and the word model. `trie` has the collection's words. */
export class CandidateFinder {
  private readonly lostSpace: Move;
  private readonly segmenter: Segmenter;
  private readonly known: Dictionary;
  private readonly lexicon: Dictionary;
  private readonly open: Dictionary;
  private readonly moves: Record<"known" | "lexicon" | "open", Moves>;

  constructor(
    private readonly model: WordModel,
    readonly channel: Channel,
    readonly trie: WeightedTrie,
    private readonly automaton: WordAutomaton,
    elision: boolean,
  ) {
    const baseCost = -Math.log(model.concentration / model.total);
    this.known = weightedWords(trie);
    // A word that the collection lacks is seldom commoner than this today.
    const maxProbability = Math.min(0.01, 2 / model.total);
    this.lexicon = guidedLexicon(automaton, baseCost - Math.log(maxProbability), model.letters);
    this.open = openDictionary(baseCost - Math.log(Math.max(UNKNOWN_NAMES, model.unknownShare)), model.letters);
    this.lostSpace = moveOf(" ", " ", channel.cost(LOST_SPACE), LOST_SPACE);
    this.segmenter = new Segmenter(model, channel, trie, automaton, this.lexicon.startCost, elision);
    this.moves = {
      known: new Moves(channel),
      lexicon: new Moves(channel, model.habits.common),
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
    const found: Candidate[] = [];
    let best = rival;
    const limit = (): number => effort.margin - Math.log(best);
    const add = (candidate: Candidate | undefined): void => {
      if (!candidate) return;
      for (const { text, lastMass } of earlier) if (text === candidate.text) candidate.lastMass = lastMass;
      this.score(candidate, isCapitalised);
      let place = 0;
      while (place < found.length && found[place].text !== candidate.text) place++;
      if (candidate.probability > (place < found.length ? found[place].probability : 0)) found[place] = candidate;
      best = Math.max(best, candidate.probability);
    };
    const search = (moves: Moves, dictionary: Dictionary, beam: Beam): void => {
      const lostSpace = isWhole && observed.length >= MIN_RUN_TOGETHER ? this.lostSpace : undefined;
      for (const path of beamSearch(moves.latticeOf(observed), dictionary, beam, limit(), lostSpace))
        add(this.fromPath(path, dictionary === this.lexicon));
    };

    for (const candidate of earlier) add(candidate);
    search(this.moves.known, this.known, effort.known);
    if (isWhole)
      for (const { words, confusions } of this.segmenter.segment(observed, limit()))
        add(candidateOf(words, confusions));
    if (effort.lexicon && limit() > this.lexicon.startCost + effort.lexiconSlack)
      search(this.moves.lexicon, this.lexicon, effort.lexicon);
    if (effort.open && limit() > this.open.startCost + observed.length * MIN_LETTER_COST)
      search(this.moves.open, this.open, effort.open);

    const least = best * Math.exp(-EFFORTS.full.margin);
    return found
      .filter(({ probability }) => probability >= least)
      .sort((a, b) => b.probability - a.probability)
      .slice(0, RESULTS);
  }

  /** The word that some tokens make without the gaps between them. It is not yet scored. */
  closedUp(letters: string, gaps: string[]): Candidate {
    const confusions = gaps.map((seen) => confusionOf("", seen, Place.Middle));
    return candidateOf([this.model.get(letters)], confusions);
  }

  /** Whether these words make one word of the lexicon. */
  areOneWord(first: string, second: string, third: string): boolean {
    const { automaton } = this;
    const state = walk(automaton, walk(automaton, walk(automaton, automaton.start, first), second), third);
    return state !== NO_STATE && automaton.accepts(state);
  }

  score(candidate: Candidate, isCapitalised: boolean): void {
    const { model } = this;
    const { words, confusions, lastMass } = candidate;
    let cost = BURST;
    for (const confusion of confusions) cost += this.channel.cost(confusion) - BURST;
    candidate.cost = cost;
    // A damaged first letter says little about the true one's case.
    const isCaseKnown = confusions[0].place !== Place.Start;
    const asPrinted = model.caseProbability(words[0], isCapitalised);
    let probability = Math.exp(-cost) * (isCaseKnown ? asPrinted : (1 + 2 * asPrinted) / 3);
    for (let at = 0; at < words.length; at++)
      probability *= model.weight(words[at], isCapitalised && at === 0, lastMass) / model.total;
    candidate.probability = probability;
  }

  private fromPath(moves: Move[], isModern: boolean): Candidate | undefined {
    let truth = "";
    const confusions: Confusion[] = [];
    let merged: Misreading[] | undefined;
    let before: Confusion | undefined;
    for (const { truth: letters, confusion } of moves) {
      truth += letters;
      if (confusion) confusions.push(confusion);
      if (confusion && before && this.model.isGrowing) {
        const place = before.place === Place.Start ? Place.Start : confusion.place;
        merged ??= [];
        merged.push({ truth: before.truth + confusion.truth, seen: before.seen + confusion.seen, place });
      }
      before = confusion;
    }
    if (!WORDS.test(truth)) return undefined;
    if (truth.includes(" "))
      return candidateOf(
        truth.split(" ").map((text) => this.model.get(text)),
        confusions,
      );
    const modern = isModern ? moves.map(({ output }) => output).join("") : undefined;
    return candidateOf([this.model.get(truth, modern)], confusions, merged);
  }
}
