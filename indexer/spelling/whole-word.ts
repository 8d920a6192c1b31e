import { modernKey, plain, withoutAccents } from "../text/fold.js";
import { type Casing, interpolate, isUnconfirmed, modernWords, type Reading } from "../text/reading.js";
import { isHyphen, tokenise } from "../text/tokenise.js";
import { MAX_WORD_LENGTH } from "./edits.js";
import { type JoinPart, joinedReadings, LIKELY_JOIN } from "./joins.js";
import type { Normaliser } from "./normaliser.js";
import { exceptionReadings, readingOf, unchangedReading } from "./rule-normaliser.js";

interface ReadPart extends JoinPart {
  readings: Reading[];
}

function isKnown(reading: Reading): boolean {
  return !isUnconfirmed(reading) && reading.origin !== "slip";
}

/** A model finds some known word for nearly any letters, but says how unlikely it is. */
function isLikelyWord(reading: Reading): boolean {
  return isKnown(reading) && (reading.origin !== "model" || reading.p >= LIKELY_JOIN);
}

function readParts(normaliser: Normaliser, forms: string[], casing: Casing): ReadPart[] {
  return forms.map((form) => ({ form, readings: normaliser.read(form, casing) }));
}

/** Each part's best reading, side by side as separate words. */
function sideBySide(normaliser: Normaliser, parts: ReadPart[]): Reading {
  const best = parts.map(({ readings }) => readings[0]);
  const reading = readingOf(normaliser, best.map(({ modern }) => modern).join(" "), "parts");
  const lemmas = best.flatMap((part) => part.lemmas);
  return lemmas.length === reading.lemmas.length ? { ...reading, lemmas } : reading;
}

/** Each part's best reading, with the hyphens kept. The last part carries the inflection. */
function hyphenated(normaliser: Normaliser, parts: ReadPart[]): Reading {
  const best = parts.map(({ readings }) => readings[0]);
  const modern = best.map((part) => part.modern).join("-");
  const why = best.flatMap((part) => part.why || []).join(", ");
  const reading = readingOf(normaliser, modern, "parts", 1, why);
  const last = best[best.length - 1];
  if (reading.lemmas.length > 1 || normaliser.proposer.vocabulary.entries(modern).length > 0) return reading;
  const head = modern.slice(0, -last.modern.length);
  return { ...reading, lemmas: [last.lemmas[0].map((lemma) => head + lemma)] };
}

/** Before a clitic, a host may be no word by itself, and the hyphen may have moved: vendê-la was vendel-a. */
function cliticReadings(normaliser: Normaliser, forms: string[], casing: Casing): Reading[] {
  if (normaliser.pack.rules.clitics.length === 0) return [];
  const { listed, entries } = normaliser.proposer.vocabulary;
  const hasClitic = (word: string): boolean =>
    word.includes("-") && listed(word).length === 0 && entries(word).length > 0;
  const written = plain(forms.join("-"));
  if (hasClitic(written)) return [readingOf(normaliser, written, "modern")];
  const closed = normaliser.read(forms.join(""), casing).filter(({ modern }) => hasClitic(modern));
  const total = closed.reduce((sum, { p }) => sum + p, 0);
  return closed.map((reading) => ({ ...reading, p: reading.p / total, origin: "join" }));
}

/** The readings, as one word, of forms that stand with hyphens between them. */
export function readHyphenated(normaliser: Normaliser, forms: string[], casing: Casing): Reading[] {
  const listed = exceptionReadings(normaliser, plain(forms.join("-")));
  if (listed) return listed;
  const withClitic = cliticReadings(normaliser, forms, casing);
  if (withClitic.length > 0) return withClitic;
  const parts = readParts(normaliser, forms, casing);
  const kept = hyphenated(normaliser, parts);
  const byRule = joinedReadings(normaliser, parts, casing);
  if (byRule[0]?.p >= LIKELY_JOIN) return byRule;
  const areWords = parts.every(({ readings }) => isKnown(readings[0]));
  // Two known words may be one word today, but only one with the same letters: "est-ce" is not "été".
  const sameLetters = [kept.modern, plain(forms.join(""))].map((letters) => withoutAccents(modernKey(letters)));
  const isClose = (reading: Reading): boolean =>
    !areWords || sameLetters.includes(withoutAccents(modernKey(reading.modern)));
  const closed = [...byRule, ...normaliser.read(forms.join(""), casing).filter(isLikelyWord).filter(isClose)]
    .filter(({ modern }) => modernWords(modern, normaliser.pack.settings).length === 1)
    .map((reading): Reading => ({ ...reading, origin: "join" }));
  const unique = closed.filter(({ modern }, at) => closed.findIndex((other) => other.modern === modern) === at);
  return interpolate([kept], unique, areWords ? 0.4 : 0.8);
}

/**
 * The readings of a word that a hyphen breaks at a line end. That hyphen may be the printer's (king-dome)
 * or the word's own (sea-coast), and then the parts are words to be found too.
 */
export function readBroken(normaliser: Normaliser, pieces: string[], whole: Reading[], casing: Casing): Reading[] {
  if (pieces.length !== 2) return whole;
  const parts = readParts(normaliser, pieces, casing);
  const apart = sideBySide(normaliser, parts);
  const bothWords = parts.every(({ readings }) => isKnown(readings[0]));
  if (!isKnown(whole[0])) return interpolate(whole, [apart], bothWords ? 0.6 : 0.2);
  const sameLetters = [whole[0].modern, whole[0].modern.replace("-", "")].includes(apart.modern.replaceAll(" ", ""));
  const longEnough = pieces.every((piece) => piece.length >= 3) || whole[0].modern.includes("-");
  return bothWords && sameLetters && longEnough ? interpolate(whole, [apart], 0.2) : whole;
}

/** The readings of any string taken as one word: it may hold hyphens, spaces and apostrophes, or no letter. */
export function readWhole(normaliser: Normaliser, form: string, casing: Casing): Reading[] {
  if (normaliser.takesWhole?.(form)) return normaliser.read(form, casing);
  const listed = exceptionReadings(normaliser, plain(form));
  if (listed) return listed;
  // Without its next word, the tokeniser would take an elision's apostrophe for a quotation mark.
  if (normaliser.pack.settings.elision && /^[\p{L}\p{M}]+'$/u.test(form)) return normaliser.read(form, casing);
  const tokens = form.length > MAX_WORD_LENGTH ? [] : tokenise(form, normaliser.pack.settings);
  if (tokens.length === 0) return [unchangedReading(plain(form))];
  const forms = tokens.map(({ start, end }) => form.slice(start, end));
  if (forms.length === 1) return normaliser.read(forms[0], casing);

  const gaps = tokens.slice(1).map(({ start }, at) => form.slice(tokens[at].end, start));
  if (gaps.every(isHyphen)) return readHyphenated(normaliser, forms, casing);
  const parts = readParts(normaliser, forms, casing);
  const joined = joinedReadings(normaliser, parts, casing);
  const share = joined.reduce((sum, { p }) => sum + p, 0);
  if (share > 0.99) return joined;
  const apart = sideBySide(normaliser, parts);
  const modern = parts.map(({ readings }, at) => readings[0].modern + (gaps[at] ?? "")).join("");
  return interpolate([{ ...apart, modern }], joined, share);
}
