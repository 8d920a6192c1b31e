import { NO_STATE } from "../../lexicon/lexicon.js";
import { type Bigrams, BREAK, UNKNOWN } from "./bigrams.js";
import { type Candidate, EFFORTS } from "./candidates.js";
import { forwardBackward, MAX_WIDTH } from "./forward-backward.js";
import { type Gap, gapOf } from "./gaps.js";
import { LocalNoise } from "./local-noise.js";
import type { Hypothesis, Observation, Observations, Token } from "./observations.js";
import { isNumber } from "./word-model.js";

/** Some hundreds of tokens as printed, and what stands before each. `gaps` has one more, after the last token. */
export interface Passage {
  /** Tells it from every other passage. */
  start: number;
  tokens: string[];
  gaps: string[];
  /** Only for an entry of a word list, which is one token with no context: how often it occurs. */
  count?: number;
}

/** The probability of an unusual sign beside an undamaged word. */
const SIGN_PROBABILITY = 3e-3;
/** An arc this much less likely than its token's best is left out of the lattice. */
const MIN_ODDS = { usual: 1e-3, hurried: 1e-2 };
const APOSTROPHE = 39;

function arcOf(token: Token, width: number, probability: number, candidate?: Candidate, alone = 0): Hypothesis {
  const words = candidate?.words;
  const first = (words ? words[0] : token.word).id;
  const last = words ? words[words.length - 1].id : first;
  return { width, score: Math.log(probability), posterior: 1, token, candidate, alone, adjustment: 0, first, last };
}

/** Finds the posterior probability of each way to read a passage: a noisy channel under a bigram language model. */
export class Decoder {
  bigrams?: Bigrams;
  noise = new LocalNoise();
  /** The arcs of the token in hand, once it has more than one. */
  private arcs: Hypothesis[] | undefined;

  constructor(
    private readonly observations: Observations,
    /** A large collection has most of its own words, so narrower searches lose little there. */
    private readonly isHurried: boolean,
  ) {}

  /**
   * The arcs that start at each token, the one that takes it as it stands first. `counted` has the word ids that the
   * bigrams hold for this passage.
   */
  decode(passage: Passage, counted?: Int32Array): Hypothesis[][] {
    const gaps = passage.gaps.map(gapOf);
    const tokens = passage.tokens.map((printed) => this.observations.token(printed));
    const leaving: Hypothesis[][] = [];
    for (let at = 0, spanned = 0; at < tokens.length; at++) {
      const token = tokens[at];
      this.arcs = at < spanned ? [arcOf(token, 1, token.probability)] : undefined;
      this.addCandidates(token, token, 1, 1, token.best);
      if (gaps[at].leading) this.addSigned(token, gaps[at].leading + token.text);
      if (gaps[at + 1].trailing) this.addSigned(token, token.text + gaps[at + 1].trailing);
      this.addSplits(tokens, gaps, at);
      const { arcs } = this;
      if (arcs) spanned = Math.max(spanned, at + arcs[arcs.length - 1].width);
      else token.undoubted ??= [arcOf(token, 1, token.probability)];
      leaving.push(arcs ?? (token.undoubted as Hypothesis[]));
    }
    if (passage.count === undefined) this.weighByNoise(tokens, leaving);

    const { bigrams } = this;
    forwardBackward(leaving, (before, after, at) => {
      if (!bigrams) return 0;
      const ownFirst = counted ? counted[2 * at - 1] : UNKNOWN;
      const ownSecond = counted ? counted[2 * at] : UNKNOWN;
      if (!gaps[at].isBreak) return bigrams.association(before.last, after.first, ownFirst, ownSecond);
      const ownBreak = counted ? BREAK : UNKNOWN;
      return (
        bigrams.association(before.last, BREAK, ownFirst, ownBreak) +
        bigrams.association(BREAK, after.first, ownBreak, ownSecond)
      );
    });
    return leaving;
  }

  /** `factor` scales the candidates' probabilities, and `rival` is that of the best other way to read their tokens. */
  private addCandidates(token: Token, observation: Observation, width: number, factor: number, rival: number): void {
    const { candidates } = observation;
    const least = (rival * (this.isHurried ? MIN_ODDS.hurried : MIN_ODDS.usual)) / factor;
    for (let i = 0; i < candidates.length && candidates[i].probability > least; i++) {
      const { probability } = candidates[i];
      const total = observation === token ? token.total : candidates.reduce((sum, own) => sum + own.probability, 0);
      this.arcs ??= [arcOf(token, 1, token.probability)];
      this.arcs.push(arcOf(token, width, probability * factor, candidates[i], probability / total));
    }
  }

  /** Takes the sign that clings to a token for a misread letter. */
  private addSigned(token: Token, text: string): void {
    if (isNumber(token.text)) return;
    const observation = this.observations.wider(text, token.best * SIGN_PROBABILITY, this.observations.effort);
    this.addCandidates(token, observation, 1, 1 / SIGN_PROBABILITY, token.best);
  }

  /** Takes a token and the next one or two for the pieces of a word. */
  private addSplits(tokens: Token[], gaps: Gap[], start: number): void {
    const { observations, isHurried } = this;
    const { finder } = observations;
    const token = tokens[start];
    let { node, best: rival, isUnexplained: isDoubtful } = token;
    let gapProbability = 1;
    for (let last = start + 1; last < tokens.length && last < start + MAX_WIDTH; last++) {
      const gap = gaps[last];
      const next = tokens[last];
      const before = tokens[last - 1].word.text;
      if (gap.inside === undefined || before.charCodeAt(before.length - 1) === APOSTROPHE) break;
      const isPair = last === start + 1;
      node = finder.trie.walk(node, next.word.text);
      rival *= next.best;
      gapProbability *= gap.probability;
      isDoubtful ||= next.isUnexplained;
      const isSuspect = gap.isSuspect && gaps[start + 1].isSuspect;
      let observation: Observation | undefined;
      if (isSuspect || (isPair && observations.isThorough && (isHurried ? token.isLost && next.isLost : isDoubtful))) {
        const text = textOf(tokens, gaps, start, last);
        if (!/\p{L}/u.test(text)) break;
        const effort = isSuspect && !isHurried ? EFFORTS.full : EFFORTS.quick;
        observation = observations.wider(text, rival * gapProbability, effort);
      } else if (isPair || isDoubtful) {
        const middle = isPair ? "" : before;
        const isKnown = node !== NO_STATE && finder.trie.wordCost(node) < Infinity;
        if (!isKnown && !((isDoubtful || !isHurried) && finder.areOneWord(token.word.text, middle, next.word.text)))
          continue;
        const insides = gaps.slice(start + 1, last + 1).map(({ inside }) => inside as string);
        const letters = token.word.text + middle + next.word.text;
        observation = observations.closedUp(textOf(tokens, gaps, start, last), letters, insides);
      }
      if (observation) this.addCandidates(token, observation, last + 1 - start, 1 / gapProbability, rival);
    }
  }

  private weighByNoise(tokens: Token[], leaving: Hypothesis[][]): void {
    this.noise.advance(tokens);
    for (const arcs of leaving) {
      for (let i = 1; i < arcs.length; i++) {
        const arc = arcs[i];
        arc.adjustment = this.noise.adjustment(arc.candidate as Candidate, arc.token);
        arc.score += arc.adjustment;
      }
    }
  }
}

function textOf(tokens: Token[], gaps: Gap[], start: number, last: number): string {
  let { text } = tokens[start];
  for (let at = start + 1; at <= last; at++) text += gaps[at].inside + tokens[at].text;
  return text;
}
