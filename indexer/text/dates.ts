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
const CENTURY_AFTER_WORD = /^(?:s|saec|sec|wiek|w)\.? ?(?:([xvi]{1,5}) ?[-–/] ?)?([xvi]{1,5})\b|^c()(\d\d)(?:th)?$/;
const DECADE = /\b(\d{3}0)(?:'?s\b|er|-?luku|-?luvu|\.? aastad|\.? aastat|-?ndad)|(?:annees|lata) (\d{3}0)\b/g;
const UNKNOWN_DIGITS = /(?<![\d.])(?:(1\d\d)[-–?_xu.*]|(1\d|20)(?:[-–?_xu.*]{2}|[—…]))(?![\da-z])/g;

const BEFORE_CHRIST =
  /(?<![a-z])(?:b\.? ?c\.?(?: ?e)?|av(?:\.|ant)? j\.?[- ]?c|v\.? ?chr|p\.n\.e|av\.? n\.? ?e|v\.? ?u\.? ?z|ekr|eaa)\b\.?/g;
/** A word for what befell a text after it was written, or for its first form where the date is of a later one. */
const LATER_EVENT =
  /\b(?:re-?(?:pr|iss|ed|impr|publ)|facsim|cop[iy]|kopi|transcri|transl|trad|ed(?:\b|it)|publ|print|impr|orig|first (?:pub|ed|pr)|writ|compos|digit|scan|revis|n(?:ach|eu)dr|abschr|aufl|ausg|przedr|wyd|odpis|wznow|painos|kordustr|uusintap|jaljenn)/;

/** A number that shelves or counts, beside the date: "1642 (no. 1203)". A lone "MS 1642" may be a year. */
const SHELF_NUMBER = /\b(?:no|nr|ff?|fol|pp?|vol|inv)\. ?\d{4}\b|\bmss?\.? (?:[a-z]+\.? )?\d{4}\b(?=.*\d{4})/g;

/** Parts of a century, as its first and last year. */
const CENTURY_PARTS: [RegExp, number, number][] = [
  [/\b(first|1st|1er|premier|erstes|1\.) (quart|viertel)/, 0, 25],
  [/\b(second|2nd|2e|deuxieme|zweites|2\.) (quart|viertel)/, 25, 50],
  [/\b(third|3rd|3e|troisieme|drittes|3\.) (quart|viertel)/, 50, 75],
  [/\b(last|fourth|4th|dernier|letztes|4\.) (quart|viertel)/, 75, 99],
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

/** In figures, or in lower-case Roman numerals. */
export function numberOf(numeral: string): number {
  return /\d/.test(numeral) ? Number(numeral) : romanValue(numeral);
}

function centuryRange(first: number, text: string): DateRange {
  const decade = /\b(?:lata|lat) (\d0)\b/.exec(text)?.[1];
  if (decade) return { from: first + Number(decade), to: first + Number(decade) + 9 };
  const [, from, to] = CENTURY_PARTS.find(([pattern]) => pattern.test(text)) ?? [undefined, 0, 99];
  return { from: first + from, to: first + to };
}

function hull(years: number[]): DateRange {
  return { from: Math.min(...years), to: Math.max(...years) };
}

function withOrdinalsInFigures(text: string): string {
  return text.replace(/[a-z]+th\b/g, (word) =>
    ORDINAL_WORDS.includes(word) ? `${ORDINAL_WORDS.indexOf(word) + 10}th` : word,
  );
}

function parseCenturies(text: string): DateRange | undefined {
  const numbered = withOrdinalsInFigures(text);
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
    ) ?? /^(?:a\.? ?d\.? ?(\d{1,3})|(\d{1,3}) ?(?:a\.? ?d|c\.? ?e)\.?)$/.exec(text);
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

/** "Late 16th or early 17th century": each side names a part, and a side with no century takes the next one's. */
function partsOfCenturies(text: string): DateRange | undefined {
  const sides = text
    .replace(/\b(early|mid|late)-(?=\d|[a-z]+th\b)/g, "$1 ")
    .replace(/\bc([12]\d)(?:th)?\b/g, "$1th century")
    .split(/ (?:or|to|and|ou|et|au?|bis|oder|und|lub|ja|tai|voi) | ?[-–/](?!luvu|luku|centur) ?/);
  const namesPart = (side: string): boolean => CENTURY_PARTS.some(([pattern]) => pattern.test(side));
  // In "16th or early 17th century" one side is a whole century.
  const isCentury = (side: string): boolean =>
    /\b(?:[12]\dth|[xvi]{2,5}e)(?: centur\w+| siecle| [cs]\.?)?$/.test(withOrdinalsInFigures(side));
  const parts = sides.some(namesPart) ? sides.filter((side) => namesPart(side) || isCentury(side)) : [];
  const ranges: DateRange[] = [];
  let first: number | undefined;
  for (const side of parts.length > 1 ? parts.reverse() : []) {
    const hundreds = /\b(1\d00)(?:s\b|-lu)/.exec(side)?.[1];
    const ordinal = withOrdinalsInFigures(side).match(/\b(?:[12]\d|[xvi]{2,5}|x)(?=(?:st|nd|rd|th|eme|e)?\b)/)?.[0];
    first = hundreds ? Number(hundreds) : ordinal ? (numberOf(ordinal) - 1) * 100 : first;
    if (first === undefined) return undefined;
    ranges.push(centuryRange(first, side));
  }
  return ranges.length > 0 ? hull(ranges.flatMap(({ from, to }) => [from, to])) : undefined;
}

/** "The turn of the 17th century" is around 1600, and so is "przełom XVI i XVII w.". */
function turnOfCentury(text: string): DateRange | undefined {
  const range = /\b(turn of|tournant|wende|przelom|vaihe|vaihteessa|vahetus)/.test(text)
    ? parseCenturies(text)
    : undefined;
  const turn = range && range.to - 99;
  return turn === undefined || turn % 100 !== 0 ? undefined : { from: turn - 10, to: turn + 10 };
}

/** "44 BC", "100-44 BC", "27 BC - AD 14", "1st century BC", and ISO's "-0044". */
function beforeChrist(text: string): DateRange | undefined {
  const iso = /^-(?!0000)(0\d{3})(?:-\d\d){0,2}(?:–(-?\d{4})(?:-\d\d){0,2})?$/.exec(text);
  if (iso) return hull([-Number(iso[1]), ...(iso[2] ? [Number(iso[2])] : [])]);
  const marks = [...text.matchAll(BEFORE_CHRIST)];
  const last = marks.at(-1);
  if (!last) return undefined;
  const [before, after] = [
    text.slice(0, last.index).replace(BEFORE_CHRIST, ""),
    text.slice(last.index + last[0].length),
  ];
  const centuries = parseCenturies(before.replace(/\b(1)er\b/, "$1e").replace(/\bier\b/, "ie"));
  // A century BC runs from its hundred down to its first year.
  const mirrored = (year: number): number => (year % 100) - 100 * Math.floor(year / 100) - 100;
  const numbers = (own: string): number[] =>
    own
      .replace(/\d\d?\.? [a-z]{3,}\.? (?=\d)/, "")
      .match(/\d{1,4}/g)
      ?.map(Number) ?? [];
  const years = centuries
    ? centuries.to - centuries.from < 100
      ? [mirrored(centuries.from), mirrored(centuries.to)]
      : [-centuries.to - 1, -centuries.from - 1]
    : numbers(before).map((year) => -year);
  if (years.length > 0) return hull([...years, ...numbers(after)]);
  return before.trim() || numbers(after).length === 0 ? undefined : hull(numbers(after).map((year) => -year));
}

function parseOneDate(text: string): DateRange | undefined {
  const special = beforeChrist(text) ?? turnOfCentury(text) ?? partsOfCenturies(text);
  if (special) return special;
  for (const read of [yearsIn, earlyYears, romanYears, republicanYears]) {
    const years = read(text);
    if (years.length > 0) return hull(years);
  }
  return parseCenturies(text);
}

/** Of "1642 (reprinted 1890)" or "1890 copy of a letter of 1642", the earliest. Without such a word, years are a span. */
function earliestOfSeveral(text: string): DateRange | undefined {
  const hasLaterEvent = LATER_EVENT.test(text);
  if (!hasLaterEvent && !text.includes("(")) return undefined;
  const clauses = text.split(hasLaterEvent ? new RegExp(`[();]|(?=${LATER_EVENT.source})`) : /[()]/);
  const [first, second] = clauses
    .flatMap((clause) => (/\d{3}|centur|siecle/.test(clause) ? (parseOneDate(clause.trim()) ?? []) : []))
    .sort((a, b) => a.from - b.from);
  // "1641 (1642)" is one date in two calendars.
  return second && second.from > first.to + (hasLaterEvent ? 0 : 1) ? first : undefined;
}

/** Whether a date is too late for a source, and may be that of an electronic text. The first was made in 1971. */
export function isDigitalAge(date: string): boolean {
  return (parseDate(date)?.from ?? 0) >= 1971;
}

/** The ISO date of a day as spreadsheets count them. */
export function dateOfDay(day: number): string {
  return new Date(Date.UTC(1899, 11, 30) + Math.floor(day) * 86_400_000).toISOString().slice(0, 10);
}

/** A spreadsheet's date that has lost its format: 6597 is 1918-01-22. A number that can be a year is one. */
export function dateOfDayNumber(cell: string): string | undefined {
  const day = /^-?[1-9]\d{3,5}([.,]\d+)?$/.test(cell) ? Number.parseInt(cell, 10) : 0;
  return (day > MAX_YEAR && day < 60_000) || (day < 0 && day > -330_000) ? dateOfDay(day) : undefined;
}

/** The years that a date may stand for, or nothing if it names none. docs/reference/metadata.md lists the forms. */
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
    .replace(SHELF_NUMBER, " ")
    .trim();
  return earliestOfSeveral(text) ?? parseOneDate(text);
}

export { dateInName } from "./name-dates.js";
