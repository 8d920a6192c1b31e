import { posix } from "node:path";
import { OlimError } from "../../errors.js";
import { isDigitalAge } from "../../text/dates.js";
import type { Metadata } from "../../text/document.js";
import { membersOf } from "../archive/zip.js";
import { decodeFile } from "../decode.js";
import type { ReadEvent } from "../documents.js";
import { type ClassStyles, declareClasses, htmlText } from "../html/text.js";
import { type Input, readWhole, resolveReference } from "../input.js";
import { languageCode } from "../language.js";
import type { ReadOptions } from "../source.js";
import { TextBuilder } from "../text-builder.js";
import { parseHtml } from "../xml/html.js";
import { elementsOf } from "../xml/parse.js";
import { find, findAll, textOf, type XmlElement } from "../xml/tree.js";

/** `dc:date` is mostly that of the e-book, so a recent one counts only if it is marked as the original's. */
function metadataOf(described: XmlElement | undefined): Metadata {
  const refinements = findAll(described, "meta");
  const roleOf = ({ attributes }: XmlElement) =>
    attributes.role ??
    textOf(
      refinements.find(
        (meta) => meta.attributes.refines === `#${attributes.id}` && meta.attributes.property === "role",
      ),
    );
  const authors = findAll(described, "creator").filter((creator) => /^(aut)?$/.test(roleOf(creator)));
  const dates = [
    ...findAll(described, "date"),
    ...refinements.filter(({ attributes }) => attributes.property === "dcterms:created"),
  ];
  const original = dates.find(({ attributes }) => /original/.test(attributes.event ?? ""));
  const metadata = {
    title: textOf(find(described, "title")),
    author: authors.map(textOf).join("; "),
    // Calibre writes the year 101 for a date that is not known.
    date: textOf(
      original ?? dates.find((date) => !isDigitalAge(textOf(date)) && !/^0(101|001)/.test(textOf(date))),
    ).replace(/T\d.*/, ""),
    language: languageCode(textOf(find(described, "language"))),
  };
  return Object.fromEntries(
    Object.entries(metadata).filter(([, value]) => value && !/^unknown\b( title| author)?$/i.test(value)),
  );
}

/** One document, from the files of the spine in their order. */
export async function* readEpub(input: Input, { warn }: ReadOptions): AsyncIterable<ReadEvent[]> {
  const options = { warn };
  const members = new Map((await membersOf(input)).map((member) => [member.name.normalize("NFC"), member]));
  async function all(path: string, name: string): Promise<XmlElement[]> {
    const [member, found] = [members.get(path), [] as XmlElement[]];
    if (member) for await (const element of elementsOf(member, options, [name])) found.push(element);
    return found;
  }
  const packagePath = (await all("META-INF/container.xml", "rootfile"))[0]?.attributes["full-path"] ?? "";
  const [contents] = await all(packagePath, "package");
  if (!contents) throw new OlimError("bad_file", "The EPUB has no list of its contents. Copy or download it again.");
  const encrypted = new Set(
    (await all("META-INF/encryption.xml", "cipherreference")).map(({ attributes }) =>
      resolveReference(".", attributes.uri),
    ),
  );
  const items = new Map(findAll(contents, "item").map(({ attributes }) => [attributes.id, attributes]));
  const pathOf = (href: string | undefined) => resolveReference(posix.dirname(packagePath), href);

  const classes: ClassStyles = new Map();
  for (const [name, sheet] of members) {
    if (name.endsWith(".css") && !encrypted.has(name))
      declareClasses(await decodeFile(await readWhole(sheet), { warn() {} }), classes);
  }
  const out = new TextBuilder();
  out.document({ metadata: metadataOf(find(contents, "metadata")) });
  const spine = findAll(contents, "itemref").map(({ attributes }) => items.get(attributes.idref) ?? {});
  const done = new Set<string>();
  for (const { href, properties = "", "media-type": type = "html" } of spine) {
    const path = pathOf(href);
    const chapter = members.get(path);
    if (encrypted.has(path))
      throw new OlimError("bad_file", "The EPUB is locked against copying (DRM), so it cannot be read.");
    if (!chapter) warn(`The EPUB lacks its part ${path}. Copy or download it again.`);
    if (!chapter || done.has(path) || type.startsWith("image/")) continue;
    done.add(path);
    // The table of contents only repeats the headings.
    const isContents = /\bnav\b/.test(properties);
    if (isContents) out.open("furniture");
    for await (const _ of parseHtml(chapter, options, htmlText(out, classes))) yield out.drain();
    if (isContents) out.close();
    out.paragraph();
  }
  yield out.end();
}
