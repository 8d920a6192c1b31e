import type { DateRange } from "./document.js";
import { withoutAccents } from "./fold.js";

const MAX_YEAR = 2100;
const MAX_DATE_LENGTH = 200;
const ROMAN_DIGITS: Record<string, number> = { i: 1, j: 1, v: 5, x: 10, l: 50, c: 100, d: 500, m: 1000 };
const ROMAN_YEAR = /^m(cm|cd|d?c{0,4})(xc|xl|l?x{0,4})(ix|iv|v?i{0,3}[ij]?)$/;
const ORDINAL_WORDS = `tenth eleventh twelfth thirteenth fourteenth fifteenth sixteenth seventeenth eighteenth
  nineteenth twentieth`.split(/\s+/);

// Patterns are for text in lower case and without accents.
const CENTURY_WORD = String.raw`(?:centur|cent\b|c\b|siecle|s\b|vuosis|vs\b|saj|wiek|w\b|stulec|jahrh|jh|jhd)`;
const ORDINAL = String.raw`\b(\d{1,2}|[xvi]{1,5})(?:st|nd|rd|th|eme|e|\.)?`;
const CENTURIES = new RegExp(`(?:${ORDINAL} ?(?:[-–/]|to|or|and|et|ou|i|ja) ?)?${ORDINAL}[ -]?${CENTURY_WORD}`);
const CENTURY_AFTER_WORD = /^(?:s|saec|sec|wiek|w)\.? ?()([xvi]{1,5})\b|^c()(\d\d)(?:th)?$/;
const DECADE = /\b(\d{3}0)(?:'?s\b|er|-?luku|-?luvu|\.? aastad|\.? aastat|-?ndad)|(?:annees|lata) (\d{3}0)\b/g;
const UNKNOWN_DIGITS = /(?<![\d.])(?:(1\d\d)[-–?_xu.*]|(1\d|20)(?:[-–?_xu.*]{2}|[—…]))(?![\da-z])/g;

/** Parts of a century, as its first and last year. */
const CENTURY_PARTS: [RegExp, number, number][] = [
  [
    /\b(first|1st|1re|1ere|premiere|erste|1\.?|i|pierwsza|esimene|ensimmainen) (half|moitie|halfte|pol|pool|puol)|alkupuol/,
    0,
    50,
  ],
  [
    /\b(second|2nd|2e|2de|seconde|deuxieme|zweite|2\.?|ii|druga|teine|toinen) (half|moitie|halfte|pol|pool|puol)|loppupuol/,
    50,
    99,
  ],
  [/\b(early|beginning|debut|anfang|fruhes|pocz|alku|alussa|algus)/, 0, 33],
  [/\b(mid|milieu|mitte|polowa|puolivali|keskpaik)/, 33, 66],
  [/\b(late|end|fin|ende|spates|koniec|loppu|lopussa|lopp)\b/, 66, 99],
];

function romanValue(numeral: string): number {
  const digits = [...numeral].map((letter) => ROMAN_DIGITS[letter]);
  return digits.reduce((sum, digit, at) => sum + (digit < digits[at + 1] ? -digit : digit), 0);
}

function numberOf(numeral: string): number {
  return /\d/.test(numeral) ? Number(numeral) : romanValue(numeral);
}

function centuryRange(first: number, text: string): DateRange {
  const decade = /\b(?:lata|lat) (\d0)\b/.exec(text)?.[1];
  if (decade) return { from: first + Number(decade), to: first + Number(decade) + 9 };
  const [, from, to] = CENTURY_PARTS.find(([pattern]) => pattern.test(text)) ?? [undefined, 0, 99];
  return { from: first + from, to: first + to };
}

function parseCenturies(text: string): DateRange | undefined {
  const numbered = text.replace(/[a-z]+th\b/g, (word) =>
    ORDINAL_WORDS.includes(word) ? `${ORDINAL_WORDS.indexOf(word) + 10}th` : word,
  );
  const match =
    CENTURIES.exec(numbered) ?? CENTURY_AFTER_WORD.exec(numbered) ?? /^()([xvi]{2,5})e(?:me)?$/.exec(numbered);
  if (!match) return undefined;
  const starts = match
    .slice(1)
    .filter(Boolean)
    .map((numeral) => (numberOf(numeral) - 1) * 100);
  if (starts.some((start) => start < 0 || start >= MAX_YEAR)) return undefined;
  return starts.length === 1
    ? centuryRange(starts[0], text)
    : { from: Math.min(...starts), to: Math.max(...starts) + 99 };
}

/** The year that `digits` stand for after `year`: 9 after 1648 is 1649, and 00 after 1699 is 1700. */
function expandShortYear(year: number, digits: string): number {
  const unit = 10 ** digits.length;
  const sameUnit = year - (year % unit) + Number(digits);
  return sameUnit < year && (year + 1) % unit === Number(digits) ? year + 1 : sameUnit;
}

/** Every year that the text writes in figures, with both ends of a decade or of a shortened span. */
function yearsIn(text: string): number[] {
  const years: number[] = [];
  const take = (...found: number[]) => {
    years.push(...found);
    return " ";
  };
  text
    .replace(/t?\b\d\d?:\d\d[\d:.]*(z|[+-]\d\d:?\d\d)?|(?<=\d)t\d\d:\S*/g, " ")
    .replace(/\b(\d{4})([-/.])\d\d?\2\d\d?(?!\d|\/)/g, (_, year) => take(Number(year)))
    .replace(/\b(1\d{3}|20\d\d)(0\d|1[0-2])([0-2]\d|3[01])\b/g, (_, year) => take(Number(year)))
    .replace(/\b\d\d?[./-] ?\d\d?[./-](?= ?\d{4})/g, " ")
    .replace(DECADE, (_, before, after) => {
      const first = Number(before ?? after);
      const { from, to } = first % 100 === 0 ? centuryRange(first, text) : { from: first, to: first + 9 };
      return take(from, to);
    })
    .replace(UNKNOWN_DIGITS, (_, three, two) =>
      three ? take(three * 10, three * 10 + 9) : take(two * 100, two * 100 + 99),
    )
    .replace(/(?<!\d)(\d{4})(?: ?([-–/]) ?(\d{1,3})(?!\d|\.? ?[a-z]{3}))?(?!\d)/g, (_, written, mark, digits) => {
      const year = Number(written);
      const end = digits ? expandShortYear(year, digits) : year;
      // 1901-05 is a month, but 1610-11 is two years.
      const isMonth = mark === "-" && digits.length === 2 && Number(digits) <= 12 && end !== year + 1;
      return isMonth || end < year ? take(year) : take(year, end);
    });
  return years.filter((year) => year > 0 && year <= MAX_YEAR);
}

/** A year before 1000 is believed only when little else stands beside it. */
function earlyYears(text: string): number[] {
  const match =
    /^(?:(?:ca?|circa|vers|um|ok|a\.? ?d|anno)\.? ?|\d\d?\.? [a-z]+ |\d\d?\.\d\d?\.)?(\d{3})(?: ?[-–] ?(\d{3}))?\??$/.exec(
      text,
    );
  return match ? match.slice(1).filter(Boolean).map(Number) : [];
}

function romanYears(text: string): number[] {
  // Printers built M and D from C, I and a reversed C.
  const modern = text.replace(/c ?i ?[ↄɔ)]|ↀ/g, "m").replace(/i ?[ↄɔ)]/g, "d");
  const runs = modern.match(/\bm[mdclxvij., ]*(?![a-z])/g) ?? [];
  const numerals = runs.map((run) => run.replace(/[., ]/g, "")).filter((numeral) => ROMAN_YEAR.test(numeral));
  // Among other words, a letter or two are someone's initials.
  const shortest = /[abe-hkn-uw-z]/.test(modern.replace(/\b(anno|an|domini)\b/g, "")) ? 3 : 2;
  return numerals.filter((numeral) => numeral.length >= shortest && numeral !== "mix").map(romanValue);
}

