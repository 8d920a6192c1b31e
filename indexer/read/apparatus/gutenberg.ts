/** The notices that Project Gutenberg puts before and after a book, in any of its formats. */

import type { Metadata } from "../../text/document.js";
import { languageCode } from "../language.js";

const START = String.raw`^[* \uffff]{0,8}START OF (?:THE|THIS)\s(?:COPYRIGHTED\s)?PROJECT\sGUTENBERG(?:[^*]{0,300}\*{2,5}|.{0,300})`;
/** Until 2003 the licence came first. */
const END_OF_SMALL_PRINT = String.raw`^\*END[* ]THE SMALL PRINT!.{0,200}`;
const CREDITS = String.raw`\s{0,99}(?:(?:This )?(?:e-?text|e-?book|text file|html file|file)(?: was)? )?(?:produced|prepared|transcribed) by\s(?<names>(?:(?:.{30,999}|.{0,29}(?:,|and))\n(?![*\n])){0,6}.{0,999})`;
const FRONT_NOTICE_END = new RegExp(`${START}|${END_OF_SMALL_PRINT}`, "gim");
const CREDITS_AT = new RegExp(CREDITS, "iy");
/** A book may begin "Produced by the heat of the sun". */
const PRODUCERS = /^(?:\S+\s){0,2}\p{Lu}|volunteer|proofread|www\.|https?:/u;

export const BACK_NOTICE: string = String.raw`\n[* \uffff]{0,8}(?:End of|END OF) (?:[Tt]he |[Tt]his |THE |THIS )?(?:Project Gutenberg|PROJECT GUTENBERG)(?! (?!e-?book|e-?text|edition)[a-z]{2})`;

/** Where the book begins in `text`, at or after `from`. */
export function endOfFrontNotice(text: string, from: number): number | undefined {
  FRONT_NOTICE_END.lastIndex = from;
  if (!/GUTENBERG|SMALL PRINT/i.test(text) || !FRONT_NOTICE_END.test(text)) return undefined;
  let end = FRONT_NOTICE_END.lastIndex;
  for (let credits = 0; credits < 2; credits++) {
    CREDITS_AT.lastIndex = end;
    if (PRODUCERS.test(CREDITS_AT.exec(text)?.groups?.names ?? "")) end = CREDITS_AT.lastIndex;
  }
  return end;
}

/** What the front notice says of the book. Its release date is not the book's date. */
export function metadataInNotice(notice: string): Metadata {
  const field = (name: string) => new RegExp(`^${name}: *(.+)`, "im").exec(notice)?.[1].trim();
  const date = /\b1\d{3}(?=\W*$)/.exec(field("Original(?:ly)? publi\\w+") ?? "")?.[0];
  const metadata: Metadata = {
    title: field("Title"),
    author: field("Authors?"),
    language: languageCode(field("Language") ?? ""),
    date,
    dateSource: date && "Project Gutenberg's note of the original publication",
    serial: /e-?(?:book|text) ?(?:#|no\.) ?(\d+)/i.exec(notice)?.[1] ?? "",
  };
  return Object.fromEntries(Object.entries(metadata).filter(([, value]) => value !== undefined));
}
