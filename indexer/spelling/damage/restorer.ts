import type { Normaliser } from "../normaliser.js";
import { Bigrams, BREAK, UNKNOWN } from "./bigrams.js";
import { CandidateFinder, EFFORTS } from "./candidates.js";
import { Channel, ChannelCounts } from "./channel.js";
import { Decoder, type Passage } from "./decoder.js";
import { findingsOf, type Restored, thresholdFor } from "./findings.js";
import { gapOf } from "./gaps.js";
import { type ErrorCounts, LocalNoise } from "./local-noise.js";
import { type Hypothesis, Observations } from "./observations.js";
import { shapesOf } from "./shapes.js";
import { type CountedForm, usualPrint, type Word, WordModel } from "./word-model.js";

/** What the damage is learned from. */
export interface Training {
  forms: CountedForm[];
  /** How many words it has, and how many of them stand in noisy documents. */
  words: number;
  noisyWords: number;
  /** Of the noisy text. */
  sample: Passage[];
}

/** Whether each round of expectation-maximisation searches for candidates, or only scores those that it has. */
const ROUNDS = [true, false, true, false, true, false];

/** In a collection that is mostly clean, few of the recurring forms are errors. */
const MIN_NOISY_SHARE = 0.2;
/** With more noisy words than this, the searches are narrower. */
const LARGE_COLLECTION = 500_000;
/** A sample with a smaller share of the words changes the word model too little for it to be trained in each round. */
const MIN_RETRAINING_SHARE = 0.2;
const MIN_UNDOUBTED = 0.9;
const MIN_MASS = 0.02;

/** Learns a collection's confusions from a sample of its noisy text, by expectation-maximisation. */
export class Restorer {
  readonly model: WordModel;
  readonly observations: Observations;
  readonly decoder: Decoder;
  private readonly sampled = new Map<Word, { seen: number; intact: number }>();
  private threshold = 0;
  private counts = new ChannelCounts();
  private errors?: ErrorCounts;
  /** For each passage of the sample, the ids of the words that begin and end at each token, as last decoded. */
  private readonly counted = new Map<number, Int32Array>();

  constructor(
    private readonly normaliser: Normaliser,
    { forms, words, noisyWords, sample }: Training,
  ) {
    const { vocabulary } = normaliser.proposer;
    const isLarge = noisyWords > LARGE_COLLECTION;
    const model = new WordModel(forms, words, vocabulary, normaliser.pack.settings.alphabet);
    const observations = new Observations(model, noisyWords / words);
    this.model = model;
    this.observations = observations;
    this.decoder = new Decoder(observations, isLarge);
    if (isLarge) observations.effort = EFFORTS.brisk;
    const sampleWords = sample.reduce((sum, { tokens, count = 1 }) => sum + tokens.length * count, 0);
    for (const [round, searches] of ROUNDS.entries()) {
      if (searches && round > 0 && sampleWords > MIN_RETRAINING_SHARE * words) model.retrain();
      this.prepare(searches);
      observations.isThorough = round >= ROUNDS.lastIndexOf(true);
      observations.searchesAgain = searches;
      this.learn(sample, round === ROUNDS.lastIndexOf(true));
    }
    observations.searchesAgain = false;
    model.isGrowing = false;
    if (noisyWords > MIN_NOISY_SHARE * words) this.judgeUnsampled(forms);
    model.retrain();
    this.prepare(true);
  }

  /** Decodes passages that follow one another. The results do not depend on what was decoded before. */
  restoreAll(passages: Passage[]): Restored[] {
    const { model, decoder, threshold } = this;
    const { channel } = this.observations.finder;
    decoder.noise = new LocalNoise(this.errors);
    return passages.map((passage) => findingsOf(this.decode(passage), model, decoder.noise.level, threshold, channel));
  }

  decode(passage: Passage): Hypothesis[][] {
    return this.decoder.decode(passage, this.counted.get(passage.start));
  }

  /** Takes the recurring errors that the sample lacks out of the words to aim at. */
  private judgeUnsampled(forms: CountedForm[]): void {
    const unsampled = forms.filter(({ word, modern }) => modern !== word && !this.sampled.has(this.model.get(word)));
    if (unsampled.length > 0) this.prepare(true);
    for (const form of unsampled)
      this.model.get(form.word).intact = form.count * (1 - this.observations.token(usualPrint(form)).damagedShare);
  }

