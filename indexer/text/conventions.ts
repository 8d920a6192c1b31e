/**
 * What transcribers type in and between words. The marks stay in the text, so that a line shows them, and the tokeniser
 * reads through them. Every repetition is bounded, so that the tokeniser's lookahead is too.
 */

const raw = String.raw;
const anyOf = (...patterns: string[]): string => `(?:${patterns.join("|")})`;
/** For a list of lower-case words: each with a small or a capital first letter, or in capitals. */
const words = (list: string): string =>
  anyOf(...list.split("|").flatMap((word) => [word, word[0].toUpperCase() + word.slice(1), word.toUpperCase()]));

const PAGE_WORD = words("page|pag|pg|p|folio|fol|fo|f|ff|leaf|feuillet|leht|seite|blatt|bl|sivu|lk|strona|str|karta");
/** These stand for other words too, so they count only with a full stop and before figures. */
const PAGE_INITIAL = raw`[sSkm]\.`;
const SIDE = raw`(?: ?(?:recto|verso|bis|[rv][°ºo]?[ab]?|[abd])\.?)`;
const SIGNATURE = raw`[A-Z][a-z]{0,2}\d[rv]`;

/** `f. 3v`, `Page 13`, `p. xii`, `sig. A2v` or `3v`. Whichever group matches is the page's label. */
export const PAGE_REFERENCE: string = anyOf(
  raw`(?:${PAGE_WORD}[.°º:]{0,2}|${PAGE_INITIAL})\s?(\d{1,4}${SIDE}?\*?)(?: of \d{1,4}|(?<=[rv])[-–]\d{1,4}[rv])?`,
  raw`${PAGE_WORD}(?:\.\s?|\s)([ivxlc]{1,8}|[IVXLC]{1,8})`,
  raw`[Ss]ig\.? ?([A-Z][a-z]{0,2}\d?[rv]?)`,
  raw`${PAGE_WORD}\.? ([A-Z][a-z]{0,2}\d[rv]?)`,
  raw`(\d{1,4} ?[rv][ab]?|${SIGNATURE})`,
);
const FOLIO = raw`[Ff](?:ol?)?\. ?\d{1,4} ?[rv]`;
export const PAGE_MARK: string = anyOf(raw`[\[{<] ?${PAGE_REFERENCE}[.:]? ?[\]}>]`, raw`\(${FOLIO}\)|\|${FOLIO}\|`);

const SIC = raw`[\[(][ _*]?${words("sic")}[.!?]?[ _*]?!?[\])]`;
/** How much a remark is about: `[2 words illegible]`, `[blank page]`. */
const EXTENT = anyOf(raw`\d{1,2}`, words("one|two|three|several|word|words|line|lines|page|left|un|mot|mots|wort"));
const REMARK = raw`\[(?:${EXTENT} ){0,2}${words(
  "illegible|illeg|unreadable|unclear|blank|torn|damaged|deleted|erased|crossed out|illustration|page break|new page|" +
    "illisible|illisibles|lacuna|unleserlich|nieczytelne|loetamatu|epäselvä",
)}(?: ${EXTENT})?[.?]?\]|\[${words("end of page")}(?: \d{1,4})?\]`;
/** The label of an insertion. The inserted words are text. */
const INSERTION = raw`\[${words("inserted|insertion|added|interlined|above|above line|above the line")} ?:`;
/** A year with supplied figures: `16[42]`, `164[2]`, and at a word's start `[16]42`. */
export const END_OF_YEAR: string = raw`(?<=(?<!\d)1\d)\[\d\d\]|(?<=(?<!\d)1[4-9]\d)\[\d\]`;
export const START_OF_YEAR: string = raw`\[1\](?=\d{3}(?!\d))|\[1\d\](?=\d\d(?!\d))`;
/** Round brackets and capitals are note numbers only where they cling to a word: otherwise they count off a list. */
const NOTE_NUMBER = anyOf(
  raw`(?!${START_OF_YEAR})\[[\^ ]?\d{1,3}[a-c]? ?\]|\{\d{1,3}[a-c]?\}|\^\d{1,3}(?![\p{L}\d])|\^\{\d{1,3}\}|⁽[^⁽⁾\n]{1,12}⁾`,
  raw`(?<=^|[\p{Ll}.,;:!?”’])(?:\(\d{1,3}\)|\[[A-Z]\](?!\p{L}))`,
);

/** What stands between words and is no word: page marks, `[sic]`, note numbers. It breaks no phrase. */
export const APPARATUS: string = anyOf(PAGE_MARK, SIC, REMARK, INSERTION, NOTE_NUMBER);

