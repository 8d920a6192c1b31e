/** The formats that reference managers take in. */
import { withoutAccents } from "../../../indexer/text/fold.js";
import { type Download, textDownload } from "../download.js";
import { shortTitle } from "./citation.js";
import { familyFirst } from "./names.js";
import type { Reference } from "./reference.js";

export const BIBLIOGRAPHY_FORMATS = ["ris", "bibtex", "csl-json"] as const;
export type BibliographyFormat = (typeof BIBLIOGRAPHY_FORMATS)[number];

const yearOf = ({ yearFrom }: Reference): string => String(yearFrom ?? "");
/** These formats have no field for a catalogue number, nor for a date such as "c. 1600". */
const notesOf = (reference: Reference): string =>
  [
    reference.catalogue,
    reference.date && reference.date !== yearOf(reference) && `Dated ${reference.date}`,
    reference.remark,
  ]
    .filter(Boolean)
    .join(". ");
const isoDay = ({ day }: Reference): string => day?.map((part) => String(part).padStart(2, "0")).join("-") ?? "";
const filled = (pairs: [string, string][]): [string, string][] => pairs.filter(([, value]) => value);

/** Such as hawkins1622, with a number after it from the second on. */
function citationKeys(references: Reference[]): string[] {
  const used = new Map<string, number>();
  return references.map((reference) => {
    const name = reference.authors.length > 0 ? familyFirst(reference.authors[0]).split(",")[0] : reference.title;
    const key =
      (withoutAccents(name.toLowerCase())
        .replace(/[^a-z]/g, "")
        .slice(0, 20) || "text") + yearOf(reference);
    used.set(key, (used.get(key) ?? 0) + 1);
    return used.get(key) === 1 ? key : `${key}:${used.get(key)}`;
  });
}

function ris(reference: Reference): string {
  const { kind, title, authors, place, printer, archive, shelfmark, url, language } = reference;
  const tags = filled([
    ["TY", kind === "book" ? "BOOK" : "MANSCPT"],
    ...authors.map((author): [string, string] => ["AU", familyFirst(author)]),
    ["TI", title],
    ["ST", shortTitle(title) === title ? "" : shortTitle(title)],
    ["PY", yearOf(reference)],
    ["DA", isoDay(reference).replaceAll("-", "/")],
    ["CY", place],
    ["PB", printer],
    ["DB", archive],
    [kind === "book" ? "CN" : "AN", shelfmark],
    ["LA", language],
    ["UR", url],
    ["N1", notesOf(reference)],
  ]);
  return [...tags, ["ER", ""]].map(([tag, value]) => `${tag}  - ${value}\r\n`).join("");
}

/** Braces are written as commands, since BibTeX counts even escaped ones. */
const TEX_COMMANDS: Record<string, string> = {
  "\\": "textbackslash",
  "{": "textbraceleft",
  "}": "textbraceright",
  "~": "textasciitilde",
  "^": "textasciicircum",
};
const tex = (text: string): string =>
  text.replace(/[\\{}~^#$%&_]/g, (sign) => (sign in TEX_COMMANDS ? `\\${TEX_COMMANDS[sign]}{}` : `\\${sign}`));

function bibtex(reference: Reference, key: string): string {
  const { kind, title, authors, place, printer, archive, shelfmark, url } = reference;
  const names = authors.map((name) =>
    "literal" in name || / and /.test(familyFirst(name))
      ? `{${tex(familyFirst(name))}}`
      : tex([name.family, name.suffix, name.given].filter(Boolean).join(", ")),
  );
  const fields = filled([
    ["author", names.join(" and ")],
    // Doubled braces keep a style from changing the capitals.
    ["title", `{${tex(title)}}`],
    ["year", yearOf(reference)],
    ["address", tex(place)],
    ["publisher", tex(printer)],
    ["url", url.replace(/[{}\\]/g, encodeURIComponent)],
    ["note", tex([archive, shelfmark, notesOf(reference)].filter(Boolean).join(". "))],
  ]);
  const lines = fields.map(([name, value]) => `  ${name} = {${value}}`);
  return `@${kind === "book" ? "book" : "unpublished"}{${key},\n${lines.join(",\n")}\n}\n`;
}

function cslItem(reference: Reference, id: string): object {
  const { kind, title, authors, yearFrom, yearTo } = reference;
  const years = yearFrom === yearTo ? [reference.day ?? [yearFrom]] : [[yearFrom], [yearTo]];
  const texts = filled([
    ["title-short", shortTitle(title) === title ? "" : shortTitle(title)],
    ["publisher-place", reference.place],
    ["publisher", reference.printer],
    ["archive", reference.archive],
    [kind === "book" ? "call-number" : "archive_location", reference.shelfmark],
    ["language", reference.language],
    ["URL", reference.url],
    ["note", notesOf(reference)],
  ]);
  return {
    id,
    type: kind,
    title,
    ...(authors.length > 0 && { author: authors }),
    ...(yearFrom !== null && { issued: { "date-parts": years } }),
    ...Object.fromEntries(texts),
  };
}

export function bibliographyOf(references: Reference[], format: BibliographyFormat): Download {
  const keys = citationKeys(references);
  if (format === "ris")
    return textDownload("application/x-research-info-systems", "ris", references.map(ris).join("\r\n"));
  if (format === "bibtex")
    return textDownload("application/x-bibtex", "bib", references.map((own, at) => bibtex(own, keys[at])).join("\n"));
  const items = references.map((own, at) => cslItem(own, keys[at]));
  return textDownload("application/vnd.citationstyles.csl+json", "json", `${JSON.stringify(items, null, 2)}\n`);
}

/** COinS: an OpenURL that stands in a page, from which Zotero saves the text. */
export function contextObject(reference: Reference): string {
  const { kind, title, authors, place, printer, archive, shelfmark, url, language } = reference;
  const [first, ...others] = authors;
  const pairs = filled([
    ["ctx_ver", "Z39.88-2004"],
    ["rft_val_fmt", `info:ofi/fmt:kev:mtx:${kind === "book" ? "book" : "dc"}`],
    [kind === "book" ? "rft.genre" : "rft.type", kind],
    [kind === "book" ? "rft.btitle" : "rft.title", title],
    ["rft.aulast", first && "family" in first ? first.family : ""],
    ["rft.aufirst", first && "given" in first ? first.given : ""],
    ...(first && "family" in first ? others : authors).map((author): [string, string] => [
      "rft.au",
      "literal" in author ? author.literal : `${author.family}, ${author.given}`,
    ]),
    ["rft.date", isoDay(reference) || yearOf(reference)],
    ["rft.description", [archive, shelfmark, reference.catalogue, reference.remark].filter(Boolean).join(". ")],
    ["rft.place", place],
    ["rft.pub", printer],
    ["rft.language", language],
    ["rft_id", url],
  ]);
  return new URLSearchParams(pairs).toString();
}
