import { ALONE, ANY_PART, type Analysis, applyRewrite, LAST_PART, NAME } from "./analysis.js";
import type { WordTable } from "./automaton-builder.js";
import { Compounds } from "./compounds.js";
import type { EndingTable } from "./endings.js";
import { type FrequencyTable, frequencyLookup } from "./frequencies.js";
import { lemmaGuesser } from "./lemma-guesser.js";
import type { Entry, Lexicon, Morphology } from "./lexicon.js";
import { likelyEntries } from "./likely-lemmas.js";
import { type Paradigms, paradigmLemmatiser } from "./paradigms.js";
import { WordMap } from "./word-map.js";

/** Raise this whenever the same sources would compile to something else: it is part of the cache's key. */
export const COMPILER_VERSION = 10;

const LEMMA_FREQUENCY_SHARE = 0.02;
const MAX_LEMMA_FREQUENCY = 3;
/** Frequencies are per million words. */
const ABOVE_ANY_FREQUENCY = 1e6;

/** A lexicon as plain data, which is what the cache holds. */
export interface CompiledLexicon {
  words: WordTable<Analysis[]>;
  /** The most parts that a compound may have. */
  maxParts: number;
  frequencies: FrequencyTable;
  /** Of each lemma in all its forms, if a source counts them. */
  lemmaFrequencies?: FrequencyTable;
  endings: EndingTable;
  paradigms?: Paradigms;
}

export function lexiconOf(compiled: CompiledLexicon, fingerprint: string): Lexicon {
  const { values } = compiled.words;
  const words = new WordMap(compiled.words.map);
  const traits = values.map((analyses) => analyses.reduce((all, [own]) => all | own, 0));
  const hasParts = traits.some((own) => own & ANY_PART);
  const compounds = hasParts ? new Compounds(words, (value) => traits[value - 1], compiled.maxParts) : undefined;
  const counted = frequencyLookup(compiled.frequencies);
  const lemmaFrequency = compiled.lemmaFrequencies && frequencyLookup(compiled.lemmaFrequencies);
  const analysesOf = (word: string): Analysis[] => values[words.get(word) - 1] ?? [];

  const guessByEnding = lemmaGuesser(compiled.endings, {
    isWord: (word) => words.get(word) !== 0,
    canBeLemma: (word) => analysesOf(word).some(([, rewrite]) => !rewrite || applyRewrite(word, rewrite) === word),
  });

  const inflectionOf =
    compiled.paradigms &&
    paradigmLemmatiser(compiled.paradigms, {
      isWord: (word) => words.get(word) !== 0,
      statedLemmas: (word) => analysesOf(word).flatMap(([, rewrite]) => (rewrite ? applyRewrite(word, rewrite) : [])),
    });

  function guessLemmas(word: string): string[] {
    const inflected = [...(inflectionOf?.(word).keys() ?? [])].sort((a, b) => counted(b) - counted(a));
    return inflected.length > 0 ? inflected : guessByEnding(word);
  }

  /** A listed word that fits no paradigm is likely not to be inflected. Guesses are in order already, and weigh nothing. */
  function lemmasOf(word: string, stated: string | undefined): { lemma: string; weight: number }[] {
    const known = [...(inflectionOf?.(word) ?? [])].map(([lemma, isListed]) => ({
      lemma,
      weight: counted(lemma) + (isListed ? ABOVE_ANY_FREQUENCY : 0),
    }));
    if (stated) known.push({ lemma: stated, weight: counted(stated) });
    if (known.length > 0) return known;
    const guesses = inflectionOf ? [...guessByEnding(word).slice(0, 1), word] : guessByEnding(word);
    return (guesses.length > 0 ? guesses : [word]).map((lemma) => ({ lemma, weight: 0 }));
  }

  function entriesAs(role: number, word: string): Entry[] {
    const entries = analysesOf(word)
      .filter(([own]) => own & role)
      .flatMap(([own, rewrite]) =>
        lemmasOf(word, rewrite && applyRewrite(word, rewrite)).map(({ lemma, weight }) => ({
          entry: { lemma, name: (own & NAME) !== 0, boundaries: 0 },
          weight,
        })),
      );
    entries.sort((a, b) => Number(a.entry.name) - Number(b.entry.name) || b.weight - a.weight);
    return entries.map(({ entry }) => entry);
  }

  function compoundEntries(word: string): Entry[] {
    return (compounds?.segmentations(word) ?? []).flatMap(({ boundaries, lastPart }) =>
      entriesAs(LAST_PART, word.slice(lastPart)).map(({ lemma }) => ({
        lemma: word.slice(0, lastPart) + lemma,
        name: false,
        boundaries,
      })),
    );
  }

  function entries(word: string): Entry[] {
    const alone = entriesAs(ALONE, word);
    const all = alone.length > 0 ? alone : compoundEntries(word);
    const distinct = all.filter((entry, i) => all.findIndex(({ lemma }) => lemma === entry.lemma) === i);
    return lemmaFrequency && distinct.length > 1
      ? likelyEntries(word, counted(word), distinct, lemmaFrequency)
      : distinct;
  }

  /**
   * Counts come from subtitles, which lack many ordinary written forms. Those get a share of their lemma's frequency.
   */
  function frequency(word: string): number {
    const own = counted(word);
    if (own > 0) return own;
    const ofLemmas = analysesOf(word).map(([, rewrite]) => (rewrite ? counted(applyRewrite(word, rewrite)) : 0));
    return Math.min(MAX_LEMMA_FREQUENCY, Math.max(0, ...ofLemmas) * LEMMA_FREQUENCY_SHARE);
  }

  const automaton = compounds ?? words;
  return {
    fingerprint,
    start: automaton.start,
    step: automaton.step.bind(automaton),
    accepts: automaton.accepts.bind(automaton),
    letterBits: compounds ? undefined : words.letterBits.bind(words),
    boundaries: compounds?.boundaries.bind(compounds),
    entries,
    guessLemmas,
    frequency,
  };
}

/** A morphology has words and lemmas of its own, and takes the rest from `compiled`. */
export function lexiconOfMorphology(morphology: Morphology, compiled: CompiledLexicon, fingerprint: string): Lexicon {
  return {
    fingerprint,
    get start() {
      return morphology.start;
    },
    step: morphology.step.bind(morphology),
    accepts: morphology.accepts.bind(morphology),
    boundaries: morphology.boundaries?.bind(morphology),
    entries: morphology.entries.bind(morphology),
    guessLemmas: lemmaGuesser(compiled.endings, {
      isWord: (word) => morphology.entries(word).length > 0,
      canBeLemma: (word) => morphology.entries(word).some(({ lemma }) => lemma === word),
    }),
    frequency: frequencyLookup(compiled.frequencies),
  };
}