/** A year of the French Republic began in September. */
function republicanYears(text: string): number[] {
  const numeral = /\ban ([xvi]{1,4}|\d\d?)\b/.exec(text)?.[1];
  return numeral && numberOf(numeral) <= 14 ? [1791 + numberOf(numeral), 1792 + numberOf(numeral)] : [];
}

/** The years that a date may stand for, or nothing if it names none. docs/metadata.md lists the forms. */
export function parseDate(written: string): DateRange | undefined {
  if (written.length > MAX_DATE_LENGTH) return undefined;
  const text = withoutAccents(written.normalize("NFKC").toLowerCase())
    .replace(/[[\]]/g, "")
    .replace(/[‐‑‒−]/g, "-")
    .replace(/(?<=\d{4} ?)—/g, "–")
    .replace(/\s+/g, " ")
    // A spreadsheet may have formatted the year as a quantity.
    .replace(/^ ?([12])[ ,.'’](\d{3})(?:[.,]0+|0*e\+?0*3)? ?$/, "$1$2")
    // A cataloguer's correction replaces what was printed.
    .replace(/^.*\b(?:i\. ?e\.?|recte)(?=,? ?\d{4})/, "")
    .trim();
  if (/\b(b\.? ?c\.?e?|av\.? j|v\.? chr|p\.n\.e|ekr|eaa)\b/.test(text)) return undefined;
  for (const read of [yearsIn, earlyYears, romanYears, republicanYears]) {
    const years = read(text);
    if (years.length > 0) return { from: Math.min(...years), to: Math.max(...years) };
  }
  return parseCenturies(text);
}

export { dateInName } from "./name-dates.js";
