import { memoize } from "../../memoize.js";
import { withoutAccents } from "../../text/fold.js";

/** Prior costs of letter edits, before any training. They hold for most languages in the Latin alphabet. */

/** The most modern letters that one old letter may stand for. */
export const MAX_PIECE_LENGTH = 4;

const VOWELS = "aeiouyæœ";
/** Letters that scribes and printers took for one another. */
const INTERCHANGEABLE = ["uvw", "ijy", "sßʒz", "dðđ", "eæœ"];
/** Letters for like sounds. */
const SIMILAR_SOUNDS = ["ckqg", "csçzxʒ", "dtðþ", "bp", "bvfw", "mn", "gjh", "aæ", "oœ"];

/** A tilde or a bar over a letter stood for a following m or n. */
const SUSPENSION = /[\u0303-\u0305]/;

const COST = {
  accent: 2,
  twin: 2.5,
  kin: 4,
  vowel: 4.5,
  other: 7.5,
  drop: 5,
  dropMark: 1,
  add: 5.5,
  double: 3.5,
  nasal: 1.5,
};
/** The cost of dropping one of a doubled letter. */
export const UNDOUBLING_COST = 2.5;

/** A letter without its accents; nothing, for a combining mark. */
export const baseOf = memoize(Infinity, withoutAccents);

export function isVowel(letter: string): boolean {
  return VOWELS.includes(baseOf(letter));
}

function substitutionCost(old: string, modern: string): number {
  if (old === modern) return 0;
  const [a, b] = [baseOf(old), baseOf(modern)];
  if (a === b) return COST.accent;
  if (a === "" || b === "") return COST.other;
  const accent = b === modern ? 0 : 0.5;
  const share = (group: string): boolean => group.includes(a) && group.includes(b);
  if (INTERCHANGEABLE.some(share)) return COST.twin + accent;
  if (SIMILAR_SOUNDS.some(share)) return COST.kin + accent;
  return (share(VOWELS) ? COST.vowel : COST.other) + accent;
}

/** The cost of reading one old letter as `piece`, in nats above that of keeping it. */
export function priorCost(letter: string, piece: string): number {
  if (piece === "") return /\p{M}/u.test(letter) ? COST.dropMark : COST.drop - Number(letter === "h");
  const endsInNasal = /[mn]$/.test(piece) && piece.slice(0, -1) === baseOf(letter);
  if (endsInNasal && SUSPENSION.test(letter.normalize("NFD"))) return COST.nasal;
  let swap = Number.POSITIVE_INFINITY;
  let added = 0;
  for (let at = 0; at < piece.length; at++) {
    // Added letters follow the one that is kept, where either would do.
    swap = Math.min(swap, substitutionCost(letter, piece[at]) + at * 0.25);
    if (at > 0) added += piece[at] === piece[at - 1] ? COST.double : COST.add;
  }
  return swap + added;
}

/** A key that a word's spellings tend to share: no accents, no double letters, and interchangeable letters merged. */
export function skeletonOf(word: string): string {
  let skeleton = "";
  let last = "";
  for (const letter of word) {
    const base = baseOf(letter);
    const reduced = base && (INTERCHANGEABLE.find((group) => group.includes(base))?.[0] ?? base);
    if (reduced !== last) skeleton += reduced;
    last = reduced || last;
  }
  return skeleton;
}
