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

/** Early titles run to a paragraph. One is cut at its first stop between these lengths, or else at its last comma. */
const [MIN_TITLE, MAX_TITLE] = [20, 120];
const MAX_NAMED_AUTHORS = 3;

export function shortTitle(title: string): string {
  if (title.length <= MAX_TITLE) return title;
  const opening = title.slice(0, MAX_TITLE + 2);
  const ends = (marks: RegExp): number[] =>
    [...opening.matchAll(marks)].map(({ index }) => index).filter((at) => at >= MIN_TITLE);
  // A stop after a short word may be an abbreviation's, and "or" brings in the rest of the title.
  const [stop] = ends(/(?<=[\p{L}\d]{4}) ?[.·:;] (?!o[ru]\b)/giu);
  const comma = ends(/(?<!\bo[ru]), /giu).findLast((at) => !/\([^)]*$/.test(title.slice(0, at)));
  if (stop !== undefined) return title.slice(0, stop);
  return comma === undefined ? shortened(title, MAX_TITLE) : `${title.slice(0, comma)}…`;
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
  const { kind, place, printer, catalogue, archive, shelfmark, url, remark } = reference;
  const listed = (...parts: (string | false)[]): string => parts.filter(Boolean).join(", ");
  const date = reference.date || "n.d.";
  const where = listed(
    catalogue,
    archive,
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
