import { parseDate } from "../../text/dates.js";
import type { Metadata } from "../../text/document.js";
import { languageCode } from "../language.js";
import { collapseSpaces } from "../text-builder.js";
import { childrenOf, find, findAll, textOf, type XmlElement } from "../xml/tree.js";

/** Their dates and titles are those of a person, a series or a later event. */
const ASIDES = ["note", "notesstmt", "author", "editor", "respstmt", "seriesstmt", "series", "relateditem"];
const LATER_HISTORY = ["provenance", "acquisition", "additional", "bindingdesc", "listperson"];

const YEAR_ENDING_CITATION = /(?<=[,.(] ?)1\d{3}(?=\W{0,3}$)/;
const YEAR_ENDING_TITLE = /\((1\d{3})\)$/;

function first(values: (string | undefined)[]): string | undefined {
  return values.find((value) => value);
}

function printed(node: XmlElement | string): string {
  if (typeof node === "string") return node;
  if (node.name === "note" || node.name === "idno") return "";
  if (node.name === "lb") return node.attributes.break === "no" ? "" : " ";
  const children = node.name === "choice" ? childrenOf(node).slice(0, 1) : node.children;
  const text = children.map(printed).join("");
  return /^(forename|surname|namelink|rolename|addname)$/.test(node.name) ? ` ${text} ` : text;
}

function nameOf(element: XmlElement | undefined): string {
  if (!element) return "";
  const name = collapseSpaces(printed(childrenOf(element, "persname")[0] ?? element));
  return name.replace(/ ([,.])/g, "$1").replace(/ ?[:;,]$/, "");
}

/** As written, unless only the attributes can be understood, or they know better. */
export function dateOf(element: XmlElement): string | undefined {
  const { when, value, notbefore, notafter, from, to, "when-iso": iso } = element.attributes;
  const span = [...new Set([from ?? notbefore, to ?? notafter])].filter(Boolean).join("–");
  const stated = when || iso || value || span;
  const written = textOf(element).replace(/(?<=[\d\]])[.,]$/, "");
  const range = parseDate(stated);
  if (!range) return written;
  const writtenRange = parseDate(written);
  return writtenRange?.from === range.from && writtenRange.to === range.to ? written : stated;
}

/** The date of the letter, manuscript or print. That of the file's own `publicationStmt` is never used. */
function sourceDate(header: XmlElement): string | undefined {
  const source = find(header, "sourcedesc");
  const sent = findAll(header, "correspaction").filter(({ attributes }) => attributes.type !== "received");
  const dates = [
    ...sent.flatMap((action) => findAll(action, "date")),
    ...findAll(source, "origdate"),
    ...findAll(source, "origin").flatMap((origin) => findAll(origin, "date")),
    ...findAll(source, "date", [...ASIDES, ...LATER_HISTORY, "title"]).filter(isOfPublication),
    ...findAll(find(header, "creation"), "date"),
  ].map(dateOf);
  const citations = [...findAll(source, "bibl", LATER_HISTORY), ...childrenOf(source, "p")].map(ownText);
  const cited = citations.map((citation) => YEAR_ENDING_CITATION.exec(citation)?.[0]);
  const inTitle = YEAR_ENDING_TITLE.exec(textOf(find(header, "title")))?.[1];
  return first([...dates.filter((date) => date && parseDate(date)), ...cited, inTitle, ...dates]);
}

function ownText(element: XmlElement): string {
  return collapseSpaces(element.children.filter((child) => typeof child === "string").join(" "));
}

function isOfPublication({ attributes }: XmlElement): boolean {
  return !/access|digit|download|consult|retriev|electronic|birth|death/i.test(attributes.type ?? "");
}

function titleIn(parent: XmlElement | undefined): string {
  const titles = findAll(parent, "title", [...ASIDES, ...LATER_HISTORY]);
  const title = nameOf(titles.find(({ attributes }) => attributes.type === "main") ?? titles[0]);
  // Converters from EPUB run the short and the full title together.
  return title.replace(/^(.{10,500})(?=\1)(?<! )/, "");
}

function authorsIn(parent: XmlElement | undefined): string {
  return [...new Set(findAll(parent, "author", ["relateditem", "note", ...LATER_HISTORY]).map(nameOf))]
    .filter(Boolean)
    .join("; ");
}

function mainLanguage(header: XmlElement): string | undefined {
  const usage = ({ attributes }: XmlElement) => Number(attributes.usage ?? 0);
  const [main] = findAll(find(header, "langusage"), "language").sort((a, b) => usage(b) - usage(a));
  return main && (languageCode(main.attributes.ident ?? main.attributes.id ?? "") ?? languageCode(textOf(main)));
}

function fieldsOf(header: XmlElement): Record<string, string> {
  const source = find(header, "sourcedesc");
  const sent = find(header, "correspaction");
  const genre = findAll(header, "term").find(({ attributes }) => attributes.type === "genre");
  const fields = {
    place: first([find(sent, "placename"), find(source, "origplace"), find(source, "pubplace")].map(nameOf)),
    genre: first([textOf(genre), genre?.attributes.subtype]),
  };
  return Object.fromEntries(Object.entries(fields).filter((entry): entry is [string, string] => Boolean(entry[1])));
}

export function readHeader(header: XmlElement): Metadata {
  const statement = childrenOf(find(header, "filedesc"), "titlestmt")[0];
  const source = find(header, "sourcedesc");
  const sender = findAll(header, "correspaction").find(({ attributes }) => attributes.type === "sent");
  const fields = fieldsOf(header);
  const metadata: Metadata = {
    title: first([titleIn(statement), titleIn(source)]),
    author: first([authorsIn(statement), authorsIn(source), nameOf(find(sender, "persname"))]),
    date: sourceDate(header),
    language: mainLanguage(header),
    fields: Object.keys(fields).length > 0 ? fields : undefined,
  };
  return Object.fromEntries(Object.entries(metadata).filter(([, value]) => value));
}
