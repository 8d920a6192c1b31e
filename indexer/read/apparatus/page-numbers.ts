/** Page numbers that stand on a line of their own. */

const PAGE_WORD = String.raw`(?:[Pp]age|PAGE|[Pp]g?\.|Seite|S\.|[Ss]trona|[Ss]ivu|[Ll]k\.?) ?`;
const ORNAMENT = "[-–—[(*~ ]{0,4}";

/** `14`, `- 14 -`, `[14]`, `Page 14`, `14 of 20`. Its group is the number. */
export const numberLine = (number: string): string =>
  String.raw`${ORNAMENT}(?:${PAGE_WORD})?(${number})(?: ?(?:of|/|sur|von) ?\d{1,4})?[-–—\])*~ ]{0,4}`;

const BROKEN_WORD = /\p{L}[-‐‑=⸗¬\u00ad∣]\s*$/u;
const OPEN_SENTENCE = /[\p{L},;]\s*$/u;
const PROSE_BEFORE = /(?:\p{L}\S*[^\S\n]+){2}\p{Ll}+\s*$/u;
const LOWER_CASE_AFTER = /^\s*["“„«]? ?\p{Ll}/u;
const UNIT_AFTER =
  /^\s*(?:li?|lb|s|d|pounds?|shillings?|pence|guineas|crownes|livres|sols|deniers|[eé]s?cus|francs|florins|mark+a*|taler[a-z]*|rubla|złotych|groszy)(?![\p{L}'’])/u;
const LONE_NUMBERS = /(?<=\n)[^\S\n]*(\d{1,4})[^\S\n]*(?=\n)/g;
/** Numbers that follow one another more closely than this, in characters, may count verses. */
const MIN_PAGE_LENGTH = 400;

/** The numbers that stand on lines of their own, in a text that does not show where its pages end. */
export class LoneNumbers {
  private previous?: { value: number; at: number };

  /**
   * A number is a page's if it is typed as one, parts a word, or goes on from the last one a page later. One that only
   * interrupts a sentence may be a sum or a verse's, so it is a note: it is still found, and breaks no phrase.
   */
  roleOf(line: string, at: number, before: string, after: string): "furniture" | "note" | undefined {
    const value = Number(/\d+/.exec(line)?.[0]);
    const isSetApart = /\n\s*\n\s*$/.test(before) || /^\s*\n\s*\n/.test(after);
    const isBare = /^\s*\d+\s*$/.test(line);
    const goesOn = LOWER_CASE_AFTER.test(after);
    const last = this.previous?.value === value - 1 ? this.previous : undefined;
    const neighbours = [...`${before}-${after}`.matchAll(LONE_NUMBERS)].map(([, other]) => Number(other));
    const isInColumn = neighbours.some((other) => Math.abs(other - value) > neighbours.length || other === value);

    const partsWord = goesOn && BROKEN_WORD.test(before);
    if (!partsWord && isBare && (isInColumn || UNIT_AFTER.test(after))) return undefined;
    const interrupts = goesOn && value < 1000 && OPEN_SENTENCE.test(before);
    if (!(partsWord || interrupts || (last && isSetApart))) {
      // A name goes on with a sentence as well, but begins no series: so does the next stanza.
      return isSetApart && value < 1000 && PROSE_BEFORE.test(before) && /^\s*\p{Lu}\p{Ll}/u.test(after)
        ? "note"
        : undefined;
    }
    this.previous = { value, at };
    return partsWord || !isBare || (last && at - last.at >= MIN_PAGE_LENGTH) ? "furniture" : "note";
  }
}
