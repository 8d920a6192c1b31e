import { hash } from "node:crypto";
import type { Metadata } from "../text/document.js";
import { separateApparatus } from "./apparatus/separate.js";
import { type ReadEvent, type Reader, splitDocuments } from "./documents.js";
import type { Scan } from "./formats/scans.js";
import { fingerprintOf, type Input } from "./input.js";
import type { Description } from "./mets.js";
import type { Format } from "./recognise.js";
import { READER_VERSION, type ReadOptions, type Source } from "./source.js";

export interface ReadableFile {
  input: Input;
  format: Format;
  description?: Description;
  /** The paths of the files that repeat it. */
  copies?: string[];
}

const MAX_WARNINGS = 20;

/** Each is loaded when it is first needed, so that a command starts fast. */
const READERS: Record<Exclude<Format, Scan["format"]>, () => Promise<Reader>> = {
  plain: async () => (await import("./formats/plain.js")).readPlain,
  markdown: async () => (await import("./formats/markdown.js")).readMarkdown,
  html: async () => (await import("./formats/html.js")).readHtml,
  docx: async () => (await import("./formats/docx.js")).readDocx,
  doc: async () => (await import("./formats/doc.js")).readDoc,
  odt: async () => (await import("./formats/odt.js")).readOdt,
  rtf: async () => (await import("./formats/rtf.js")).readRtf,
  epub: async () => (await import("./formats/epub.js")).readEpub,
  pdf: async () => (await import("./formats/pdf.js")).readPdf,
  tei: async () => (await import("./formats/tei.js")).readTei,
  xml: async () => (await import("./formats/other-xml.js")).readOtherXml,
  vrt: async () => (await import("./formats/vrt.js")).readVrt,
  conllu: async () => (await import("./formats/conllu.js")).readConllu,
  table: async () => (await import("./formats/rows.js")).readRows,
};

export function isScan(format: Format): format is Scan["format"] {
  return format === "alto" || format === "page" || format === "hocr" || format === "abbyy";
}

/** A damaged file can give the same warning, or ones like it, on every line. */
function deduplicated(warn: ReadOptions["warn"]): ReadOptions["warn"] {
  const given = new Set<string>();
  return (message) => {
    if (given.has(message) || given.size > MAX_WARNINGS) return;
    given.add(message);
    warn(given.size > MAX_WARNINGS ? "There are more warnings for this file. Mend these to see them." : message);
  };
}

/** A document's own header overrules the METS file that lists it. */
async function* described(batches: AsyncIterable<ReadEvent[]>, metadata: Metadata = {}): AsyncIterable<ReadEvent[]> {
  for await (const batch of batches) {
    for (const event of batch)
      if (event.kind === "document") Object.assign(event.metadata, { ...metadata, ...event.metadata });
    yield batch;
  }
}

async function* eventsOf(files: ReadableFile[], options: ReadOptions): AsyncIterable<ReadEvent[]> {
  const [{ input, format, description }] = files;
  const scans = files.map(
    (file) => ({ ...file, label: file.description?.label, images: file.description?.images }) as Scan,
  );
  const read = isScan(format)
    ? (await import("./formats/scans.js")).readScans(scans, options)
    : (await READERS[format]())(input, options);
  const events = description ? described(read, description.metadata) : read;
  // In a text that comes as tokens, nothing is typed between them.
  yield* format === "vrt" || format === "conllu"
    ? events
    : separateApparatus(events, options, format === "tei" || isScan(format));
}

/** A source of one file, or of several that are the scanned pages of one document. */
export function sourceOf(name: string, path: string, files: ReadableFile[]): Source {
  const inputs = files.map(({ input }) => input);
  const descriptions = files.map(({ description }) =>
    description ? JSON.stringify([description.metadata, description.label, description.images]) : "",
  );
  return {
    name,
    path,
    bytes: inputs.reduce((sum, { bytes }) => sum + bytes, 0),
    copies: files.flatMap(({ copies = [] }) => copies),
    reader: [
      READER_VERSION,
      ...(descriptions.some(Boolean) ? [hash("sha256", descriptions.join("\n"), "base64url")] : []),
    ].join(" "),
    fingerprint: () => fingerprintOf(inputs),
    documents: (options) => splitDocuments(eventsOf(files, { ...options, warn: deduplicated(options.warn) })),
  };
}

export function fileSource(file: ReadableFile): Source {
  return sourceOf(file.input.name, file.input.path, [file]);
}
