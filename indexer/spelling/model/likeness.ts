import { withoutAccents } from "../../text/fold.js";

/** What is known of letters before any example is seen. It holds for most languages in the Latin alphabet. */

/** The most modern letters that one old letter may stand for. */
export const LONGEST_PIECE = 4;

const VOWELS = "aeiouyæœ";
/** Letters that scribes and printers took for one another. */
const TWINS = ["uvw", "ijy", "sßʒz", "dðđ", "eæœ"];
/** Letters for like sounds. */
const KIN = ["ckqg", "csçzxʒ", "dtðþ", "bp", "bvfw", "mn", "gjh", "aæ", "oœ"];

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
/** Of dropping a letter that is written twice. */
export const UNDOUBLING_COST = 2.5;

const bases = new Map<string, string>();

/** A letter without its accents; nothing, for a combining mark. */
export function baseOf(letter: string): string {
  let base = bases.get(letter);
  if (base === undefined) {
    base = withoutAccents(letter);
    bases.set(letter, base);
  }
  return base;
}

export function isVowel(letter: string): boolean {
  return VOWELS.includes(baseOf(letter));
}

function swapCost(old: string, modern: string): number {
  if (old === modern) return 0;
  const [a, b] = [baseOf(old), baseOf(modern)];
  if (a === b) return COST.accent;
  if (a === "" || b === "") return COST.other;
  const accent = b === modern ? 0 : 0.5;
  const share = (group: string): boolean => group.includes(a) && group.includes(b);
  if (TWINS.some(share)) return COST.twin + accent;
  if (KIN.some(share)) return COST.kin + accent;
  return (share(VOWELS) ? COST.vowel : COST.other) + accent;
}

/** The cost of reading one old letter as `piece`, in nats above that of keeping it. */
export function likenessCost(letter: string, piece: string): number {
  if (piece === "") return /\p{M}/u.test(letter) ? COST.dropMark : COST.drop - Number(letter === "h");
  const endsInNasal = /[mn]$/.test(piece) && piece.slice(0, -1) === baseOf(letter);
  if (endsInNasal && SUSPENSION.test(letter.normalize("NFD"))) return COST.nasal;
  let swap = Number.POSITIVE_INFINITY;
  let added = 0;
  for (let at = 0; at < piece.length; at++) {
    // Added letters follow the one that is kept, where either would do.
    swap = Math.min(swap, swapCost(letter, piece[at]) + at * 0.25);
    if (at > 0) added += piece[at] === piece[at - 1] ? COST.double : COST.add;
  }
  return swap + added;
}

/** What the spellings of a word tend to share: no accents, no double letters, and one letter for each set of twins. */
export function skeletonOf(word: string): string {
  let skeleton = "";
  let last = "";
  for (const letter of word) {
    const base = baseOf(letter);
    const bone = base && (TWINS.find((group) => group.includes(base))?.[0] ?? base);
    if (bone !== last) skeleton += bone;
    last = bone || last;
  }
  return skeleton;
}