  /** Only a search needs the words' latest counts in its trie. */
  private prepare(searches: boolean): void {
    const { model, observations } = this;
    const { proposer, pack } = this.normaliser;
    observations.finder = new CandidateFinder(
      model,
      new Channel(model.alphabet, shapesOf(pack), this.counts),
      searches ? model.targets() : observations.finder.trie,
      proposer.vocabulary.automata[0],
      pack.settings.elision,
    );
  }

  private learn(sample: Passage[], isWary: boolean): void {
    const { model, decoder } = this;
    const bigrams = new Bigrams();
    const { sampled } = this;
    sampled.clear();
    let [tokens, suspect] = [0, 0];
    for (const passage of sample) {
      const leaving = decoder.decode(passage, this.counted.get(passage.start));
      const { count = 1 } = passage;
      for (const arcs of leaving) {
        const { token, posterior } = arcs[0];
        const { word } = token;
        if (!sampled.has(word)) sampled.set(word, { seen: 0, intact: 0 });
        const own = sampled.get(word) as { seen: number; intact: number };
        own.seen += count;
        own.intact += count * posterior;
        tokens += count;
        suspect += count * (word.modern || word.seen > 1 ? 1 - posterior : 1);
        for (const arc of arcs) if (arc.candidate) arc.candidate.mass += count * arc.posterior;
      }
      this.counted.set(passage.start, countBigrams(bigrams, passage, leaving, isWary));
    }

    const observations = this.observations.all();
    for (const word of model.words.values()) word.damaged = 0;
    for (const [word, { seen, intact }] of sampled) word.intact = (word.seen * intact) / seen;
    for (const { candidates } of observations)
      for (const { words, mass } of candidates) for (const word of words) word.damaged += mass;

    // The commonest words would otherwise decide every rate.
    const weightOf = (word: Word): number => Math.max(1, (sampled.get(word)?.intact ?? 0) + word.damaged) ** -0.5;
    const counts = new ChannelCounts();
    for (const word of model.words.values()) {
      const count = (sampled.get(word)?.intact ?? 0) + word.damaged;
      if (count > 0.05) counts.addWord(word.text, count * weightOf(word));
    }
    for (const { candidates, word } of observations) {
      // Only errors that make no word teach the channel. Otherwise it would learn the language's inflections.
      if (word && word.modern === word.text && word.text.length > 1) {
        for (const candidate of candidates) [candidate.lastMass, candidate.mass] = [candidate.mass, 0];
        continue;
      }
      for (const candidate of candidates) {
        const { words, confusions, merged, mass } = candidate;
        candidate.lastMass = mass;
        candidate.mass = 0;
        // A word that only the letter model vouches for would teach the channel to make rare letters common ones.
        if (mass < MIN_MASS || (!words[0].modern && words[0].intact < 1)) continue;
        for (const confusion of [...confusions, ...(merged ?? [])])
          counts.addConfusion(confusion, mass * weightOf(words[0]), Math.min(1, mass));
      }
    }
    this.counts = counts;
    this.threshold = thresholdFor(suspect / tokens, model.unknownShare);
    decoder.bigrams = bigrams;
    this.errors = decoder.noise.counts;
    decoder.noise = new LocalNoise(this.errors);
  }
}

/**
 * Counts the pairs along the likeliest arcs. If `isWary`, a doubtful token counts as an unknown word. That is done once,
 * or an error that recurs in the same context would always vouch for itself there.
 */
function countBigrams(bigrams: Bigrams, { gaps }: Passage, leaving: Hypothesis[][], isWary: boolean): Int32Array {
  const ids = new Int32Array(2 * leaving.length).fill(UNKNOWN);
  for (let at = 0; at < leaving.length; ) {
    const best = leaving[at].reduce((a, b) => (b.posterior > a.posterior ? b : a));
    const isDoubtful = isWary && !best.candidate && best.posterior < MIN_UNDOUBTED;
    const first = isDoubtful ? UNKNOWN : best.first;
    ids[2 * at] = first;
    ids[2 * (at + best.width) - 1] = isDoubtful ? UNKNOWN : best.last;
    if (at > 0 && gapOf(gaps[at]).isBreak) {
      bigrams.add(ids[2 * at - 1], BREAK);
      bigrams.add(BREAK, first);
    } else if (at > 0) bigrams.add(ids[2 * at - 1], first);
    at += best.width;
  }
  return ids;
}
