import { readFileSync } from "node:fs";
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
  const { sources, failed, skipped, copies } = await listSources(paths, options);
  const documents = [];
  const warnings = [];
  const omitted = {};
  for (const source of sources) {
    for await (const { member, metadata, parts } of source.documents({
      ...options,
      warn: (text) => warnings.push(text),
      omit: (kind, words) => Object.assign(omitted, { [kind]: (omitted[kind] ?? 0) + words }),
    })) {
      const all = [];
      for await (const part of parts) all.push(part);
      documents.push({ name: source.name, member, metadata, parts: all, text: show(all) });
    }
  }
  return { documents, warnings, omitted, failed, skipped, copies };
}

export function readFiles(files, options = {}) {
  return readPaths([scratch(files)], options);
}

/** The only document of one file, with the warnings that reading it gave. */
export async function readOne(name, content, options = {}) {
  const { documents, warnings, omitted, failed, skipped } = await readFiles({ [name]: content }, options);
  if (documents.length !== 1) throw new Error(`Not one document: ${JSON.stringify({ documents, failed, skipped })}`);
  return { ...documents[0], warnings, omitted };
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

/** A file that LibreOffice wrote. */
export function fixture(name) {
  return readFileSync(new URL(`fixtures/${name}`, import.meta.url));
}

/** A PDF with a page for each content stream. Its font is /F. */
export function pdfOf(contents, title = "Microsoft Word - a.doc") {
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    `<< /Type /Pages /Count ${contents.length} /Kids [${contents.map((_, at) => `${5 + at * 2} 0 R`).join(" ")}] >>`,
    "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>",
    `<< /Title (${title}) /Author (Typist) >>`,
    ...contents.flatMap((content, at) => [
      `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 600 800] /Resources << /Font << /F 3 0 R >> >> /Contents ${6 + at * 2} 0 R >>`,
      `<< /Length ${content.length} >>\nstream\n${content}\nendstream`,
    ]),
  ];
  let file = "%PDF-1.4\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [at, object] of objects.entries()) {
    table += `${String(file.length).padStart(10, "0")} 00000 n \n`;
    file += `${at + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R /Info 4 0 R >>\nstartxref\n${file.length}\n%%EOF\n`;
  return Buffer.from(file + table + trailer, "latin1");
}