/** Distributed Proofreaders' signs for accents, as in `[=o]`, and their combining marks. */
const ACCENTS: Record<string, string> = {
  "=": "\u0304",
  "~": "\u0303",
  ":": "\u0308",
  "'": "\u0301",
  "`": "\u0300",
  "^": "\u0302",
  ")": "\u0306",
};
export const TYPED_ACCENT: string = raw`\[(?!'[sdt]\])([=~:'\x60^)])([A-Za-z]|(?<==)[a-z]{2})\]`;

const LETTERS = raw`[\p{L}\p{M}]{1,12}(?: ?\?)?`;
/** Letters that a transcriber supplied, perhaps with a query: `lo[u]e`, `ho[rse?]`. */
export const SUPPLIED: string = raw`\[${LETTERS}\]|⟨${LETTERS}⟩|\{${LETTERS}\}`;
/** Round brackets mostly hold a remark, so the letters must be few inside a word, and more than a plural's at its end. */
const EXPANDED = anyOf(
  raw`\([\p{Ll}\p{M}]{1,8}\??\)(?=\p{Ll})|\((?!s\))[\p{Ll}\p{M}]{1,12}\??\)(?!\p{L})`,
  raw`(?<=\p{Lu})\((?!S\)|[IVX]+\))\p{Lu}{1,12}\)`,
);
/** `(con)tra`. One letter or a Roman numeral counts off a list. */
export const EXPANDED_PREFIX: string = raw`\((?![ivx]+\))\p{Ll}{2,5}\)(?=\p{Ll}{2})`;
const IN_ANGLE_BRACKETS = raw`<(?!(?:p|br|lb|pb|su[bp]|add|del)>)\p{Ll}{1,12}>`;

const RAISED_BY_CARET = anyOf(
  raw`\^\{[\p{L}.]{1,12}\}`,
  raw`(?:\^\p{Ll}{1,8}|(?<=\p{Lu})\^\p{Lu}{1,4})(?:\^(?!\{)|(?!\p{L}))`,
);
/** The Helsinki Corpus's `w=th=` and `w=t=out`. Fraktur's hyphen is typed alike, as in `Ober=und=Nieder`. */
const RAISED_BY_EQUALS = raw`=(\p{Ll}{1,3}(?==(?!\p{L}))|\p{Ll}{4}(?==(?![\p{L}\r\n]))|\p{Ll}{1,2}(?==\p{Ll}))=`;
export const RAISED: string = anyOf(RAISED_BY_CARET, RAISED_BY_EQUALS);

/** `co~mon`, `fro~`. At a word's end only these letters take a stroke, and another tilde is punctuation. */
export const STROKE: string = raw`~(?=\p{Ll})|(?<=[aeiouymnpq])~(?![~\p{L}\d])|(?<=\p{Lu})~(?=\p{Lu})`;
/** The line-end bar in ASCII. Several in a row part the cells of a table. */
export const LONE_BAR: string = raw`(?<=\p{Ll})\|(?=\p{Ll}{1,30}(?![\p{L}|]))`;

/** Supplied words that begin or end inside a word: `k[ing of Eng]land`. */
const SUPPLIED_ACROSS_WORDS = raw`\[(?!sic |recte )(?=\p{Ll}{1,12} [\p{L}\p{M} ,]{1,60}\])|\](?=\p{Ll})`;

export const BRACKETED_IN_WORD: string = anyOf(
  TYPED_ACCENT,
  SUPPLIED,
  EXPANDED,
  IN_ANGLE_BRACKETS,
  SUPPLIED_ACROSS_WORDS,
);

const TYPED_ACCENTS = new RegExp(TYPED_ACCENT, "gu");
const ALL_RAISED_BY_EQUALS = new RegExp(RAISED_BY_EQUALS, "gu");

/** A word with its typed accents and strokes as combining marks, and `w=th=` as `wth`. */
export function decodeTypedLetters(word: string): string {
  return word
    .replace(TYPED_ACCENTS, (_, sign, letters) => letters + ACCENTS[sign])
    .replace(ALL_RAISED_BY_EQUALS, "$1")
    .replaceAll("~", ACCENTS["~"]);
}

const SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** A note's number or letter in characters that the tokeniser keeps apart from its word: `12` is `¹²`, `a` is `⁽a⁾`. */
export function asNoteReference(text: string): string {
  return text.replace(/[([]?([\p{L}\d]{1,10})[)\]]?/gu, (reference, label: string) =>
    /^\d+$/.test(label) ? reference.replace(/\d/g, (digit) => SUPERSCRIPT_DIGITS[Number(digit)]) : `⁽${label}⁾`,
  );
}

/** Text that markup raises. Figures are note numbers; letters stay in their word, as in w<sup>th</sup>. */
export function asRaised(text: string): string {
  const isReference = /^[^\p{L}]*(?:\d[a-c]|\(\p{L}\)|\[\p{L}\]|\d)[^\p{L}]*$|^\s*[a-z]\)\s*$/u;
  return text.length <= 30 && isReference.test(text) ? asNoteReference(text) : text;
}
