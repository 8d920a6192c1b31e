/** Finds the passages of a text that are in another language, the guest, than the text's own, the host. */
import { memoize } from "../../memoize.js";
import type { Span } from "../../span.js";
import { MAX_WORD_LENGTH } from "../edits.js";
import { allMarkers, markersOf } from "../markers.js";
import type { Normaliser } from "../normaliser.js";
import { asNumeral } from "../numerals.js";
import { hasDictionary, OTHER } from "../pack.js";
import { type Cues, cuesOf } from "./cues.js";

/** A text, word by word. */
export interface Words {
  /** In lower case and plain letters. Empty where a document or a note ends. */
  word(at: number): string;
  /** It has a capital inside a sentence. */
  isName(at: number): boolean;
  followsPunctuation(at: number): boolean;
}

const CACHED_WORDS = 500_000;

/**
 * The screen keeps a running sum of cues, which never falls below 0. Where it reaches `look`, the words are worth
 * weighing, and where it reaches `open` they are worth the guest's lexicon. `cap` lets it fall soon after a passage.
 */
const SCREEN = { look: 2.5, open: 6, cap: 10 };
const WEIGHTS = { neutral: -0.3, noCue: -1.5, hostMarker: -2.5, name: 0.2 };
/** A weaker cue says little of a word with a capital, since many names end as Latin words do. */
const SURE_CUE = 3;
/** A cue does not count if it is a word of the host's of this many in a million, or its rules lead to one so cheaply. */
const HOST_WORD = { frequency: 3, cost: 2.5 };
/** How many words on either side of the cues may belong to their passage, and how many of the host's markers end it. */
const MARGIN = { words: 15, hostMarkers: 2 };

/** A word that was never counted is put at `rare` in a million. Quotations are spelt more regularly than their texts. */
const AS_HOST = { rare: 0.2, costWeight: 1 };
const AS_GUEST = { rare: 1, costWeight: 2 };
/** Logarithms of a word's probability. */
const WORD = { marker: -5.5, exception: -9, unknown: -19, boundary: -3, name: -1.5 };
/** No one word decides: a passage may hold a misprint, and a sentence a loanword. */
const ODDS = { least: -6, most: 5, inNeither: -1, ofThirdLanguage: -4, nameShare: 0.5 };
const SWITCH_COST = { inClause: 5, atPunctuation: 2.5 };
/** A long passage in a third language has some words of the guest's by chance. */
const MIN_ODDS = { inAll: 8, perWord: 1.2 };

/** The built-in packs whose passages are looked for in a pack's texts. */
export function guestsOf({ pack }: Normaliser): string[] {
  const { passages, language } = pack.settings;
  const codes = hasDictionary(pack) && pack.folders.length > 0 ? (passages.match(/\S+/g) ?? []) : [];
  return codes.filter((code) => code !== language);
}

