import { wordTableOf } from "../../lexicon/automaton-builder.js";
import type { WordAutomaton } from "../../lexicon/lexicon.js";
import { WordMap } from "../../lexicon/word-map.js";
import { isUnconfirmed, type Reading } from "../../text/reading.js";
import { ANY_SPELLING } from "../backward.js";
import type { Vocabulary } from "../vocabulary.js";
import { type ArcPath, type BeamLimits, decode, forcedPath } from "./beam-search.js";
import { latticeBuilder, MAX_ARC_COST } from "./letters.js";
import type { Statistics } from "./statistics.js";

/** A modern word that a form may stand for, with the path through its lattice. */
export interface Hypothesis {
  word: string;
  path: ArcPath;
}

/** `ruleReadings` are those that the pack's rules give the form. */
export type HypothesisGenerator = (form: string, ruleReadings: Reading[]) => Hypothesis[];

/** For the unconstrained search, the search of the lexicon, and the search of the training data's words. */
type Beams = Record<"free" | "listed" | "seen", BeamLimits>;

const WIDE: Beams = {
  free: { width: 16, margin: 10, results: 8 },
  listed: { width: 32, margin: 11, results: 8 },
  seen: { width: 20, margin: 11, results: 5 },
};
/** Rules find the distant readings, so beams are narrower beside them, and narrowest once they have a known word. */
const WITH_RULES_UNCONFIRMED: Beams = {
  free: { width: 6, margin: 7, results: 4 },
  listed: { width: 12, margin: 9, results: 4 },
  seen: { width: 8, margin: 9, results: 3 },
};
const NARROW: BeamLimits = { width: 4, margin: 7, results: 3 };
const WITH_RULES_CONFIRMED: Beams = { free: { ...NARROW, results: 0 }, listed: NARROW, seen: NARROW };

function beamsFor([best]: Reading[], compoundsFreely: boolean): Beams {
  // Where words compound freely, the rules reach some known word from nearly any letters.
  if (!best || compoundsFreely) return WIDE;
  return isUnconfirmed(best) ? WITH_RULES_UNCONFIRMED : WITH_RULES_CONFIRMED;
}

const WELL_FORMED = /^[^ ]+(?: [^ ]+)*$/;

/** Proposes the likeliest words of the lexicon, of the examples and of neither; the rules' readings; the form itself. */
export function hypothesisGenerator(
  { letters, forwards, pairs }: Statistics,
  vocabulary: Vocabulary,
): HypothesisGenerator {
  const latticeOf = latticeBuilder(letters);
  const seenWords = [...new Set([...pairs.values()].flat())];
  const searches: { automaton: WordAutomaton; kind: keyof Beams }[] = [
    { automaton: ANY_SPELLING, kind: "free" },
    ...vocabulary.automata.map((automaton) => ({ automaton, kind: "listed" }) as const),
  ];
  if (seenWords.length > 0)
    searches.push({ automaton: new WordMap(wordTableOf(seenWords.map((word) => [word, 1])).map), kind: "seen" });
  const compoundsFreely = vocabulary.automata.some(({ boundaries }) => boundaries !== undefined);
  return (form, ruleReadings) => {
    const beams = beamsFor(ruleReadings, compoundsFreely);
    const lattice = latticeOf(form, beams === WIDE ? MAX_ARC_COST : beams.listed.margin - 1);
    const paths = new Map<string, ArcPath>();
    for (const { automaton, kind } of searches) {
      const beam = beams[kind];
      if (beam.results === 0) continue;
      for (const [word, path] of decode(lattice, forwards, automaton, beam)) {
        if (!paths.has(word) && WELL_FORMED.test(word)) paths.set(word, path);
      }
    }
    for (const word of [form, ...(pairs.get(form) ?? []), ...ruleReadings.map(({ modern }) => modern)]) {
      if (!paths.has(word)) paths.set(word, forcedPath(form, lattice, word));
    }
    return Array.from(paths, ([word, path]) => ({ word, path }));
  };
}
