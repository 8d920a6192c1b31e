import { tableOf } from "../../lexicon/builder.js";
import type { WordAutomaton } from "../../lexicon/lexicon.js";
import { WordMap } from "../../lexicon/word-map.js";
import { isUnconfirmed, type Reading } from "../../text/reading.js";
import { ANY_SPELLING } from "../backward.js";
import type { Vocabulary } from "../vocabulary.js";
import { type Beam, decode, type Path, pathFor } from "./decode.js";
import { HIGHEST_COST, latticeMaker } from "./letters.js";
import type { Statistics } from "./statistics.js";

/** A modern word that a form may be, and the way there. */
export interface Proposal {
  word: string;
  path: Path;
}

/** `ruled` are the readings that the pack's rules give the form. */
export type Propose = (form: string, ruled: Reading[]) => Proposal[];

/** For the search that no lexicon guides, the one through the lexicon, and the one through the examples' words. */
type Beams = Record<"free" | "listed" | "taught", Beam>;

const WIDE: Beams = {
  free: { width: 16, margin: 10, results: 8 },
  listed: { width: 32, margin: 11, results: 8 },
  taught: { width: 20, margin: 11, results: 5 },
};
/** Where there are rules, they find the far-fetched readings; once they have a known word, only near rivals matter. */
const BESIDE_RULES: Beams = {
  free: { width: 6, margin: 7, results: 4 },
  listed: { width: 12, margin: 9, results: 4 },
  taught: { width: 8, margin: 9, results: 3 },
};
const NEAR: Beam = { width: 4, margin: 7, results: 3 };
const AFTER_RULES: Beams = { free: { ...NEAR, results: 0 }, listed: NEAR, taught: NEAR };

function beamsFor([best]: Reading[]): Beams {
  if (!best) return WIDE;
  return isUnconfirmed(best) ? BESIDE_RULES : AFTER_RULES;
}

const WELL_FORMED = /^[^ ]+(?: [^ ]+)*$/;

/** Proposes the likeliest words of the lexicon, of the examples and of neither; the rules' readings; the form itself. */
export function proposerFrom({ letters, forwards, pairs }: Statistics, vocabulary: Vocabulary): Propose {
  const latticeOf = latticeMaker(letters);
  const taught = [...new Set([...pairs.values()].flat())];
  const searches: { automaton: WordAutomaton; kind: keyof Beams }[] = [
    { automaton: ANY_SPELLING, kind: "free" },
    ...vocabulary.automata.map((automaton) => ({ automaton, kind: "listed" }) as const),
  ];
  if (taught.length > 0)
    searches.push({ automaton: new WordMap(tableOf(taught.map((word) => [word, 1])).map), kind: "taught" });
  return (form, ruled) => {
    const beams = beamsFor(ruled);
    const lattice = latticeOf(form, beams === WIDE ? HIGHEST_COST : beams.listed.margin - 1);
    const paths = new Map<string, Path>();
    for (const { automaton, kind } of searches) {
      const beam = beams[kind];
      if (beam.results === 0) continue;
      for (const [word, path] of decode(lattice, forwards, automaton, beam)) {
        if (!paths.has(word) && WELL_FORMED.test(word)) paths.set(word, path);
      }
    }
    for (const word of [form, ...(pairs.get(form) ?? []), ...ruled.map(({ modern }) => modern)]) {
      if (!paths.has(word)) paths.set(word, pathFor(form, lattice, word));
    }
    return Array.from(paths, ([word, path]) => ({ word, path }));
  };
}
