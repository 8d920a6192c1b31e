import { formOf, plain, tidy } from "../../text/fold.js";
import { type Candidate, type CandidateFinder, EFFORTS, type Effort } from "./candidates.js";
import type { Arc } from "./forward-backward.js";
import { intactCount } from "./intact-count.js";
import { ROOT } from "./weighted-trie.js";
import { isNumber, type Word, type WordModel } from "./word-model.js";

/** A string of the recognised text, with the candidates for it. */
export interface Observation {
  /** In lower case if it was all in capitals. */
  text: string;
  isCapitalised: boolean;
  candidates: Candidate[];
  /** The finder that scored its candidates. */
  finder: CandidateFinder | undefined;
}

/** The observation of one token, with all that can be said of it without context. */
export interface Token extends Observation {
  /** The word that it is if undamaged, and that word's node in the finder's trie. */
  word: Word;
  node: number;
  /** The probability of that word, of the likeliest way to read it, and of all ways together. */
  probability: number;
  best: number;
  total: number;
  /** The share of its occurrences that are damaged. */
  damagedShare: number;
  /** It may well be a piece of a word: no dictionary has it, and it seldom recurs. */
  isUnexplained: boolean;
  /** It is neither a word nor likely to be a damaged one. */
  isLost: boolean;
  /** The arcs of all its occurrences that are in no doubt. */
  undoubted: Hypothesis[] | undefined;
}

export interface Hypothesis extends Arc {
  /** The first token that it covers. */
  token: Token;
  /** Absent if the token is taken as it stands. */
  candidate: Candidate | undefined;
  /** The candidate's probability without context. */
  alone: number;
  /** What the noise of its passage adds to its score. */
  adjustment: number;
  /** The ids of its first word and its last. */
  first: number;
  last: number;
}

const INNER_CAPITAL_PROBABILITY = 0.02;
const INNER_CAPITAL = /.\p{Lu}/u;
const MAX_KEPT_TOKENS = 150_000;

function observationOf(printed: string): Observation {
  const text = plain(tidy(printed));
  const capitals = INNER_CAPITAL.test(text) ? text.replace(/[^\p{Lu}]/gu, "").length : 0;
  return {
    text: capitals > 1 && capitals >= 0.7 * text.length ? text.toLowerCase() : text,
    isCapitalised: /^\P{L}?\p{Lu}/u.test(printed),
    candidates: [],
    finder: undefined,
  };
}

/**
 * Finds the candidates for each distinct string once. While the model grows, all are kept, to be learned from. After
 * that, only tokens that recur are kept, and no answer depends on what was asked before.
 */
export class Observations {
  finder!: CandidateFinder;
  /** Whether an observation's candidates are sought again under a new finder, or only scored again. */
  searchesAgain = true;
  /** While the channel is first learned, only the tokens that no dictionary has are looked at. */
  isThorough = false;
  effort: Effort = EFFORTS.full;
  private readonly tokens = new Map<string, Token>();
  private readonly searched = new Map<string, Observation>();
  private readonly closed = new Map<string, Observation>();

  constructor(
    private readonly model: WordModel,
    /** The share of the collection's words that stand in noisy documents. */
    private readonly noisyShare: number,
  ) {}

  all(): (Observation & Partial<Token>)[] {
    return [...this.tokens.values(), ...this.searched.values(), ...this.closed.values()];
  }

  token(printed: string): Token {
    const token = this.tokens.get(printed) ?? this.create(printed);
    if (token.finder !== this.finder) this.judge(token);
    return token;
  }

  /** Several tokens, or a token with a sign that clings to it. */
  wider(text: string, rival: number, effort: Effort): Observation {
    const observation = this.kept(this.searched, text);
    if (observation.finder !== this.finder) this.refresh(observation, rival, effort, false);
    return observation;
  }

