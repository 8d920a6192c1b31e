import { isIP } from "node:net";
import { shortened } from "../../../indexer/build/wording.js";
import { naturalOrder, type PersonName } from "./names.js";
import type { Reference } from "./reference.js";

/** A footnote in three parts, since the middle one is set in italics. */
export interface Citation {
  before: string;
  italic: string;
  after: string;
}

export interface Locator {
  page: string;
  inNote: boolean;
  /** The passage in Olim, with the server's address. */
  link: string;
}

/** Early titles run to a paragraph. One is cut at its first full stop or colon between these lengths. */
const [MIN_TITLE, MAX_TITLE] = [25, 120];
const MAX_NAMED_AUTHORS = 3;

export function shortTitle(title: string): string {
  const stop = /(?<=\p{L}{4}) ?[.:;] /u;
  const end = title.length > MAX_TITLE ? title.slice(MIN_TITLE, MAX_TITLE).search(stop) : -1;
  return end < 0 ? shortened(title, MAX_TITLE) : title.slice(0, MIN_TITLE + end);
}

/** "p. 12", "fol. 3v" or "sig. A2r". */
export function pageReference(label: string): string {
  if (/^(p|f|fol|sig|col)\. /i.test(label)) return label;
  return `${/^\d+[rv]$/.test(label) ? "fol." : /^[A-Za-z*¶]+\d+[rv]$/.test(label) ? "sig." : "p."} ${label}`;
}

/** An address on the reader's own computer or network means nothing to anyone else. */
function isPublic(link: string): boolean {
  const host = URL.canParse(link) ? new URL(link).hostname.replace(/^\[|\]$/g, "") : "";
  return host.includes(".") && !isIP(host) && !/\.(localhost|local|lan|internal|home\.arpa)$/.test(host);
}

export function authorsOf(authors: PersonName[]): string {
  const names = authors.map(naturalOrder);
  return names.length > MAX_NAMED_AUTHORS ? `${names[0]} et al.` : new Intl.ListFormat("en").format(names);
}

/** A note in the Chicago style, with the title's own spelling and capitals. */
export function citationOf(reference: Reference, { page, inNote, link }: Locator): Citation {
  const { kind, place, printer, catalogue, shelfmark, url, remark } = reference;
  const listed = (...parts: (string | false)[]): string => parts.filter(Boolean).join(", ");
  const date = reference.date || "n.d.";
  const where = listed(
    catalogue,
    shelfmark,
    page && pageReference(page),
    inNote && "note",
    url || (isPublic(link) && link),
  );
  const end = (text: string): string => `${text.replace(/\.$/, "")}.${remark && ` ${remark}`}`;
  const [authors, title] = [authorsOf(reference.authors), shortTitle(reference.title)];
  if (kind === "manuscript") return { before: end(listed(authors, title, place, date, where)), italic: "", after: "" };
  const imprint = listed([place, printer].filter(Boolean).join(": "), date);
  return { before: authors && `${authors}, `, italic: title, after: end(listed(` (${imprint})`, where)) };
}

export const citationText = ({ before, italic, after }: Citation): string => before + italic + after;
