import { type ReadEvent, type Reader, splitDocuments } from "./documents.js";
import type { Scan } from "./formats/scans.js";
import { fingerprintOf, type Input } from "./input.js";
import type { Format } from "./recognise.js";
import type { ReadOptions, Source } from "./source.js";

const MAX_WARNINGS = 20;

/** Each is loaded when it is first needed, so that a command starts fast. */
const READERS: Record<Exclude<Format, Scan["format"]>, () => Promise<Reader>> = {
  plain: async () => (await import("./formats/plain.js")).readPlain,
  markdown: async () => (await import("./formats/markdown.js")).readMarkdown,
  html: async () => (await import("./formats/html.js")).readHtml,
  docx: async () => (await import("./formats/docx.js")).readDocx,
  pdf: async () => (await import("./formats/pdf.js")).readPdf,
  tei: async () => (await import("./formats/tei.js")).readTei,
  xml: async () => (await import("./formats/other-xml.js")).readOtherXml,
  vrt: async () => (await import("./formats/vrt.js")).readVrt,
  conllu: async () => (await import("./formats/conllu.js")).readConllu,
  table: async () => (await import("./formats/rows.js")).readRows,
};

export function isScan(format: Format): format is Scan["format"] {
  return format === "alto" || format === "page" || format === "hocr";
}

function sourceOf(
  name: string,
  path: string,
  inputs: Input[],
  read: (options: ReadOptions) => AsyncIterable<ReadEvent[]>,
): Source {
  return {
    name,
    path,
    bytes: inputs.reduce((sum, { bytes }) => sum + bytes, 0),
    fingerprint: () => fingerprintOf(inputs),
    documents: (options) => splitDocuments(read({ ...options, warn: deduplicated(options.warn) })),
  };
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

export function scansSource(name: string, path: string, scans: Scan[]): Source {
  async function* read(options: ReadOptions): AsyncIterable<ReadEvent[]> {
    yield* (await import("./formats/scans.js")).readScans(scans, options);
  }
  return sourceOf(
    name,
    path,
    scans.map(({ input }) => input),
    read,
  );
}

export function fileSource(input: Input, format: Format): Source {
  if (isScan(format)) return scansSource(input.name, input.path, [{ input, format }]);
  const load = READERS[format];
  async function* read(options: ReadOptions): AsyncIterable<ReadEvent[]> {
    yield* (await load())(input, options);
  }
  return sourceOf(input.name, input.path, [input], read);
}
