import { posix } from "node:path";
import { OlimError } from "../../errors.js";
import type { ReadEvent } from "../documents.js";
import type { Input } from "../input.js";
import { altoPages } from "../scan/alto.js";
import { hocrPages } from "../scan/hocr.js";
import { writePage } from "../scan/page.js";
import { pageXmlPages } from "../scan/page-xml.js";
import type { ReadOptions } from "../source.js";
import { TextBuilder } from "../text-builder.js";

const PAGES = { alto: altoPages, page: pageXmlPages, hocr: hocrPages };

export interface Scan {
  input: Input;
  format: keyof typeof PAGES;
}

/** One document from the pages of one file or of many. Among many, a bad file costs only its own pages. */
export async function* readScans(scans: Scan[], options: ReadOptions): AsyncIterable<ReadEvent[]> {
  const out = new TextBuilder();
  const isAlone = scans.length === 1;
  let count = 0;
  let failures = 0;
  out.document({ metadata: {} });
  for (const { input, format } of scans) {
    const name = posix.basename(input.name);
    const warn = (message: string) => options.warn(isAlone ? message : `${name}: ${message}`);
    try {
      for await (const page of PAGES[format](input, { ...options, warn })) {
        count++;
        const scan = { ...writePage(out, page, (isAlone && page.physical) || String(count)), source: input.path };
        yield out.drain().map((event) => (event.kind === "page" ? { ...event, scan } : event));
      }
    } catch (error) {
      if (!(error instanceof OlimError) || ++failures === scans.length) throw error;
      count++;
      options.warn(`The page ${name} is left out. ${error.message}`);
    }
  }
  yield out.drain();
}
