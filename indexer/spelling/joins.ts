import { plain } from "../text/fold.js";
import { type Casing, isUnconfirmed, type Reading } from "../text/reading.js";
import type { Normaliser } from "./normaliser.js";
import { exceptionReadings } from "./rule-normaliser.js";
import { type Join, MAX_JOINED } from "./rules/types.js";

/** A form with its readings, as a possible part of a word that is written as one today. */
export interface JoinPart {
  form: string;
  readings: Pick<Reading, "modern">[];
}

/** A join that is less likely than this is searched, but left apart by `modernise`. */
export const LIKELY_JOIN = 0.5;

function spellingsOf({ form, readings }: JoinPart): string[] {
  return [plain(form), ...readings.map(({ modern }) => modern)];
}

/**
 * A bit mask prefilter: two neighbours can begin a join only if the first's mask for place 0 and the second's for place
 * 1 share a bit. A part that is none of `words` has just the `open` mask.
 */
export function joinMasks(
  { pack }: Normaliser,
  place: 0 | 1,
): { words: string[]; open: number; of(part: JoinPart): number } {
  const masks = new Map<string, number>();
  let open = 0;
  for (const [at, { parts }] of pack.rules.joins.entries()) {
    // Joins with an open part match every word there, so they keep to bits of their own.
    const bit = 1 << (!parts[0] ? 0 : !parts[1] ? 1 : 2 + (at % 30));
    if (!parts[place]) open |= bit;
    for (const word of parts[place] ?? []) masks.set(word, (masks.get(word) ?? 0) | bit);
  }
  return {
    words: [...masks.keys()],
    open,
    of: (part) => spellingsOf(part).reduce((mask, word) => mask | (masks.get(word) ?? 0), open),
  };
}

/** What the parts make when they are written together, if that is a known word. */
function readConcatenated(normaliser: Normaliser, parts: JoinPart[], join: Join, casing: Casing): Reading[] {
  const named = (part: JoinPart, place: number): string =>
    spellingsOf(part).findLast((word) => join.parts[place]?.has(word)) ?? part.readings[0].modern;
  const attempts = [parts.map(named), parts.map(({ form }) => plain(form))].map((words) => words.join(""));
  for (const word of new Set(attempts.flatMap((attempt) => [attempt, attempt.replaceAll("'", "")]))) {
    const known = normaliser
      .read(word, casing)
      .filter((reading) => !isUnconfirmed(reading) && reading.origin !== "slip");
    const single = known.filter(({ lemmas }) => lemmas.length === 1);
    if (single.length > 0) return single;
  }
  return [];
}

/** The readings of these neighbours as one word. Their probabilities sum to that of the join itself. */
export function joinedReadings(normaliser: Normaliser, parts: JoinPart[], casing: Casing): Reading[] {
  const listed = exceptionReadings(normaliser, parts.map(({ form }) => plain(form)).join(" "));
  if (listed) return listed;
  const spellings = parts.map(spellingsOf);
  const fits = (words: Set<string> | undefined, place: number): boolean =>
    !words || spellings[place].some((word) => words.has(word));
  const [join] = normaliser.pack.rules.joins
    .filter((rule) => rule.parts.length === parts.length && rule.parts.every(fits))
    .sort((a, b) => a.cost - b.cost);
  if (!join) return [];
  if (join.entry) return exceptionReadings(normaliser, join.entry) ?? [];
  return readConcatenated(normaliser, parts, join, casing).map((reading) => ({
    ...reading,
    p: reading.p * Math.exp(-join.cost),
    origin: "join",
    why: "",
  }));
}

/** The longest run of `parts`, from the first, that the pack joins. */
export function longestJoin(
  normaliser: Normaliser,
  parts: JoinPart[],
  casing: Casing,
): { width: number; readings: Reading[] } | undefined {
  for (let width = Math.min(parts.length, MAX_JOINED); width >= 2; width--) {
    const readings = joinedReadings(normaliser, parts.slice(0, width), casing);
    if (readings.length > 0) return { width, readings };
  }
  return undefined;
}
