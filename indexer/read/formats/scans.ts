import { posix } from "node:path";
import { OlimError } from "../../errors.js";
import { withFurniture } from "../apparatus/furniture.js";
import type { ReadEvent } from "../documents.js";
import type { Input } from "../input.js";
import { abbyyPages } from "../scan/abbyy.js";
import { altoPages } from "../scan/alto.js";
import { pageImage } from "../scan/coordinates.js";
import { hocrPages } from "../scan/hocr.js";
import { type ScannedPage, unmarkedLines, withFurnitureMarked, writePage } from "../scan/page.js";
import { pageXmlPages } from "../scan/page-xml.js";
import type { ReadOptions } from "../source.js";
import { TextBuilder } from "../text-builder.js";

const PAGES = { alto: altoPages, page: pageXmlPages, hocr: hocrPages, abbyy: abbyyPages };

export interface Scan {
  input: Input;
  format: keyof typeof PAGES;
  /** What a METS file calls the page. */
  label?: string;
  /** The page's images, by the same file. */
  images?: string[];
}

/** Programs that do not know a page's number write 0. */
const known = (number: string | undefined): string | undefined => (/^0*$/.test(number ?? "") ? undefined : number);

/** Each page has its `physical` number. Among many files, a bad one costs only its own pages. */
async function* pagesOf(scans: Scan[], options: ReadOptions): AsyncIterable<ScannedPage & { source: string }> {
  const isAlone = scans.length === 1;
  const owed = new Set<string>();
  let [count, failures] = [0, 0];
  for (const { input, format, label, images = [] } of scans) {
    const name = posix.basename(input.name);
    const warn = (message: string) => options.warn(isAlone ? message : `${name}: ${message}`);
    const first = count + 1;
    let fromZero = false;
    try {
      for await (const page of PAGES[format](input, { ...options, warn }, owed)) {
        const isFirst = ++count === first;
        fromZero ||= page.physical !== undefined && !known(page.physical);
        const inName = isFirst && fromZero ? /(?<!\d)0*([1-9]\d{0,3})\.\D+$/.exec(name)?.[1] : undefined;
        const physical = (isAlone && (fromZero ? inName : page.physical)) || String(count);
        const listed = pageImage({ references: isFirst ? images : [] });
        const image = {
          ...page.image,
          name: page.image.name || listed.name,
          address: page.image.address || listed.address,
        };
        yield { ...page, image, printed: (isFirst && label) || known(page.printed), physical, source: input.path };
      }
    } catch (error) {
      if (!(error instanceof OlimError) || ++failures === scans.length) throw error;
      count++;
      options.warn(`The page ${name} is left out. ${error.message}`);
    }
  }
}

/** One document from the pages of one file or of many. */
export async function* readScans(scans: Scan[], options: ReadOptions): AsyncIterable<ReadEvent[]> {
  const out = new TextBuilder();
  out.document({ metadata: {} });
  for await (const [page, furniture] of withFurniture(pagesOf(scans, options), unmarkedLines)) {
    writePage(out, withFurnitureMarked(page, furniture), page.physical ?? "", page.source);
    yield out.drain();
  }
  yield out.drain();
}