  /** Several tokens whose `letters` are a word without the `gaps` between them. */
  closedUp(text: string, letters: string, gaps: string[]): Observation {
    const observation = this.kept(this.closed, text);
    if (!observation.finder) observation.candidates = [this.finder.closedUp(letters, gaps)];
    if (observation.finder !== this.finder) this.finder.score(observation.candidates[0], observation.isCapitalised);
    observation.finder = this.finder;
    return observation;
  }

  private kept(known: Map<string, Observation>, text: string): Observation {
    let observation = known.get(text);
    if (observation) return observation;
    observation = observationOf(text);
    if (this.model.isGrowing) known.set(text, observation);
    return observation;
  }

  private create(printed: string): Token {
    const { text, isCapitalised, candidates } = observationOf(printed);
    const word = this.model.attested(plain(formOf(printed)));
    const token: Token = {
      text,
      isCapitalised,
      candidates,
      finder: undefined,
      word,
      node: ROOT,
      probability: 0,
      best: 0,
      total: 0,
      damagedShare: 0,
      isUnexplained: false,
      isLost: false,
      undoubted: undefined,
    };
    if (this.model.isGrowing || (word.seen > 1 && this.tokens.size < MAX_KEPT_TOKENS)) this.tokens.set(printed, token);
    return token;
  }

  private refresh(observation: Observation, rival: number, effort: Effort, isWhole: boolean): void {
    const { text, isCapitalised, candidates: before } = observation;
    if (observation.finder && !this.searchesAgain) {
      for (const candidate of before) this.finder.score(candidate, isCapitalised);
      before.sort((a, b) => b.probability - a.probability);
    } else observation.candidates = this.finder.find(text, isCapitalised, rival, effort, isWhole, before);
    observation.finder = this.finder;
  }

  private judge(token: Token): void {
    const { model } = this;
    const { word, text, isCapitalised } = token;
    const asPrinted =
      model.caseProbability(word, isCapitalised) * (INNER_CAPITAL.test(text) ? INNER_CAPITAL_PROBABILITY : 1);
    const base = model.base(word, isCapitalised);
    const seen = Math.max(1, word.seen);
    // Recurring counts for less than it seems to, so the search must not be cut short by it.
    const rival = ((base + (word.modern ? 0.1 : 0.01) * (seen - 1)) * asPrinted) / model.total;
    if (!isNumber(word.text) && (this.isThorough || word.modern !== word.text))
      this.refresh(token, rival, this.effort, true);

    // What the pack reads as the same word is old spelling, not damage, and a stray capital changes no word.
    const isSame = ({ words }: Candidate): boolean =>
      words.length === 1 &&
      (words[0].text === word.text || (word.isByRule === true && words[0].modern === word.modern));
    let same = 0;
    let others = 0;
    for (const candidate of token.candidates) {
      if (isSame(candidate)) same += candidate.probability;
      else others += candidate.probability;
    }
    if (word.isByRule && same > 0) token.candidates = token.candidates.filter((candidate) => !isSame(candidate));
    const expected = (others * model.total) / asPrinted;
    const weight = base + (same * model.total) / asPrinted;
    const intact = intactCount(seen, expected * this.noisyShare, weight);
    const asItStands = Math.min(
      seen - 1 + weight,
      expected > 0 && intact < seen ? (expected * intact) / (seen - intact) : Infinity,
    );
    token.probability = Math.max(1e-300, (asItStands * asPrinted) / model.total);
    token.best = Math.max(token.probability, token.candidates[0]?.probability ?? 0);
    token.total = token.probability + others + (word.isByRule ? 0 : same);
    token.damagedShare = others / (others + token.probability);
    token.isUnexplained = token.damagedShare > 0.5 || (word.modern !== word.text && word.intact < 2);
    token.isLost = token.damagedShare < 0.9 && word.modern === undefined;
    token.node = this.finder.trie.walk(ROOT, word.text);
    token.undoubted = undefined;
    token.finder = this.finder;
  }
}
