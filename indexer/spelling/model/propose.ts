import { tableOf } from "../../lexicon/builder.js";
import type { WordAutomaton } from "../../lexicon/lexicon.js";
import { WordMap } from "../../lexicon/word-map.js";
import { ANY_SPELLING } from "../backward.js";
import type { Reading } from "../reading.js";
import type { Vocabulary } from "../vocabulary.js";
import { type Beam, decode, type Path, pathFor } from "./decode.js";
import { latticeMaker } from "./letters.js";
import type { Statistics } from "./statistics.js";

/** A modern word that a form may be, and the way there. */
export interface Proposal {
  word: string;
  path: Path;
}

/** `ruled` are the readings that the pack's rules give the form. */
export type Propose = (form: string, ruled: Reading[]) => Proposal[];

const FREE: Beam = { width: 16, margin: 10, results: 8 };
const LISTED: Beam = { width: 32, margin: 11, results: 8 };
const TAUGHT: Beam = { width: 20, margin: 11, results: 5 };
const WELL_FORMED = /^[^ ]+(?: [^ ]+)*$/;

/** Proposes the likeliest words of the lexicon, of the examples and of neither; the rules' readings; the form itself. */
export function proposerFrom({ letters, forwards, pairs }: Statistics, vocabulary: Vocabulary): Propose {
  const latticeOf = latticeMaker(letters);
  const taught = [...new Set([...pairs.values()].flat())];
  const searches: [WordAutomaton, Beam][] = [
    [ANY_SPELLING, FREE],
    ...vocabulary.automata.map((automaton): [WordAutomaton, Beam] => [automaton, LISTED]),
    [new WordMap(tableOf(taught.map((word) => [word, 1])).map), TAUGHT],
  ];
  return (form, ruled) => {
    const lattice = latticeOf(form);
    const paths = new Map<string, Path>();
    for (const [automaton, beam] of searches) {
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
