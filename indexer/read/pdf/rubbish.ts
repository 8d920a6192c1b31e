import { withStandardLetters } from "../../text/mufi.js";

const MIN_CHARACTERS = 20;

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/**
 * Whether a page's text is its fonts' glyph numbers, as it is when they have no map to Unicode: control and private-use
 * characters, signs where letters should be, or Latin letters with hardly a vowel.
 */
export function isRubbish(page: string): boolean {
  const text = withStandardLetters(page)
    .normalize("NFD")
    .replace(/[ \n\p{M}]/gu, "");
  if (text.length < MIN_CHARACTERS) return false;
  if (count(text, /[\p{Cc}\p{Co}\ufffd]/gu) > text.length / 8) return true;
  const latin = count(text, /\p{Script=Latin}/gu);
  if (count(text, /[!"#$%&*+<=>?@\\^`{}~]/g) > Math.max(count(text, /\p{L}/gu), text.length / 4)) return true;
  return latin > 3 * MIN_CHARACTERS && count(text, /[aeiouyæœø]/gi) < latin / 5;
}
