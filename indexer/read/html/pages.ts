/** The ways in which HTML marks a page of the printed book. */

import { childrenOf, type Tag, textOf, type XmlElement } from "../xml/tree.js";

export const PAGE_CLASS: RegExp = /\b(page-?(num|number|no|break)|x-ebookmaker-pageno)\b|^pb /i;
const PAGE_ID = /^(?:page|pg|pag|seite|fol(?:io)?)[-_.]?(?:0*(\d{1,4}[rv]?)|(?<=[-_.])([ivxlc]{1,8}))$/i;
const MAX_LABEL_LENGTH = 30;
const LABEL =
  /^\P{L}*(?:(?:\p{L}{1,6}\.|page|pg|seite|folio) ?)?(?:\p{L}{0,2}\d{1,4} ?\p{L}{0,2}|[ivxlc]{1,8})?\P{L}*$/iu;

/** A class such as `page-break` may only ask for a new page in print, and then its element holds text. */
export function holdsOnlyLabel(marker: XmlElement): boolean {
  const text = textOf(marker);
  if (!/break/i.test(marker.attributes.class ?? "")) return text.length <= MAX_LABEL_LENGTH;
  return !text || (text.length <= MAX_LABEL_LENGTH && !/^h\d$/.test(marker.name) && LABEL.test(text));
}

/** The page that an anchor such as `<a id="Page_12">` stands for. */
export function labelInId({ attributes }: Tag): string | undefined {
  return PAGE_ID.exec(attributes.id ?? attributes.name ?? "")
    ?.slice(1)
    .find(Boolean);
}

/** Wikisource's markers have no text: the label is in `data-page-number` or `id`, and `title` names the scan. */
export function labelOfMarker(marker: XmlElement): string {
  const { attributes } = marker;
  const shown = textOf(marker).replace(/\u200b|^[[{( ]*(?:(?:pg|page|p)\b\.? ?)?|[\]})]$/gi, "");
  const title = (attributes["aria-label"] ?? attributes.title ?? "").replace(
    /^.*:.*|^[[ ]*(?:pg|page|p)\b\.? ?|\]$/gi,
    "",
  );
  const inId = [marker, ...childrenOf(marker)].map(labelInId).find(Boolean);
  return shown.trim() || attributes["data-page-number"] || title.trim() || inId || attributes.id || "";
}
