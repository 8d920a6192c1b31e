/** A METS file lists the pages of a book or an issue, and describes them in MODS. */

import { posix } from "node:path";
import { isDigitalAge, parseDate } from "../text/dates.js";
import type { Metadata } from "../text/document.js";
import { type Input, resolveReference } from "./input.js";
import { languageCode } from "./language.js";
import { elementsOf } from "./xml/parse.js";
import { childrenOf, find, findAll, textOf, type XmlElement } from "./xml/tree.js";

/** What a METS file says of one of the files that it lists. */
export interface Description {
  metadata: Metadata;
  /** The page's printed number. */
  label?: string;
  /** The same for the files that hold one page. */
  page?: string;
  /** The paths and addresses of the page's images, the best to show first. */
  images?: string[];
}

export interface Mets {
  folder: string;
  /** By path, and by bare name too, since a download leaves the library's addresses in it. */
  files: Map<string, Description>;
}

function dateOf(mods: XmlElement): string | undefined {
  const isOfScan = (origin: XmlElement) =>
    /digiti[sz]ation|electronic/i.test(`${origin.attributes.eventtype} ${textOf(find(origin, "edition"))}`);
  const origins = childrenOf(mods, "origininfo").filter((origin) => !isOfScan(origin));
  const dates = ["datecreated", "dateissued", "dateother"].flatMap((name) => {
    const own = origins.flatMap((origin) => childrenOf(origin, name));
    const span = own.filter(({ attributes }) => attributes.point);
    return [...own.filter((date) => !span.includes(date)).map(textOf), span.map(textOf).join("–")];
  });
  const understood = [...dates, ...childrenOf(mods, "part").map((part) => textOf(find(part, "date")))].filter(
    parseDate,
  );
  return understood.find((date) => !isDigitalAge(date)) ?? understood[0];
}

function authorOf(mods: XmlElement): string {
  const authors = childrenOf(mods, "name").filter((name) => {
    const roles = findAll(name, "roleterm").map(textOf);
    return roles.length === 0 || roles.some((role) => /^(aut|cre|author|creator|verfasser)/i.test(role));
  });
  const nameOf = (name: XmlElement) =>
    textOf(find(name, "displayform")) ||
    childrenOf(name, "namepart")
      .filter(({ attributes }) => attributes.type !== "date")
      .map(textOf)
      .join(", ");
  return authors.map(nameOf).filter(Boolean).join("; ");
}

/** The first record that has a value gives it: later ones describe chapters and articles. */
function metadataOf(records: XmlElement[]): Metadata {
  const first = (read: (mods: XmlElement) => string | undefined) => records.map(read).find(Boolean);
  const dates = records.flatMap((mods) => dateOf(mods) ?? []);
  const date = dates.find((own) => !isDigitalAge(own)) ?? dates[0];
  const metadata: Metadata = {
    title: first((mods) => textOf(find(childrenOf(mods, "titleinfo")[0], "title"))),
    author: records[0] && authorOf(records[0]),
    language: first((mods) => languageCode(textOf(find(childrenOf(mods, "language")[0], "languageterm")))),
    date,
    dateSource: date && "the METS file",
  };
  return Object.fromEntries(Object.entries(metadata).filter(([, value]) => value));
}

/** Libraries list each page in several sizes, which only the files' ids and addresses tell apart. */
function imagesAmong(files: XmlElement[]): string[] {
  const images = files.flatMap((file) => {
    const [{ id, mimetype = "" }, href = ""] = [file.attributes, find(file, "flocat")?.attributes.href];
    const isImage = mimetype.startsWith("image/") || /\.(jpe?g|png|tiff?|jp2)$/i.test(href);
    if (!isImage || /(?<![a-z])(thumb(nail)?s?|min)(?![a-z])/i.test(`${id} ${href}`)) return [];
    const isMaster = /^https?:/.test(href) && /tiff|jp2/.test(mimetype);
    return { href, rank: isMaster ? 2 : /max/i.test(`${id} ${href}`) ? 0 : 1 };
  });
  return images.sort((a, b) => a.rank - b.rank).map(({ href }) => href);
}

export async function readMets(input: Input): Promise<Mets> {
  const records: XmlElement[] = [];
  const listed = new Map<string | undefined, XmlElement>();
  const pages = new Map<string | undefined, Omit<Description, "metadata">>();
  let count = 0;
  function readDivision(division: XmlElement): void {
    const { type = "", orderlabel } = division.attributes;
    if (!/page/i.test(type)) for (const inner of childrenOf(division, "div")) readDivision(inner);
    else {
      const ids = childrenOf(division, "fptr").map((pointer) => (find(pointer, "area") ?? pointer).attributes.fileid);
      const own = {
        images: imagesAmong(ids.flatMap((id) => listed.get(id) ?? [])),
        label: /[\p{L}\d]/u.test(orderlabel ?? "") ? orderlabel?.trim() : undefined,
        page: `${input.path}#${++count}`,
      };
      for (const id of ids) pages.set(id, own);
    }
  }
  for await (const element of elementsOf(input, { warn() {} }, ["mods", "file", "structmap"])) {
    if (element.name === "mods") records.push(element);
    else if (element.name === "file") listed.set(element.attributes.id, element);
    else readDivision(element);
  }
  const metadata = metadataOf(records);
  const folder = posix.dirname(input.path.replaceAll("\\", "/")).normalize("NFC");
  const files = new Map<string, Description>();
  for (const [id, file] of listed) {
    const path = resolveReference(folder, find(file, "flocat")?.attributes.href);
    for (const key of [path, posix.basename(path)]) files.set(key, { metadata, ...pages.get(id) });
  }
  return { folder, files };
}

/** Returns what the nearest METS file above a path says of it. */
export function describer(all: Mets[]): (path: string) => Description | undefined {
  const byFolder = new Map<string, Mets[]>();
  for (const mets of all) byFolder.set(mets.folder, [...(byFolder.get(mets.folder) ?? []), mets]);
  return (written) => {
    const path = written.replaceAll("\\", "/").normalize("NFC");
    for (let folder = path; byFolder.size > 0 && folder !== posix.dirname(folder); ) {
      folder = posix.dirname(folder);
      const own = byFolder.get(folder) ?? [];
      for (const key of [path, posix.basename(path)]) {
        const found = own.find(({ files }) => files.has(key));
        if (found) return found.files.get(key);
      }
    }
    return undefined;
  };
}
