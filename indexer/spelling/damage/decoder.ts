import { formOf, plain, tidy } from "../../text/fold.js";
import { type Bigrams, BREAK } from "./bigrams.js";
import { type Candidate, type CandidateFinder, EFFORTS, type Effort } from "./candidates.js";
import { type Arc, forwardBackward, MAX_WIDTH } from "./forward-backward.js";
import { type Gap, gapOf } from "./gaps.js";
import { intactCount } from "./intact-count.js";
import { type Guess, LocalNoise } from "./local-noise.js";
import { isNumber, type Word, type WordModel } from "./word-model.js";

/** Some hundreds of tokens as printed, and what stands before each. `gaps` has one more, after the last token. */
export interface Passage {
  /** Tells it from every other passage. */
  start: number;
  tokens: string[];
  gaps: string[];
  /** Only for an entry of a word list, which is one token with no context: how often it occurs. */
  count?: number;
}

/** A string of the recognised text, with the candidates for it. */
export interface Observation {
  /** In lower case if it was all in capitals. */
  text: string;
  isCapitalised: boolean;
  /** Only for a single token: the word that it is if undamaged, and the probability of that. */
  word?: Word;
  probability: number;
  candidates: Candidate[];
  /** The share of its occurrences that are damaged, judged without context. */
  damagedShare: number;
  /** The finder that scored its candidates. */
  finder?: CandidateFinder;
}

export interface Hypothesis extends Arc {
  observation: Observation;
  /** Absent if the token is taken as it stands. */
  candidate?: Candidate;
  /** What the noise of its passage adds to its score. */
  adjustment: number;
  /** The ids of its first word and its last. */
  first: number;
  last: number;
}

/** The probability of an unusual sign beside an undamaged word. */
const SIGN_PROBABILITY = 3e-3;
const INNER_CAPITAL_PROBABILITY = 0.02;
const MAX_OBSERVATIONS = 200_000;
/** An arc this much less likely than its token's best is left out of the lattice. */
const MIN_ODDS = { usual: 1e-3, hurried: 1e-2 };

function observedText(printed: string): string {
  const text = plain(tidy(printed));
  const capitals = text.replace(/[^\p{Lu}]/gu, "").length;
  return capitals > 1 && capitals >= 0.7 * text.length ? text.toLowerCase() : text;
}

/** Finds the posterior probability of each way to read a passage: a noisy channel under a bigram language model. */
export class Decoder {
  readonly observations = new Map<string, Observation>();
  finder!: CandidateFinder;
  bigrams?: Bigrams;
  /** Whether an observation's candidates are sought again under a new finder, or only scored again. */
  searchesAgain = true;
  /** While the channel is first learned, only the tokens that no dictionary has are looked at. */
  isThorough = false;
  /** A large collection has most of its own words, so narrower searches lose little there. */
  isHurried = false;
  noise = new LocalNoise();

  constructor(
    private readonly model: WordModel,
    /** The share of the collection's words that stand in noisy documents. */
    private readonly noisyShare: number,
  ) {}

  /** The arcs that start at each token. `counted` has the word ids that the bigrams hold for this passage. */
  decode(passage: Passage, counted?: Int32Array): Hypothesis[][] {
    const gaps = passage.gaps.map(gapOf);
    const singles = passage.tokens.map((token) => this.observe(token));
    const leaving = singles.map((_, at) => this.arcsAt(singles, gaps, at));
    if (passage.count === undefined) this.weighByNoise(leaving);
    const { bigrams } = this;
    forwardBackward(leaving, (before, after) => {
      if (!bigrams) return 0;
      const at = after.start;
      const [ownFirst, ownSecond] = counted ? [counted[2 * at - 1], counted[2 * at]] : [-1, -1];
      if (!gaps[at].isBreak) return bigrams.association(before.last, after.first, ownFirst, ownSecond);
      const ownBreak = counted ? BREAK : -1;
      return (
        bigrams.association(before.last, BREAK, ownFirst, ownBreak) +
        bigrams.association(BREAK, after.first, ownBreak, ownSecond)
      );
    });
    return leaving;
  }

