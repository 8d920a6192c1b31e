/** The /image route, and the addresses that lead to it. */

import { createHash } from "node:crypto";
import { OlimError } from "../../../indexer/errors.js";
import { extensionOf } from "../../../indexer/read/input.js";
import type { Db } from "../../../indexer/store/database.js";
import type { Document } from "../../../indexer/store/documents.js";
import { firstScanId, type StoredScan, scanAt, scanById } from "../../../indexer/store/scans.js";
import type { Box } from "../../../indexer/text/scan.js";
import { integer, MAX_OFFSET, type ParameterValues, readParameters, text } from "../../query/parameters.js";
import { readAnchor } from "../../query/request.js";
import type { Snapshot } from "../../search/corpus.js";
import { pageAt } from "../../store/layout.js";
import { IMAGE_LIMITS, inspect, type Picture, toJpeg } from "./decode.js";
import { findImage } from "./find-image.js";

const PARAMETERS = {
  scan: integer("which of the document's scans, from 0, instead of the one at a word", 0, MAX_OFFSET),
  region: text("left,top,right,bottom in pixels"),
  size: integer("the greatest width, in pixels", 1, IMAGE_LIMITS.side),
  version: text("changes with the image, so that a browser may keep it"),
};

/** A page of TEI or VRT, or of an index of format 1, has no scan but may name an image. */
const NO_ID = 0;

export function scanOfPage(db: Db, document: Document, position: number): StoredScan | undefined {
  const scan = scanAt(db, document, position);
  const page = scan ? undefined : pageAt(db, document, position);
  if (!page?.image) return scan;
  const [name, address] =
    /^\w{2,}:\/\//.test(page.image) && !page.image.startsWith("file:") ? ["", page.image] : [page.image, ""];
  const { start, label } = page;
  return { id: NO_ID, start, label, source: "", name, address, frame: 0, width: 0, height: 0, unitsPerInch: 0 };
}

function versionOf({ file, frame, isOriented }: Picture): string {
  const facts = JSON.stringify([file.path, file.modified, file.bytes, frame, isOriented]);
  return createHash("sha256").update(facts).digest("hex").slice(0, 12);
}

export function imageAddress(
  db: Db,
  document: Document,
  scan: StoredScan,
  cut?: { picture: Picture; size: number; region?: Box },
): string {
  const place =
    scan.id === NO_ID ? `at=${scan.start - document.start}` : `scan=${scan.id - (firstScanId(db, document) ?? 0)}`;
  const whole = `/image?document=${encodeURIComponent(document.name)}&${place}`;
  if (!cut) return whole;
  const { picture, size, region } = cut;
  const corners = region ? `&region=${[region.left, region.top, region.right, region.bottom]}` : "";
  return `${whole}${corners}&size=${Math.min(Math.round(size), IMAGE_LIMITS.side)}&version=${versionOf(picture)}`;
}

function regionIn({ width, height }: Picture, corners: string): Box {
  const [left, top, right, bottom] = /^\d+(,\d+){3}$/.test(corners) ? corners.split(",").map(Number) : [];
  if (left < right && right <= width && top < bottom && bottom <= height) return { left, top, right, bottom };
  throw new OlimError("bad_option", `"region" must be left,top,right,bottom within ${width} by ${height} pixels.`);
}

/** The file itself if a browser can show it and the whole is wanted, or else a JPEG. */
export async function pageImage(
  { db, catalogue }: Snapshot,
  values: ParameterValues,
): Promise<{ file: string } | { jpeg: Buffer; isVersioned: boolean }> {
  const anchor = readAnchor(values);
  if (!anchor) throw new OlimError("bad_option", "The address names no document. Choose one under Texts.");
  const document = catalogue.named(anchor.document);
  const { scan: ordinal, region, size, version } = readParameters(PARAMETERS, values);
  const scan =
    ordinal === undefined
      ? scanOfPage(db, document, Math.min(document.start + anchor.at, document.end - 1))
      : scanById(db, document, (firstScanId(db, document) ?? 0) + ordinal);
  const file = scan && (await findImage(document.path, scan));
  const isAsIs = file?.file && !region && !size && !/^(tiff?|jp2)$/.test(extensionOf(file.name));
  if (isAsIs && (file.isNamed || scan?.frame === 0)) return { file: file.path };
  const picture = scan && file && (await inspect(file, scan));
  if (!picture) throw new OlimError("not_found", "That page has no image here. Put it in the folder of its text.");
  const jpeg = await toJpeg(picture, region ? regionIn(picture, region) : undefined, size);
  return { jpeg, isVersioned: version === versionOf(picture) };
}
