import { withoutAccents } from "../../text/fold.js";

/** In an observed string, these stand for a whole gap between two tokens: "- " and ". ", for example. */
export const HYPHEN_GAP = "‐";
export const PUNCTUATED_GAP = "␣";

/** What each letter or pair of letters is often recognised as, in roman type, black letter and handwriting. */
const LOOKALIKES: Record<string, string> = {
  a: "o u e n s z ci 2 4 @ &",
  b: "h d o v l 6",
  c: "e o r t ( <",
  d: "b o a cl il ol (l",
  e: "c o a s r é 6",
  f: "t s l i r £",
  g: "q y s z 9 8",
  h: "b n k li ii lt ti l1 fj",
  i: "l t j r f 1 ! I | ;",
  j: "i f ) ;",
  k: "h f t l x lc",
  l: "i t f I J 1 ! | ] /",
  m: "n rn in ni nt tn ut iu ra ru rr nn iii",
  n: "u m a r o h ii ri ti it tt rt il 11",
  o: "a e c u n 0 ()",
  p: "v y n o",
  q: "g 9",
  r: "t i c v x n f",
  s: "f l a e i t z S 5 8 3 $ § ®",
  t: "l i f r c 1 !",
  u: "n a o v ii ti it tt li 11",
  v: "y r u o b",
  w: "m v vv iv lv to tv ro",
  x: "r z",
  y: "v j p g",
  z: "s x 2 3",
  ct: "ft d dt",
  fi: "h n fl ﬁ",
  fl: "fi",
  in: "m",
  ll: "U H n u",
  ni: "m",
  ri: "n",
  rn: "m",
  sh: "fh lh",
  si: "fi",
  ss: "ff",
  st: "ft fl",
  ł: "t l",
  ß: "B h",
};

const LOOKALIKE_RATE = 1.5e-3;
const ACCENT_RATE = 2e-3;
const SUBSTITUTION_RATE = 5e-5;
const DELETION_RATE = 5e-4;
const INSERTION_RATE = 3e-5;
/** Specks and the edges of a column are read as these. */
const THIN_LETTERS = "il1Ijtr'";
const GAP_RATES: Record<string, number> = { " ": 1e-3, [HYPHEN_GAP]: 1e-3, "-": 5e-4, [PUNCTUATED_GAP]: 1e-4 };
const LOST_SPACE_RATE = 3e-3;

/** Pairs of true letters and what a recogniser is apt to make of them. */
export const LOOKALIKE_PAIRS: [truth: string, seen: string][] = Object.entries(LOOKALIKES).flatMap(([truth, all]) =>
  all.split(" ").map((seen): [string, string] => [truth, seen]),
);

const lookalikes = new Set(LOOKALIKE_PAIRS.map((pair) => pair.join("\t")));

export const isLookalike = (truth: string, seen: string): boolean => lookalikes.has(`${truth}\t${seen}`);

/** The probability that `truth` is recognised as `seen`, before anything is known of the recogniser. */
export function priorRate(truth: string, seen: string): number {
  if (isLookalike(truth, seen)) return truth.length + seen.length > 2 ? LOOKALIKE_RATE / 2 : LOOKALIKE_RATE;
  if (truth.length > 1 || seen.length > 1) return 0;
  if (truth === " ") return seen === "" ? LOST_SPACE_RATE : INSERTION_RATE;
  if (truth === "") return GAP_RATES[seen] ?? (THIN_LETTERS.includes(seen) ? 4 : 1) * INSERTION_RATE;
  if (seen === "") return (truth === "'" ? 10 : 1) * DELETION_RATE;
  const lower = seen.toLowerCase();
  if (withoutAccents(truth) === withoutAccents(lower)) return ACCENT_RATE;
  return isLookalike(withoutAccents(truth), withoutAccents(lower)) ? LOOKALIKE_RATE / 5 : SUBSTITUTION_RATE;
}
