/** Page numbers that stand on a line of their own. */

const PAGE_WORD = String.raw`(?:[Pp]age|PAGE|[Pp]g?\.|Seite|S\.|[Ss]trona|[Ss]ivu|[Ll]k\.?) ?`;
const ORNAMENT = "[-–—[(*~ ]{0,4}";

/** `14`, `- 14 -`, `[14]`, `Page 14`, `14 of 20`. Its group is the number. */
export const numberLine = (number: string): string =>
  String.raw`${ORNAMENT}(?:${PAGE_WORD})?(${number})(?: ?(?:of|/|sur|von) ?\d{1,4})?[-–—\])*~ ]{0,4}`;

const BROKEN_WORD = /\p{L}[-‐‑=⸗¬\u00ad∣]\s*$/u;
const PROSE_BEFORE = /(?:\p{L}\S*[^\S\n]+){2}\S*[\p{L},;]\s*$/u;
const PROSE_AFTER = /^\s*(?:\p{L}\S*[^\S\n]+){2}\p{L}/u;
const LOWER_CASE_AFTER = /^\s*["“„«]? ?\p{Ll}/u;

/**
 * Whether a number on a line of its own is a page's, in a text that does not show where its pages end. It is if it
 * interrupts a word or a sentence, or goes on from the `previous` one that did. Stanzas and sums do neither.
 */
export function isPageNumber(number: number, before: string, after: string, previous: number | undefined): boolean {
  const isSetApart = /\n\s*\n\s*$/.test(before) || /^\s*\n\s*\n/.test(after);
  if (number === (previous ?? Number.NaN) + 1 && isSetApart) return true;
  if (!LOWER_CASE_AFTER.test(after)) return false;
  if (BROKEN_WORD.test(before)) return true;
  if (number >= 1000) return false;
  return isSetApart ? /[\p{L},;]\s*$/u.test(before) : PROSE_BEFORE.test(before) && PROSE_AFTER.test(after);
}
