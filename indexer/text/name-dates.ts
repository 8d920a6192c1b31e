const YEAR = String.raw`1\d{3}`;
const MONTH = "(?:0[1-9]|1[0-2])";
const DAY = String.raw`(?:0[1-9]|[12]\d|3[01])`;
/** A lone number below 1450 is more often a count than a year, and one from 2000 on is when the file was made. */
const LONE_YEAR = String.raw`(?:14[5-9]\d|1[5-9]\d\d)`;
const NAME_DATES = [
  `${YEAR}[-_.]${MONTH}[-_.]${DAY}`,
  String.raw`\d\d?[-_.]\d\d?[-_.]${YEAR}`,
  `${LONE_YEAR}${MONTH}${DAY}`,
  // A span beside a single year is someone's life.
  `(?<!${LONE_YEAR}[-–])${LONE_YEAR}(?![-–]${LONE_YEAR})`,
  `${LONE_YEAR}[-–]${LONE_YEAR}`,
].map((date) => new RegExp(String.raw`(?<!\d)${date}(?!\d|\p{L}{1,2}\d)`, "gu"));

/** What stands before a number that counts or shelves something. */
const COUNTER =
  /(?:^|\P{L})(?:e?book|etext|gutenberg|page|pg|p|f|fol|folio|img|image|scan|dsc|no|nr|n|num|vol|doc|document|file|item|id|part|text|box|inv|sygn|cote|stc|wing|seite|sivu|lk|strona)\P{L}?$/iu;
const SHELF_MARK = /(?:^|\P{L})(?:mss?|cod|codex|add|rkps|hs|naf)(?:[-_. ]+\p{L}+)?[-_. ]*$/iu;
/** Letters and figures run together, or one or two letters alone: an identifier such as bpt6k1642 or A1642. */
const IDENTIFIER = /(?:\d\p{L}+|(?:^|\P{L})(?!ca?$)\p{L}{1,2})$/u;

const UUID = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/gi;

/** Project Gutenberg's names: 1542-0.txt, 1542-h.htm, 1542.txt.utf-8. */
const BOOK_NUMBER = /^\d+(?=-0\.(?:txt|zip)|-h\.(?:htm|zip)|-images|\.txt\.utf-?8|\.epub\d?\.)/;

/**
 * The date in a file's name, if it has one that is unlikely to be a count or a shelf mark. A file that has a
 * publisher's `serial` number, which is "" if it is not known, is not dated by it or by a name that is only a number.
 */
export function dateInName(fileName: string, serial?: string): string | undefined {
  const name = fileName
    .slice(fileName.lastIndexOf("/") + 1)
    .normalize("NFC")
    .replace(UUID, "")
    .replace(BOOK_NUMBER, "")
    .replace(/\d+/g, (number, at, all) =>
      number === serial || (serial === "" && at === 0 && /^(-8)?\./.test(all.slice(number.length))) ? "" : number,
    );
  for (const pattern of NAME_DATES) {
    for (const { 0: date, index } of name.matchAll(pattern)) {
      const before = name.slice(0, index);
      const isFullDate = /[-_.].+[-_.]/.test(date);
      if (!isFullDate && [COUNTER, SHELF_MARK, IDENTIFIER].some((mark) => mark.test(before))) continue;
      return date.replaceAll("_", "-");
    }
  }
  return undefined;
}
