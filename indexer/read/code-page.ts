import iconv from "iconv-lite";

/** In order of likelihood, which settles a tie. */
const CODE_PAGES = [
  "windows-1252",
  "windows-1250",
  "windows-1257",
  "iso-8859-15",
  "iso-8859-2",
  "iso-8859-13",
  "macintosh",
  "iso-8859-4",
  "maccenteuro",
  "cp850",
  "cp852",
  "windows-1251",
  "windows-1253",
];

/** Stands in for the alphabet when the language is not known yet. */
const COMMON_LETTERS = "àâäçéèêëîïôöœùûüßåõšžąćęłńóśźżáíúñ";
const MAX_BYTES_SCORED = 4000;
const ALL_BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

const LETTER = /\p{L}/u;
const LATIN = /\p{Script=Latin}/u;
const LOWER = /\p{Ll}/u;
const UPPER = /\p{Lu}/u;
const VOWEL = /[aeiouy]/;

function letterScore(before: string, letter: string, after: string, alphabet: string): number {
  if (LOWER.test(before) && UPPER.test(letter)) return -3;
  if (LOWER.test(letter) && UPPER.test(after)) return -3;
  const neighbours = [before, after].filter((other) => LETTER.test(other));
  if (neighbours.some((other) => LATIN.test(other) !== LATIN.test(letter))) return -3;
  // Greek or Cyrillic read as Latin gives words made of nothing but accented letters.
  const amongAccented = neighbours.length === 2 && before > "\x7f" && after > "\x7f";
  if (LATIN.test(letter) && amongAccented) return 0;
  const lower = letter.toLowerCase();
  if (!LATIN.test(letter)) return alphabet.includes(lower) || neighbours.length > 0 ? 3 : 0;
  if (neighbours.length === 0 && !VOWEL.test(lower.normalize("NFD"))) return 0;
  if (alphabet.includes(lower)) return 4;
  return COMMON_LETTERS.includes(lower) ? 2 : 1;
}

/** How plausible `character` is between its neighbours. */
function score(before: string, character: string, after: string, alphabet: string): number {
  if (/[\u0080-\u009f\ufffd]/.test(character)) return -10;
  const follows = LETTER.test(before);
  const precedes = LETTER.test(after);
  if (/[ªºµ]/.test(character)) return precedes ? -3 : 1;
  if (LETTER.test(character)) return letterScore(before, character, after, alphabet);
  if (character === "’") return follows ? 4 : 2;
  if (/[“”„«»‘…–—\u00a0]/.test(character)) return follows && precedes ? 1 : 4;
  if (/[¬\u00ad]/.test(character)) return follows ? 3 : 0;
  if (/[£§¶°½¼¾€†•·©]/.test(character) && !follows && !precedes) return 3;
  return follows || precedes ? -3 : 0;
}

export function charactersOf(codePage: string): string {
  return iconv.decode(ALL_BYTES, codePage);
}

/** The code page in which `sample` looks most like writing, and most like writing in `alphabet`. */
export function guessCodePage(sample: Buffer, alphabet = COMMON_LETTERS): string {
  const offsets: number[] = [];
  for (let at = 0; at < sample.length && offsets.length < MAX_BYTES_SCORED; at++) {
    if (sample[at] > 0x7f) offsets.push(at);
  }
  const totals = CODE_PAGES.map((codePage, rank) => {
    const characters = charactersOf(codePage);
    const at = (offset: number) => characters[sample[offset] ?? 0x20];
    const total = offsets.reduce((sum, offset) => sum + score(at(offset - 1), at(offset), at(offset + 1), alphabet), 0);
    return total - rank / 100;
  });
  return CODE_PAGES[totals.indexOf(Math.max(...totals))];
}
