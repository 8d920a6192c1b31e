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
