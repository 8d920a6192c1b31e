import { FINAL, filterBit } from "../lazy-dfa/lazy-dfa.js";
import { BLOCKED, bannedAfterBoundary, flagsAfter, type Grammar, lookAhead, mayEnd } from "./grammar.js";
import { endOfArcs, FINAL_INPUT, inputOf, nextArc, outputOf, targetOf } from "./transducer.js";

/** A long compound can be cut up in exponentially many ways. No real word comes near these limits. */
const MAX_ANALYSES = 200;
const MAX_PATHS_PER_POSITION = 4;

/** The end of a path through the transducer. */
interface Path {
  state: number;
  flags: number;
  /** How many letters it has read. */
  position: number;
  /** The letter that it may not read next, or 0. */
  banned: number;
  output: number;
  previous: Path | undefined;
}

/** The paths that have crossed a compound boundary at one place. */
interface BoundaryCrossing {
  first: Path;
  round: number;
  paths: number;
}

function sameConfiguration(a: Path, b: Path): boolean {
  return a.state === b.state && a.flags === b.flags && a.banned === b.banned;
}

function outputsOf(path: Path, { symbols, flags }: Grammar): string[] {
  const outputs: string[] = [];
  for (let at: Path | undefined = path; at !== undefined; at = at.previous) {
    if (at.output !== 0 && flags[at.output] === undefined) outputs.push(symbols[at.output]);
  }
  return outputs.reverse();
}

/** The output symbols of the paths that read the word with the fewest compound boundaries. More would be chance. */
export function analysesOf(grammar: Grammar, word: string): string[][] {
  const wanted: number[] = [];
  for (let i = 0; i <= word.length; i++) wanted.push(filterBit(i < word.length ? word.charCodeAt(i) : FINAL));
  let paths: Path[] = [{ state: 0, flags: 0, position: 0, banned: 0, output: 0, previous: undefined }];
  // Only paths with the fewest boundaries go on from a place, and only a few of them, which bounds the work.
  const passed: BoundaryCrossing[][] = [];
  for (let round = 0; paths.length > 0; round++) {
    const { finished, atBoundary } = readPart(grammar, word, wanted, paths);
    if (finished.length > 0) return finished.slice(0, MAX_ANALYSES).map((path) => outputsOf(path, grammar));
    paths = atBoundary.filter((path) => {
      passed[path.position] ??= [];
      const earlier = passed[path.position].find(({ first }) => sameConfiguration(first, path));
      if (earlier) return earlier.round === round && ++earlier.paths <= MAX_PATHS_PER_POSITION;
      passed[path.position].push({ first: path, round, paths: 1 });
      return true;
    });
  }
  return [];
}

/** Follows the paths, which it uses up, to the end of the word or to the next compound boundary. */
function readPart(
  grammar: Grammar,
  word: string,
  wanted: number[],
  paths: Path[],
): { finished: Path[]; atBoundary: Path[] } {
  const { cells, letters, boundary } = grammar;
  const finished: Path[] = [];
  const atBoundary: Path[] = [];
  for (let path = paths.pop(); path !== undefined; path = paths.pop()) {
    const { state, position, banned } = path;
    const code = position < word.length && word.charCodeAt(position) !== banned ? word.charCodeAt(position) : -1;
    const end = endOfArcs(cells, state);
    for (let arc = state; arc < end; arc = nextArc(cells, state, arc)) {
      const input = inputOf(cells, arc);
      if (input === FINAL_INPUT) {
        if (position === word.length && mayEnd(path.flags)) finished.push(path);
        continue;
      }
      const letter = letters[input];
      if (letter !== 0 && letter !== code) continue;
      if ((lookAhead(grammar, targetOf(cells, arc)) & wanted[letter === 0 ? position : position + 1]) === 0) continue;
      const output = outputOf(cells, arc);
      const flags = flagsAfter(grammar, path.flags, input, output);
      if (flags === BLOCKED) continue;
      const next: Path = { state: targetOf(cells, arc), flags, position, banned, output, previous: path };
      if (letter !== 0) {
        next.position++;
        next.banned = 0;
      } else if (output === boundary) {
        next.banned = position > 0 ? bannedAfterBoundary(word.charCodeAt(position - 1)) : 0;
      }
      (output === boundary ? atBoundary : paths).push(next);
    }
  }
  return { finished, atBoundary };
}
