/** What the symbols of Voikko's Finnish transducer mean for a path: the letters it reads, and the flags it tests and sets. */
import { FINAL, filterBit } from "../lazy-dfa/lazy-dfa.js";
import { endOfArcs, FINAL_INPUT, inputOf, nextArc, type Transducer, targetOf } from "./transducer.js";

/** All flags are packed in one integer that is never negative, a field for each feature; 0 is "not set". */
const FLAG_BITS = 31;
export const BLOCKED = -1;

// Voikko's analyser, not its transducer, refuses a name followed by a noun, unless the noun is one that ends place
// names. These two flags of our own follow the output tags to do the same.
const AFTER_NAME = 1;
const IN_COMMON_NOUN = 2;
const OWN_BITS = 2;

interface Flag {
  operation: string;
  field: number;
  /** Shifted into the field; 0 if the symbol names no value. */
  value: number;
}

export interface Grammar extends Transducer {
  /** By symbol: its letter in lower case, or 0 if it reads nothing. */
  letters: Uint16Array;
  flags: (Flag | undefined)[];
  /** By output symbol: which of our own flags it sets and clears. */
  sets: Uint8Array;
  clears: Uint8Array;
  /** The output symbol between the parts of a compound. */
  boundary: number;
  /** By state: what `lookAhead` has found, or 0. */
  ahead: Int32Array;
}

export function grammarOf(transducer: Transducer): Grammar {
  const { symbols } = transducer;
  return {
    ...transducer,
    letters: Uint16Array.from(symbols, (symbol) => (symbol.length === 1 ? symbol.toLowerCase().charCodeAt(0) : 0)),
    flags: flagsOf(symbols),
    sets: Uint8Array.from(symbols, flagsSetBy),
    clears: Uint8Array.from(symbols, flagsClearedBy),
    boundary: symbols.indexOf("[Bc]"),
    ahead: new Int32Array(transducer.cells.length / 2),
  };
}

function flagsSetBy(symbol: string): number {
  if (symbol.startsWith("[Le")) return AFTER_NAME;
  return symbol.startsWith("[Ln") ? IN_COMMON_NOUN : 0;
}

function flagsClearedBy(symbol: string): number {
  if (symbol === "-") return AFTER_NAME | IN_COMMON_NOUN;
  if (symbol === "[Dg]") return AFTER_NAME;
  return symbol === "[Ica]" || symbol.startsWith("[Le") ? IN_COMMON_NOUN : 0;
}

function flagsOf(symbols: string[]): (Flag | undefined)[] {
  const parsed = symbols.map((symbol) => /^@([PCURD])\.([^.]+)(?:\.(.+))?@$/.exec(symbol));
  const flags: (Flag | undefined)[] = symbols.map(() => undefined);
  let shift = OWN_BITS;
  for (const feature of new Set(parsed.flatMap((match) => match?.[2] ?? []))) {
    const values = [...new Set(parsed.flatMap((match) => (match?.[2] === feature && match[3]) || []))];
    const width = 32 - Math.clz32(values.length);
    if (shift + width > FLAG_BITS) throw new Error("too many flag diacritics");
    const field = ((1 << width) - 1) << shift;
    for (const [symbol, match] of parsed.entries()) {
      if (match?.[2] !== feature) continue;
      flags[symbol] = { operation: match[1], field, value: (values.indexOf(match[3]) + 1) << shift };
    }
    shift += width;
  }
  return flags;
}

function applyFlag({ operation, field, value }: Flag, flags: number): number {
  const current = flags & field;
  const matches = value === 0 ? current !== 0 : current === value;
  if (operation === "R") return matches ? flags : BLOCKED;
  if (operation === "D") return matches ? BLOCKED : flags;
  if (operation === "U" && current !== 0 && !matches) return BLOCKED;
  return (flags & ~field) | (operation === "C" ? 0 : value);
}

/** The flags at the other end of an arc, or BLOCKED. */
export function flagsAfter(grammar: Grammar, flags: number, input: number, output: number): number {
  const next = (flags & ~grammar.clears[output]) | grammar.sets[output];
  const flag = grammar.flags[input];
  return flag === undefined ? next : applyFlag(flag, next);
}

/** The `filterBit` of each letter that a path from the state can read next, whatever its flags; and of FINAL. */
export function lookAhead(grammar: Grammar, state: number): number {
  const { cells, letters, ahead } = grammar;
  if (ahead[state] !== 0) return ahead[state];
  // A path that comes back here before reading a letter is told that anything may follow.
  ahead[state] = -1;
  let bits = 0;
  const end = endOfArcs(cells, state);
  for (let arc = state; arc < end; arc = nextArc(cells, state, arc)) {
    const input = inputOf(cells, arc);
    const code = input === FINAL_INPUT ? FINAL : letters[input];
    bits |= code !== 0 ? filterBit(code) : lookAhead(grammar, targetOf(cells, arc));
  }
  ahead[state] = bits;
  return bits;
}

export function mayEnd(flags: number): boolean {
  return (flags & AFTER_NAME) === 0 || (flags & IN_COMMON_NOUN) === 0;
}

const VOWELS = new Uint8Array(0x100);
for (const vowel of "aeiouyäö") VOWELS[vowel.charCodeAt(0)] = 1;

/** The same vowel on both sides of a compound boundary needs a hyphen: the letter that may not follow, or 0. */
export function bannedAfterBoundary(lastLetter: number): number {
  return lastLetter < VOWELS.length && VOWELS[lastLetter] === 1 ? lastLetter : 0;
}
