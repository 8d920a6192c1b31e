import type { Normaliser } from "../../spelling/normaliser.js";
import type { Vocabulary } from "../../spelling/vocabulary.js";
import { formOf, isCapitalised, plain, withCaseOf } from "../../text/fold.js";
import { isBlank } from "../../text/tokenise.js";
import { isAllCapitals } from "../printed.js";
import { mended } from "../spread.js";
import type { Change } from "../stretches.js";
import { inflect, inflectLike } from "./inflections.js";
import { type Match, matchAt, type Slot } from "./match.js";
import { EDGES, type Output, type Phrase, parsePhrases } from "./parse.js";

export interface PhraseOptions {
  /** Apply the pack's `gloss` statements. */
  gloss?: boolean;
  /** Apply its `rewrite` statements. */
  syntax?: boolean;
}

const keyOf = (word: string): string => plain(formOf(word)).trim();

function slotsOf(text: string, words: Change[]): Slot[] {
  return words.flatMap((word, at): Slot[] => {
    const slot = { word, keys: [keyOf(word.modern), keyOf(mended(text.slice(word.start, word.end)))] };
    const gap = text.slice(words[at - 1]?.end ?? word.start, word.start);
    return isBlank(gap) ? [slot] : [{ keys: [gap.trim(), ...EDGES] }, slot];
  });
}

/** The words of one replacement all have its whole stretch, and become one change again. */
function changesOf(slots: Slot[]): Change[] {
  const changes: Change[] = [];
  for (const word of slots.flatMap((slot) => slot.word ?? [])) {
    const last = changes.at(-1);
    if (!last || word.start >= last.end) changes.push({ ...word });
    else {
      last.modern += (/['’]$/.test(last.modern) ? "" : " ") + word.modern;
      last.end = Math.max(last.end, word.end);
      last.gloss = [last.gloss, word.gloss].filter(Boolean).join("; ") || undefined;
    }
  }
  return changes;
}

/** Undefined if a word lacks the inflection that is asked of it. */
function wordsFor(output: Output, { items }: Phrase, match: Match, vocabulary: Vocabulary): string[] | undefined {
  if (output.kind === "word") return [output.word];
  if (output.kind === "inflected") {
    const at = items.findIndex(({ inflected, negated }) => inflected && !negated);
    const choices = match[at]?.[0]?.keys.map((key) => items[at].words?.get(key)).find(Boolean) ?? [];
    const word = inflectLike(output.lemma, choices, vocabulary);
    return word ? [word] : undefined;
  }
  const taken = match[items.findIndex(({ name, negated }) => name === output.name && !negated)];
  const printed = taken.map(({ word }) => (word as Change).modern);
  if (!output.as || taken.length === 0) return printed;
  const word = inflect(keyOf(printed[0]), output.as, vocabulary);
  return word ? [withCaseOf(printed[0], word)] : undefined;
}

function replace(phrase: Phrase, match: Match, vocabulary: Vocabulary): Slot[] | undefined {
  const old = match.flat().map(({ word }) => word as Change);
  const outputs = (phrase.replacement ?? []).map((output) => wordsFor(output, phrase, match, vocabulary));
  let words = outputs.flatMap((output) => output ?? []);
  if (outputs.includes(undefined) || words.length === 0) return undefined;
  if (old.every(({ modern }) => isAllCapitals(modern))) words = words.map((word) => word.toUpperCase());
  else if (isCapitalised(old[0].modern)) words[0] = words[0].replace(/\p{L}/u, (letter) => letter.toUpperCase());
  if (words.join(" ") === old.map(({ modern }) => modern).join(" ")) return match.flat();
  const stretch = { start: old[0].start, end: old[old.length - 1].end };
  return words.map((modern) => ({ word: { ...stretch, modern }, keys: [keyOf(modern)] }));
}

function annotate({ note }: Phrase, match: Match): Slot[] {
  const slots = match.flat();
  const last = slots[slots.length - 1];
  return [...slots.slice(0, -1), { ...last, word: { ...(last.word as Change), gloss: note } }];
}

/** One pass from left to right, so no phrase feeds itself. At each word the phrase written last is tried first. */
function pass(phrases: Phrase[], vocabulary: Vocabulary): (slots: Slot[]) => Slot[] {
  const open = phrases.filter(({ items }) => !items[0].words);
  const byFirstWord = new Map<string, Phrase[]>();
  for (const phrase of phrases) {
    for (const word of phrase.items[0].words?.keys() ?? []) {
      byFirstWord.set(word, [...(byFirstWord.get(word) ?? []), phrase]);
    }
  }

  function applyAt(slots: Slot[], at: number): { taken: number; result: Slot[] } | undefined {
    const named = slots[at].keys.flatMap((key) => byFirstWord.get(key) ?? []);
    for (const phrase of [...open, ...named].sort((a, b) => phrases.indexOf(b) - phrases.indexOf(a))) {
      const match = matchAt(phrase, slots, at, vocabulary);
      const result = match && (phrase.note ? annotate(phrase, match) : replace(phrase, match, vocabulary));
      if (result) return { taken: match.flat().length, result };
    }
    return undefined;
  }

  return (slots) => {
    const written: Slot[] = [];
    for (let at = 0; at < slots.length; ) {
      const { taken, result } = applyAt(slots, at) ?? { taken: 1, result: [slots[at]] };
      written.push(...result);
      at += taken;
    }
    return written;
  };
}

/** Rewrites come first, then the glosses that replace, then the notes; each sees the result of those before. */
export function phraseRewriter(
  { pack, proposer: { vocabulary } }: Normaliser,
  { gloss, syntax }: PhraseOptions,
): (text: string, words: Change[]) => Change[] {
  const phrases = parsePhrases(pack.rules, vocabulary);
  const glosses = phrases.filter(({ statement }) => gloss && statement.keyword === "gloss");
  const passes = [
    phrases.filter(({ statement }) => syntax && statement.keyword === "rewrite"),
    glosses.filter(({ note }) => !note),
    glosses.filter(({ note }) => note),
  ]
    .filter((chosen) => chosen.length > 0)
    .map((chosen) => pass(chosen, vocabulary));
  return (text, words) => changesOf(passes.reduce((slots, apply) => apply(slots), slotsOf(text, words)));
}
