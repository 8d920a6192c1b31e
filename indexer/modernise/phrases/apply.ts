import type { Normaliser } from "../../spelling/normaliser.js";
import type { Vocabulary } from "../../spelling/vocabulary.js";
import { formOf, isCapitalised, plain, withCaseOf } from "../../text/fold.js";
import { isBlank } from "../../text/tokenise.js";
import { dehyphenate } from "../project.js";
import { isAllCapitals } from "../typography.js";
import type { Change } from "../words.js";
import { inflect, inflectLike } from "./inflections.js";
import { matchAt, type PhraseMatch, type PhraseToken } from "./match.js";
import { EDGES, type PhraseRule, parsePhrases, type ReplacementItem } from "./parse.js";

export interface PhraseOptions {
  /** Apply the pack's `gloss` statements. */
  gloss?: boolean;
  /** Apply its `rewrite` statements. */
  syntax?: boolean;
}

const keyOf = (word: string): string => plain(formOf(word)).trim();

function phraseTokensOf(text: string, words: Change[]): PhraseToken[] {
  return words.flatMap((word, at): PhraseToken[] => {
    const token = { word, keys: [keyOf(word.modern), keyOf(dehyphenate(text.slice(word.start, word.end)))] };
    const gap = text.slice(words[at - 1]?.end ?? word.start, word.start);
    return gap.trim() === "" && isBlank(gap) ? [token] : [{ keys: [gap.trim(), ...EDGES] }, token];
  });
}

/** The words of one replacement all have the same span, and are merged into one change. */
function changesOf(tokens: PhraseToken[]): Change[] {
  const changes: Change[] = [];
  for (const word of tokens.flatMap((token) => token.word ?? [])) {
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
function wordsFor(
  output: ReplacementItem,
  { items }: PhraseRule,
  match: PhraseMatch,
  vocabulary: Vocabulary,
): string[] | undefined {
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

function replace(phrase: PhraseRule, match: PhraseMatch, vocabulary: Vocabulary): PhraseToken[] | undefined {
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

function annotate({ note }: PhraseRule, match: PhraseMatch): PhraseToken[] {
  const tokens = match.flat();
  const last = tokens[tokens.length - 1];
  return [...tokens.slice(0, -1), { ...last, word: { ...(last.word as Change), gloss: note } }];
}

/** One pass from left to right, so no rule applies to its own output. At each word the rule written last is tried first. */
function pass(phrases: PhraseRule[], vocabulary: Vocabulary): (tokens: PhraseToken[]) => PhraseToken[] {
  const open = phrases.filter(({ items }) => !items[0].words);
  const byFirstWord = new Map<string, PhraseRule[]>();
  for (const phrase of phrases) {
    for (const word of phrase.items[0].words?.keys() ?? []) {
      byFirstWord.set(word, [...(byFirstWord.get(word) ?? []), phrase]);
    }
  }

  function applyAt(tokens: PhraseToken[], at: number): { taken: number; result: PhraseToken[] } | undefined {
    const named = tokens[at].keys.flatMap((key) => byFirstWord.get(key) ?? []);
    for (const phrase of [...open, ...named].sort((a, b) => phrases.indexOf(b) - phrases.indexOf(a))) {
      const match = matchAt(phrase, tokens, at, vocabulary);
      const result = match && (phrase.note ? annotate(phrase, match) : replace(phrase, match, vocabulary));
      if (result) return { taken: match.flat().length, result };
    }
    return undefined;
  }

  return (tokens) => {
    const written: PhraseToken[] = [];
    for (let at = 0; at < tokens.length; ) {
      const { taken, result } = applyAt(tokens, at) ?? { taken: 1, result: [tokens[at]] };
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
  return (text, words) => changesOf(passes.reduce((tokens, apply) => apply(tokens), phraseTokensOf(text, words)));
}
