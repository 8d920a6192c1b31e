/**
 * An analysis repeats the word's letters, with tags among them. [Xp]…[X] gives the lemma of the stem that follows,
 * [Xj]…[X] the dictionary form of the suffix that follows, and other [X?]…[X] spans are notes.
 */
import type { Entry } from "../lexicon.js";

const STEM = "[Xp]";
const SUFFIX = "[Xj]";
const END_OF_SPAN = "[X]";
const BOUNDARY = "[Bc]";
const VERB = "[Lt]";
const NUMERAL = "[Lu]";
/** Adverbs and adpositions. */
const PARTICLES = new Set(["[Ls]", "[Ld]"]);
const DERIVED_FROM_NAME = "[Dg]";
const NEGATIVE_PARTICIPLE = "[Re]";
const PARTICIPLES = new Set([NEGATIVE_PARTICIPLE, "[Ra]", "[Rm]", "[Rt]", "[Ru]", "[Rv]"]);

/** Derivatives that the transducer counts as inflection, though a dictionary may list them; with their endings. */
const REGULAR_DERIVATIVES = new Map([
  ["[Tn4]", "minen"],
  ["[Ssti]", "sti"],
]);

/** What stands between two compound boundaries. */
interface Part {
  letters: string;
  /** Its own lemma; for a participle, the verb before it. Empty if the transducer gives none. */
  lemmas: string[];
  name: boolean;
  wordClass: string;
}

function partsOf(symbols: string[]): Part[] {
  const emptyPart = (): Part => ({ letters: "", lemmas: [], name: false, wordClass: "" });
  let part = emptyPart();
  const parts = [part];
  let wordClass = "";
  let verb: string | undefined;
  // The tag of a participle stands either before its suffix or after it.
  let participleFollows = false;
  for (let i = 0; i < symbols.length; i++) {
    const symbol = symbols[i];
    if (symbol.length === 1) {
      part.letters += symbol.toLowerCase();
    } else if (symbol.startsWith("[X") && symbol !== END_OF_SPAN) {
      let text = "";
      for (i++; i < symbols.length && symbols[i] !== END_OF_SPAN; i++) if (symbols[i] !== "=") text += symbols[i];
      if (text === "" || (symbol !== STEM && symbol !== SUFFIX)) continue;
      const lemma = part.letters + text.toLowerCase();
      part.name ||= !lemma.endsWith(text);
      part.lemmas = participleFollows && verb !== undefined ? [verb, lemma] : [lemma];
      participleFollows = false;
      if (wordClass === VERB) verb = lemma;
    } else if (symbol === BOUNDARY) {
      part = emptyPart();
      part.wordClass = wordClass;
      parts.push(part);
      verb = undefined;
      participleFollows = false;
    } else if (symbol.startsWith("[L")) {
      wordClass = symbol;
      part.wordClass = symbol;
    } else if (symbol === DERIVED_FROM_NAME) {
      part.name = false;
    } else if (PARTICIPLES.has(symbol) && verb !== undefined) {
      if (part.lemmas[0] === verb || symbol === NEGATIVE_PARTICIPLE) participleFollows = true;
      else part.lemmas.unshift(verb);
    } else if (REGULAR_DERIVATIVES.has(symbol)) {
      part.lemmas.push(part.letters + REGULAR_DERIVATIVES.get(symbol));
    }
  }
  return parts;
}

function entriesOfAnalysis(symbols: string[]): Entry[] {
  const parts = partsOf(symbols);
  // Every part of a numeral inflects, and a numeral is no chance compound.
  if (parts.every((part) => part.wordClass === NUMERAL)) {
    return [{ lemma: parts.map((part) => part.lemmas[0] ?? part.letters).join(""), name: false, boundaries: 0 }];
  }
  const last = parts[parts.length - 1];
  let before = "";
  for (const part of parts) if (part !== last) before += part.letters;
  const name = last.name || (parts[0].name && !symbols.includes(DERIVED_FROM_NAME));
  const lemmas = last.lemmas.length > 0 ? last.lemmas : [last.letters];
  // Voikko files sinne under siellä, and eteen under edessä. Each is a headword of its own too.
  if (PARTICLES.has(last.wordClass)) lemmas.push(last.letters);
  return lemmas.map((lemma) => ({ lemma: before + lemma, name, boundaries: parts.length - 1 }));
}

/** One entry for each lemma: the simplest analyses first, and common words before names. */
export function entriesOf(analyses: string[][]): Entry[] {
  const entries = analyses.flatMap(entriesOfAnalysis);
  entries.sort((a, b) => a.boundaries - b.boundaries || Number(a.name) - Number(b.name));
  return entries.filter((entry, i) => entries.findIndex((other) => other.lemma === entry.lemma) === i);
}
