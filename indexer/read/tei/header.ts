import type { Metadata } from "../../text/document.js";
import { languageCode } from "../language.js";
import { collapseSpaces } from "../text-builder.js";
import { childrenOf, find, findAll, textOf, type XmlElement } from "../xml/tree.js";
import { LATER_HISTORY, OF_OTHERS } from "./elements.js";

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

function titleIn(parent: XmlElement | undefined): string {
  const titles = findAll(parent, "title", [...OF_OTHERS, ...LATER_HISTORY]);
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

/** Bibliographies of early print. A header gives their numbers among those of the digital edition. */
const CATALOGUE = /^(E?STC|USTC|ISTC|Wing|Thomason|Evans|VD ?1[678]|STC[NV]|EDIT ?16|GW)(?![a-z])/i;
const SHELFMARK_TYPE = /^(shelf|call|cote|signat)/i;

function catalogueNumbers(header: XmlElement): string {
  const numbers = findAll(find(header, "filedesc"), "idno", OF_OTHERS).flatMap((element) => {
    const [value, type = ""] = [collapseSpaces(textOf(element)), element.attributes.type];
    return CATALOGUE.test(value) ? value : value && CATALOGUE.test(type) ? `${type} ${value}` : [];
  });
  return [...new Set(numbers)].join("; ");
}

/** Where the copy is kept: its library or archive, and its number there. */
function shelfmarkIn(source: XmlElement | undefined): string {
  const identifier = find(source, "msidentifier");
  const numbers = findAll(identifier, "idno", ["altidentifier"]).filter((element) => !childrenOf(element).length);
  const number =
    findAll(source, "idno").find(({ attributes }) => SHELFMARK_TYPE.test(attributes.type ?? "")) ??
    numbers.find((element) => !/^https?:/.test(textOf(element).trim()));
  if (!number || !textOf(number).trim()) return "";
  const keepers = ["settlement", "institution", "repository", "collection"].map((name) =>
    nameOf(find(identifier, name)),
  );
  return [...new Set([...keepers, collapseSpaces(textOf(number))])].filter(Boolean).join(", ");
}

/** Pandoc has no source to describe, and puts the book's publisher where the file's belongs. */
function imprintIn(header: XmlElement): XmlElement | undefined {
  const source = find(header, "sourcedesc");
  return /^\s*Produced by pandoc/.test(textOf(source)) ? find(header, "publicationstmt") : source;
}

/** The address of the source's own record or facsimile. */
function addressIn(source: XmlElement | undefined): string | undefined {
  const links = childrenOf(source, "bibl").flatMap((bibl) =>
    childrenOf(bibl).filter(({ name }) => /^(ref|ptr)$/.test(name)),
  );
  return links.map(({ attributes }) => attributes.target).find((target) => /^https?:\/\/\S+$/.test(target ?? ""));
}

function fieldsOf(header: XmlElement): Record<string, string> {
  const source = find(header, "sourcedesc");
  const sent = find(header, "correspaction");
  const genre = findAll(header, "term").find(({ attributes }) => attributes.type === "genre");
  // The Bibliothèque nationale writes "Billaine (Paris)".
  const publisher = nameOf(findAll(imprintIn(header), "publisher", [...OF_OTHERS, ...LATER_HISTORY])[0]);
  const [, printer, printedAt] = /^(.*?)(?: \((\p{Lu}[\p{L} -]+)\))?$/su.exec(publisher) ?? [];
  const places = [find(sent, "placename"), find(source, "origplace"), find(source, "pubplace")].map(nameOf);
  const fields = {
    place: first([...places, printedAt]),
    genre: first([textOf(genre), genre?.attributes.subtype]),
    printer,
    catalogue: catalogueNumbers(header),
    shelfmark: shelfmarkIn(source),
    url: addressIn(source),
  };
  return Object.fromEntries(Object.entries(fields).filter((entry): entry is [string, string] => Boolean(entry[1])));
}

/** All but the date, which more than the header bears on. */
export function readHeader(header: XmlElement): Metadata {
  const statement = childrenOf(find(header, "filedesc"), "titlestmt")[0];
  const source = find(header, "sourcedesc");
  const sender = findAll(header, "correspaction").find(({ attributes }) => attributes.type === "sent");
  const fields = fieldsOf(header);
  const metadata: Metadata = {
    title: first([titleIn(statement), titleIn(source)]),
    author: first([authorsIn(statement), authorsIn(source), nameOf(find(sender, "persname"))]),
    language: mainLanguage(header),
    fields: Object.keys(fields).length > 0 ? fields : undefined,
  };
  return Object.fromEntries(Object.entries(metadata).filter(([, value]) => value));
}