const hasLetters = (word: string): boolean => word.length <= MAX_WORD_LENGTH && /^[\p{L}\p{M}']+$/u.test(word);

function logProbability({ pack, proposer }: Normaliser, word: string, { rare, costWeight }: typeof AS_HOST): number {
  if (markersOf(pack.settings.language).has(word)) return WORD.marker;
  const ofCandidates = proposer
    .candidates(word, "lower")
    .filter(({ known }) => known)
    .map(
      ({ frequency, cost, boundaries, name }) =>
        Math.log((frequency + rare) / 1e6) - costWeight * cost + WORD.boundary * boundaries + (name ? WORD.name : 0),
    );
  return Math.max(pack.rules.exceptions.has(word) ? WORD.exception : WORD.unknown, ...ofCandidates);
}

/**
 * Works in two steps, so that a text with no such passage never opens the guest's lexicon: `screen` needs only its
 * cues, and `passages` then weighs each word nearby in both languages.
 */
export class PassageFinder {
  private readonly cues: Cues;
  private readonly roughWeight = memoize(CACHED_WORDS, (word: string) => this.weigh(word, false));
  private readonly weight = memoize(CACHED_WORDS, (word: string) => this.weigh(word, true));
  private odds?: (word: string) => number;

  constructor(
    private readonly host: Normaliser,
    readonly code: string,
  ) {
    this.cues = cuesOf(code);
  }

  /** Where the cues are thick enough for a passage, with their margins. */
  screen(words: Words, text: Span): Span[] {
    const found: Span[] = [];
    for (const cued of cuedSpans(words, text, this.roughWeight, SCREEN.look)) {
      const [start, end] = [this.widened(words, cued.start, text.start), this.widened(words, cued.end, text.end)];
      const last = found.at(-1);
      if (last && start <= last.end) last.end = Math.max(last.end, end);
      else found.push({ start, end });
    }
    return found;
  }

  /** Whether a screened span is sure enough to open the guest's lexicon for. The host's rules are slow, so they run last. */
  isConvincing(words: Words, span: Span): boolean {
    return cuedSpans(words, span, this.roughWeight, SCREEN.open).some(
      (rough) => cuedSpans(words, rough, this.weight, SCREEN.open).length > 0,
    );
  }

  /** Whether words that are known to be foreign have any cue of the guest. */
  isCued(words: Words, { start, end }: Span): boolean {
    let sum = 0;
    for (let at = start; at < end; at++) sum += this.cues(words.word(at)) ?? WEIGHTS.noCue;
    return sum > 1;
  }

  /** The log odds that the words are the guest's rather than the host's. */
  oddsOf(guest: Normaliser, words: Words, { start, end }: Span): number {
    let sum = 0;
    for (let at = start; at < end; at++) sum += this.oddsAt(guest, words, at);
    return sum;
  }

  /** The likeliest division of a screened span between the two languages, by the Viterbi algorithm. */
  passages(guest: Normaliser, words: Words, { start, end }: Span): Span[] {
    const switchCost = (at: number): number =>
      words.followsPunctuation(at) || !words.word(at) || !words.word(at - 1)
        ? SWITCH_COST.atPunctuation
        : SWITCH_COST.inClause;
    // With two states, one number does: by how much the best path that ends in the guest leads.
    const leads = new Float32Array(end - start);
    for (let at = start, lead = Number.NEGATIVE_INFINITY; at < end; at++) {
      const cost = switchCost(at);
      lead = words.word(at) ? Math.max(-cost, Math.min(cost, lead)) + this.oddsAt(guest, words, at) : -Infinity;
      leads[at - start] = lead;
    }
    const found: Span[] = [];
    for (let at = end - 1, isGuest = false; at >= start; at--) {
      const wasGuest: boolean = isGuest;
      isGuest = leads[at - start] > (wasGuest ? -1 : 1) * switchCost(at + 1);
      if (isGuest && wasGuest) found[found.length - 1].start = at;
      else if (isGuest) found.push({ start: at, end: at + 1 });
    }
    const isClear = (span: Span): boolean =>
      this.oddsOf(guest, words, span) >= Math.max(MIN_ODDS.inAll, MIN_ODDS.perWord * (span.end - span.start));
    const isMoreThanNames = ({ start: from, end: to }: Span): boolean =>
      Array.from({ length: to - from }, (_, step) => from + step).some((at) =>
        at === from || words.isName(at)
          ? (this.cues(words.word(at)) ?? 0) >= SURE_CUE
          : this.oddsAt(guest, words, at) > 0,
      );
    return found.reverse().filter((span) => isClear(span) && isMoreThanNames(span));
  }

  /** Moves an edge of some cues towards `bound`. Each word that it takes in will go through both packs' rules. */
  private widened(words: Words, edge: number, bound: number): number {
    const step = Math.sign(bound - edge);
    let at = edge;
    for (
      let markers = 0;
      at !== bound && Math.abs(at - edge) < MARGIN.words && markers < MARGIN.hostMarkers;
      at += step
    )
      markers += Number(this.roughWeight(words.word(step > 0 ? at : at - 1)) === WEIGHTS.hostMarker);
    return at;
  }

  private oddsAt(guest: Normaliser, words: Words, at: number): number {
    this.odds ??= memoize(CACHED_WORDS, (word: string) => this.compare(guest, word));
    const odds = this.odds(words.word(at));
    // A list of Roman emperors is no Latin.
    return odds > 0 && words.isName(at) ? odds * ODDS.nameShare : odds;
  }

  private compare(guest: Normaliser, word: string): number {
    const isMarker = markersOf(this.code).has(word);
    if (!hasLetters(word) || (!isMarker && (word.length === 1 || asNumeral(word)))) return 0;
    const [ofHost, ofGuest] = [logProbability(this.host, word, AS_HOST), logProbability(guest, word, AS_GUEST)];
    const odds = Math.max(ODDS.least, Math.min(ODDS.most, ofGuest - ofHost));
    // Spanish or Italian is more like Latin than like English, but is neither.
    if (!isMarker && this.isOfThirdLanguage(word)) return Math.min(odds, ODDS.ofThirdLanguage);
    return ofHost === WORD.unknown && ofGuest === WORD.unknown ? ODDS.inNeither : odds;
  }

  private isOfThirdLanguage(word: string): boolean {
    const isOwn = word.length <= 3 ? this.cues(word) !== undefined : (this.cues(word) ?? 0) >= 2;
    return !isOwn && allMarkers().some(({ pack, words }) => pack !== OTHER && words.has(word));
  }

  private weigh(word: string, byRules: boolean): number {
    if (!word) return Number.NEGATIVE_INFINITY;
    if (!hasLetters(word)) return WEIGHTS.neutral;
    const { pack, proposer } = this.host;
    const cue = this.cues(word);
    const isMarker = markersOf(this.code).has(word);
    if (markersOf(pack.settings.language).has(word))
      return isMarker || (word.length <= 2 && cue === 0) ? WEIGHTS.neutral : WEIGHTS.hostMarker;
    if (cue === undefined || (!isMarker && this.isOfThirdLanguage(word))) return WEIGHTS.noCue;
    if (cue === 0) return WEIGHTS.neutral;
    const { vocabulary } = proposer;
    if (vocabulary.entries(word).some(({ boundaries }) => boundaries === 0)) {
      // Dictionaries hold "quod", "ergo" and "domini", which are rare outside Latin.
      if (isMarker || vocabulary.frequency(word) < HOST_WORD.frequency) return cue / 2;
      return cue > 1 ? WEIGHTS.neutral : WEIGHTS.noCue;
    }
    const isOldSpelling =
      byRules &&
      !isMarker &&
      (pack.rules.exceptions.has(word) ||
        proposer
          .candidates(word, "lower")
          .some(({ frequency, cost }) => frequency >= HOST_WORD.frequency && cost <= HOST_WORD.cost));
    return isOldSpelling ? WEIGHTS.neutral : cue;
  }
}

/** The stretches in which the running sum of the words' weights reaches the threshold. */
function cuedSpans(words: Words, { start, end }: Span, weightOf: (word: string) => number, threshold: number): Span[] {
  const found: Span[] = [];
  const seen = new Set<string>();
  let [sum, from, hasFired] = [0, start, false];
  for (let at = start; at <= end; at++) {
    const word = at < end ? words.word(at) : "";
    let weight = weightOf(word);
    if (weight > 0) {
      // A word that comes again, as "item" does in a list, is no further evidence.
      if (!hasFired && seen.has(word)) weight = 0;
      else if (words.isName(at)) weight = weight >= SURE_CUE ? weight * ODDS.nameShare : WEIGHTS.name;
      if (!hasFired) seen.add(word);
    }
    sum = Math.min(SCREEN.cap, sum + weight);
    hasFired ||= sum >= threshold;
    if (sum > 0) continue;
    if (hasFired) found.push({ start: from, end: at });
    if (seen.size > 0) seen.clear();
    [sum, from, hasFired] = [0, at + 1, false];
  }
  return found;
}