  observe(token: string): Observation {
    let observation = this.observations.get(token);
    if (observation?.finder === this.finder) return observation;
    observation ??= this.create(token, this.model.get(plain(formOf(token))));
    const word = observation.word as Word;
    const { model } = this;
    const { text, isCapitalised } = observation;
    if (word.seen === 0 && !word.modern) this.finder.readByHabits(word);
    const hasInnerCapital = /.\p{Lu}/u.test(text);
    const asPrinted = model.caseProbability(word, isCapitalised) * (hasInnerCapital ? INNER_CAPITAL_PROBABILITY : 1);
    const base = model.base(word, isCapitalised);
    const seen = Math.max(1, word.seen);
    // Recurring counts for less than it seems to, so the search must not be cut short by it.
    const rival = ((base + (word.modern ? 0.1 : 0.01) * (seen - 1)) * asPrinted) / model.total;
    if (!isNumber(word.text) && (this.isThorough || word.modern !== word.text))
      this.refresh(observation, rival, this.effort, true);

    // What the pack reads as the same word is old spelling, not damage, and a stray capital changes no word.
    const isSame = ({ words }: Candidate): boolean =>
      words.length === 1 &&
      (words[0].text === word.text || (word.isByRule === true && words[0].modern === word.modern));
    let [same, others] = [0, 0];
    for (const candidate of observation.candidates) {
      if (isSame(candidate)) same += candidate.probability;
      else others += candidate.probability;
    }
    if (word.isByRule) observation.candidates = observation.candidates.filter((candidate) => !isSame(candidate));
    const expected = (others * model.total) / asPrinted;
    const weight = base + (same * model.total) / asPrinted;
    const intact = intactCount(seen, expected * this.noisyShare, weight);
    const asItStands = Math.min(
      seen - 1 + weight,
      expected > 0 && intact < seen ? (expected * intact) / (seen - intact) : Infinity,
    );
    observation.probability = Math.max(1e-300, (asItStands * asPrinted) / model.total);
    observation.damagedShare = others / (others + observation.probability);
    observation.finder = this.finder;
    return observation;
  }

  private get effort(): Effort {
    return this.isHurried ? EFFORTS.brisk : EFFORTS.full;
  }

  private create(key: string, word?: Word): Observation {
    const text = observedText(key);
    const isCapitalised = /^\P{L}?\p{Lu}/u.test(key);
    const observation = {
      text,
      isCapitalised,
      word,
      probability: 0,
      candidates: [],
      damagedShare: 0,
      finder: undefined,
    };
    if (this.model.isGrowing || (word && word.seen > 1 && this.observations.size < MAX_OBSERVATIONS))
      this.observations.set(word ? key : `\t${key}`, observation);
    return observation;
  }

  private refresh(observation: Observation, rival: number, effort: Effort, isWhole: boolean): void {
    const { text, isCapitalised, candidates: before } = observation;
    if (observation.finder && !this.searchesAgain) {
      for (const candidate of before) this.finder.score(candidate, isCapitalised);
      return;
    }
    observation.candidates = this.finder.find(text, isCapitalised, rival, effort, isWhole, before);
  }

  /** An observation of several tokens, or of a token with a sign that clings to it. */
  private observeWider(text: string, rival: number, effort: Effort): Observation {
    const observation = this.observations.get(`\t${text}`) ?? this.create(text);
    if (observation.finder !== this.finder) this.refresh(observation, rival, effort, false);
    observation.finder = this.finder;
    return observation;
  }

