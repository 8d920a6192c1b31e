import { buffer } from "node:stream/consumers";
import yazl from "yazl";
import { listSources } from "../../../indexer/read/list.js";
import { scratch } from "../../support/files.js";

/** Parts as one string: ~ is a soft hyphen, {p 2 image} a page, {note …} a note, and {text>modern:lemma} an edit. */
export function show(parts) {
  const shown = parts.map((part) => {
    if (part.kind === "text") return part.text;
    if (part.kind === "page") return `{p ${part.label}${part.image ? ` ${part.image}` : ""}}`;
    if (part.kind === "note") return `{note ${show(part.parts)}}`;
    return `{${part.text}${part.modern ? `>${part.modern}` : ""}${part.lemma ? `:${part.lemma}` : ""}}`;
  });
  return shown.join("").replaceAll("\u00ad", "~");
}

export async function readPaths(paths, options = {}) {
  const { sources, failed, skipped } = await listSources(paths, options);
  const documents = [];
  const warnings = [];
  for (const source of sources) {
    for await (const { member, metadata, parts } of source.documents({
      ...options,
      warn: (text) => warnings.push(text),
    })) {
      const all = [];
      for await (const part of parts) all.push(part);
      documents.push({ name: source.name, member, metadata, parts: all, text: show(all) });
    }
  }
  return { documents, warnings, failed, skipped };
}

export function readFiles(files, options = {}) {
  return readPaths([scratch(files)], options);
}

/** The only document of one file, with the warnings that reading it gave. */
export async function readOne(name, content, options = {}) {
  const { documents, warnings, failed, skipped } = await readFiles({ [name]: content }, options);
  if (documents.length !== 1) throw new Error(`Not one document: ${JSON.stringify({ documents, failed, skipped })}`);
  return { ...documents[0], warnings };
}

export function zip(files, options = {}) {
  const archive = new yazl.ZipFile();
  for (const [name, content] of Object.entries(files)) archive.addBuffer(Buffer.from(content), name, options);
  archive.end();
  return buffer(archive.outputStream);
}

export function tei(body, header = "") {
  return `<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader>${header}</teiHeader><text><body>${body}</body></text></TEI>`;
}

/** A workbook, written by another program than the one under test. `fill` gets the ExcelJS workbook. */
export async function workbook(fill) {
  const book = new (await import("exceljs")).default.Workbook();
  fill(book);
  return Buffer.from(await book.xlsx.writeBuffer());
}
