import { withCaseOf } from "./fold.js";
import type { TokeniserOptions } from "./tokenise.js";

/** What produced a reading. These names are stored in the index and shown in the API. */
export type Origin =
  | "correction"
  | "editor"
  | "exception"
  | "modern"
  | "rules"
  | "model"
  | "join"
  | "parts"
  | "numeral"
  | "corpus"
  | "slip"
  | "damage"
  | "guess"
  | "unchanged";

export interface Reading {
  /** In lower case. It may hold several words. */
  modern: string;
  /** The lemmas of each word of `modern`, as `modernWords` parts it. */
  lemmas: string[][];
  p: number;
  origin: Origin;
  /** The steps taken, for a reader: "u → v, e → ∅". Empty when the origin says it all. */
  why: string;
  /** Only where the origin is "damage": the old spelling that recognition damaged. It may hold several words. */
  restored?: string;
}

/**
 * How a form is capitalised in its text. A `name` has a capital inside a sentence and never goes without
 * one. `lower` is a form seen mostly without one, and `capital` any other.
 */
export type Casing = "lower" | "capital" | "name";

/** Whether no dictionary, editor or reader vouches for the reading. */
export function isUnconfirmed(reading: Pick<Reading, "origin">): boolean {
  return reading.origin === "guess" || reading.origin === "unchanged";
}

/** Whether the likeliest reading, ignoring slips and corpus evidence, is unconfirmed. */
export function isUnresolved(readings: Reading[]): boolean {
  const own = readings.find(({ origin }) => origin !== "slip" && origin !== "corpus");
  return own !== undefined && isUnconfirmed(own);
}

/** Parts a modern form at spaces and, where the language elides, after apostrophes. Hyphens stay inside. */
export function modernWords(modern: string, { elision }: TokeniserOptions): string[] {
  if (!modern.includes(" ") && !(elision && modern.includes("'"))) return [modern];
  return modern.split(elision ? / |(?<=')(?=\p{L})/u : " ");
}

/** The inverse of `modernWords`. */
export function joinModernWords(words: string[], { elision }: TokeniserOptions): string {
  return elision ? words.join(" ").replaceAll("' ", "'") : words.join(" ");
}

/** Linear interpolation: the new readings in `added` get `share` of the probability. The likeliest comes first. */
export function interpolate(own: Reading[], added: Reading[], share: number): Reading[] {
  const fresh = added.filter((reading) => !own.some(({ modern }) => modern === reading.modern));
  if (fresh.length === 0) return own;
  if (own.length === 0) return fresh;
  const total = fresh.reduce((sum, { p }) => sum + p, 0);
  return [
    ...own.map((reading) => ({ ...reading, p: reading.p * (1 - share) })),
    ...fresh.map((reading) => ({ ...reading, p: (reading.p / total) * share })),
  ].sort((a, b) => b.p - a.p);
}

export function roundProbability(p: number): number {
  return Math.round(p * 1e4) / 1e4;
}

/** A reading as JSON shows it, with the capitals of the word as `printed`. */
export function publicReading(reading: Reading, printed = ""): Omit<Reading, "lemmas"> & { lemmas: string[] } {
  const { modern, lemmas, p, origin, why, restored } = reading;
  return {
    modern: withCaseOf(printed, modern),
    lemmas: [...new Set(lemmas.flat())],
    p: roundProbability(p),
    origin,
    why,
    ...(restored && { restored }),
  };
}