  private arcsAt(singles: Observation[], gaps: Gap[], start: number): Hypothesis[] {
    const single = singles[start];
    const arcs: Hypothesis[] = [];
    const minOdds = this.isHurried ? MIN_ODDS.hurried : MIN_ODDS.usual;
    const add = (observation: Observation, end: number, factor: number, rival: number): void => {
      for (const candidate of observation.candidates) {
        const probability = candidate.probability * factor;
        if (probability > rival * minOdds) arcs.push(arcOf(observation, start, end, probability, candidate));
      }
    };
    const bestOf = ({ probability, candidates }: Observation): number =>
      Math.max(probability, candidates[0]?.probability ?? 0);
    arcs.push(arcOf(single, start, start + 1, single.probability));
    add(single, start + 1, 1, bestOf(single));

    const { leading } = gaps[start];
    const { trailing } = gaps[start + 1];
    for (const text of leading || trailing
      ? [leading && leading + single.text, trailing && single.text + trailing]
      : []) {
      if (!text || isNumber(single.text)) continue;
      const rival = bestOf(single) * SIGN_PROBABILITY;
      add(this.observeWider(text, rival, this.effort), start + 1, 1 / SIGN_PROBABILITY, bestOf(single));
    }

    let [text, letters, rival, gapProbability] = [single.text, (single.word as Word).text, bestOf(single), 1];
    let isDoubtful = isUnexplained(single);
    const insides: string[] = [];
    for (let end = start + 2; end <= Math.min(singles.length, start + MAX_WIDTH); end++) {
      const [gap, next] = [gaps[end - 1], singles[end - 1]];
      if (gap.inside === undefined || letters.endsWith("'")) break;
      const nextLetters = (next.word as Word).text;
      text += gap.inside + next.text;
      insides.push(gap.inside);
      rival *= bestOf(next);
      gapProbability *= gap.probability;
      isDoubtful ||= isUnexplained(next);
      const isSuspect = gap.isSuspect && (end === start + 2 || gaps[start + 1].isSuspect);
      if (
        isSuspect ||
        (end === start + 2 && this.isThorough && (this.isHurried ? isLost(single) && isLost(next) : isDoubtful))
      ) {
        if (!/\p{L}/u.test(text)) break;
        add(
          this.observeWider(text, rival * gapProbability, isSuspect && !this.isHurried ? EFFORTS.full : EFFORTS.quick),
          end,
          1 / gapProbability,
          rival,
        );
      } else if (
        (end === start + 2 || isDoubtful) &&
        this.finder.areOneWord(letters, nextLetters, isDoubtful || !this.isHurried)
      ) {
        const observation = this.observations.get(`\t${text}`) ?? this.create(text);
        if (observation.candidates.length === 0)
          observation.candidates = [this.finder.closedUp(letters + nextLetters, [...insides], single.isCapitalised)];
        else if (observation.finder !== this.finder)
          for (const candidate of observation.candidates) this.finder.score(candidate, single.isCapitalised);
        observation.finder = this.finder;
        add(observation, end, 1 / gapProbability, rival);
      }
      letters += nextLetters;
    }
    return arcs;
  }

  private weighByNoise(leaving: Hypothesis[][]): void {
    const guesses = leaving.map(([{ observation }]): Guess | undefined => {
      const { word, candidates, probability } = observation;
      if (word?.modern === word?.text || candidates.length === 0) return undefined;
      return [
        candidates[0],
        candidates[0].probability / candidates.reduce((sum, own) => sum + own.probability, probability),
      ];
    });
    this.noise.advance(
      leaving.length,
      guesses.filter((guess) => guess !== undefined),
    );
    for (const [at, arcs] of leaving.entries()) {
      for (const arc of arcs) {
        if (arc.candidate) arc.adjustment = this.noise.adjustment(arc.candidate, guesses[at]);
        arc.score += arc.adjustment;
      }
    }
  }
}

/** Whether a token may well be a piece of a word: no dictionary has it, and it seldom recurs. */
function isUnexplained({ word, damagedShare }: Observation): boolean {
  const { modern, intact, text } = word as Word;
  return damagedShare > 0.5 || (modern !== text && intact < 2);
}

/** Whether a token is neither a word nor likely to be a damaged one. */
function isLost({ word, damagedShare }: Observation): boolean {
  return damagedShare < 0.9 && word?.modern === undefined;
}

function arcOf(
  observation: Observation,
  start: number,
  end: number,
  probability: number,
  candidate?: Candidate,
): Hypothesis {
  const words = candidate?.words;
  const first = (words ? words[0] : (observation.word as Word)).id;
  const last = words ? words[words.length - 1].id : first;
  return {
    start,
    end,
    score: Math.log(probability),
    forward: 0,
    backward: 0,
    posterior: 0,
    adjustment: 0,
    observation,
    candidate,
    first,
    last,
  };
}
