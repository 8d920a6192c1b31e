import { damageProbability, type Restoration } from "../../text/damage.js";
import { joinModernWords, type Reading } from "../../text/reading.js";
import type { TokeniserOptions } from "../../text/tokenise.js";
import { differences } from "./spelling-habits.js";

/** A damaged form's own readings, and those of a restored spelling, are dropped below these probabilities. */
const MIN_OWN = 0.06;
const MIN_RESTORED = 0.025;

function describeConfusion([seen, truth]: [string, string]): string {
  if (seen === "") return truth === " " ? "a lost space" : `a lost “${truth}”`;
  if (truth === "") return seen === " " ? "a stray space" : `a stray “${seen.trim()}”`;
  return `${seen === " " ? "a space" : `“${seen}”`} for ${truth === " " ? "a space" : `“${truth}”`}`;
}

/** What recognition did, for a reader: “b” for “h”, a stray space. */
export function describeDamage(seen: string, restored: string): string {
  return [...new Set(differences(seen, restored).map(describeConfusion))].join(", ");
}

function readRestored(restored: string, read: (word: string) => Reading[], options: TokeniserOptions): Reading[] {
  // A restored spelling is not damaged a second time.
  const words = restored.split(" ").map((word) => {
    const own = read(word).filter(({ origin }) => origin !== "slip" && origin !== "corpus" && origin !== "damage");
    const total = own.reduce((sum, { p }) => sum + p, 0);
    if (own.length > 0) return own.map((reading) => ({ ...reading, p: reading.p / total }));
    return [{ modern: word, lemmas: [[word]], p: 1, origin: "unchanged" as const, why: "" }];
  });
  if (words.length === 1) return words[0];
  const best = words.map(([first]) => first);
  const modern = joinModernWords(
    best.map((reading) => reading.modern),
    options,
  );
  const why = best.flatMap((reading) => reading.why || []).join(", ");
  return [{ modern, lemmas: best.flatMap(({ lemmas }) => lemmas), p: 1, origin: "parts", why }];
}

/**
 * The readings of a damaged form: those of the spellings that it may stand for, which `read` gives, and its `own`
 * with the probability that is left.
 */
export function withDamage(
  form: string,
  own: Reading[],
  restorations: Restoration[],
  read: (word: string) => Reading[],
  options: TokeniserOptions,
): Reading[] {
  const readings = new Map<string, Reading>();
  const add = (reading: Reading): void => {
    const same = readings.get(reading.modern);
    readings.set(reading.modern, same ? { ...(same.p >= reading.p ? same : reading), p: same.p + reading.p } : reading);
  };
  for (const { restored, p } of restorations) {
    if (restored === "") continue;
    const confusions = describeDamage(form, restored);
    for (const [rank, reading] of readRestored(restored, read, options).entries()) {
      if (rank > 0 && reading.p * p < MIN_RESTORED) break;
      const why = reading.why ? `${confusions}; then ${reading.why}` : confusions;
      const spelling = joinModernWords(restored.split(" "), options);
      add({ ...reading, p: reading.p * p, origin: "damage", why, restored: spelling });
    }
  }
  const left = 1 - damageProbability(restorations);
  for (const [rank, reading] of own.entries()) {
    // A real word keeps its reading, however unlikely, so that a search for it shows the hit as doubtful.
    const isKept = reading.p * left >= MIN_OWN || reading.origin === "modern" || (rank === 0 && readings.size === 0);
    if (isKept || readings.has(reading.modern)) add({ ...reading, p: reading.p * left });
  }
  return [...readings.values()].sort((a, b) => b.p - a.p);
}
