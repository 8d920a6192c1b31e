/** What the templates are given of a scan: the page with its hits marked, and the strips around one hit. */

import { OlimError } from "../../../indexer/errors.js";
import type { Span } from "../../../indexer/span.js";
import type { Db } from "../../../indexer/store/database.js";
import type { Document } from "../../../indexer/store/documents.js";
import { type BoxRun, boxRunsIn, type StoredScan, scanById } from "../../../indexer/store/scans.js";
import type { Box, WordBox } from "../../../indexer/text/scan.js";
import { addressHere, type PageRequest } from "../page.js";
import { inspect, type Picture } from "./decode.js";
import { fileNameIn, findImage } from "./find-image.js";
import { extentOf, lineHeightOf, linesOf, type Mark, marksOf, type Size, stripsOf } from "./geometry.js";
import { imageAddress, scanOfPage } from "./image.js";
import { ASKED_HOST, askedHost, type RemoteImage, remoteImage } from "./remote.js";

export interface ScanContext {
  db: Db;
  document: Document;
  request: PageRequest;
  /** Where on the page the reader comes back to, after asking for another site's image. */
  fragment: string;
}

/** A scan with whatever there is to show it by. */
interface OpenScan {
  scan: StoredScan;
  lines: WordBox[][];
  lineHeight: number;
  picture?: Picture;
  remote?: RemoteImage;
  /** The address on another site, once the reader has asked for it. */
  src?: string;
  /** The image's size in the page's units. Without it nothing is marked. */
  extent?: Size;
  problem?: string;
}

interface Rectangle extends Size {
  x: number;
  y: number;
}

/** Widths in pixels: twice what is shown, for fine screens. */
const [PAGE_WIDTH, STRIP_WIDTH] = [1200, 1500];
/** An enlarged page is as wide as makes its lines this high on the screen, and no narrower than the least. */
const ENLARGED = { lineHeight: 26, minWidth: 1000, maxWidth: 6000 };
/** In heights of a line: the margin of a mark, and what stays in sight around it on an enlarged page. */
const [MARK_MARGIN, IN_SIGHT] = [0.12, 5];
const MAX_STRIPS = 4;

function rectangleOf({ left, top, right, bottom }: Box, margin = 0): Rectangle {
  const [x, y, width, height] = [left - margin, top - margin, right - left + 2 * margin, bottom - top + 2 * margin].map(
    (value) => Math.round(value * 10) / 10,
  );
  return { x, y, width, height };
}

async function openScan({ document, request }: ScanContext, scan: StoredScan, runs: BoxRun[]): Promise<OpenScan> {
  const boxes = runs.filter((run) => run.scan === scan.id).flatMap((run) => run.boxes);
  const lines = linesOf(boxes);
  const open: OpenScan = { scan, lines, lineHeight: lineHeightOf(lines) };
  try {
    const file = await findImage(document.path, scan);
    open.picture = file && (await inspect(file, scan));
  } catch (error) {
    if (!(error instanceof OlimError)) throw error;
    open.problem = error.message;
  }
  open.remote = open.picture ? undefined : remoteImage(scan.address);
  if (open.remote?.loadable && open.remote.host === askedHost(request.values)) {
    open.src = open.remote.loadable.src;
    request.remoteImages?.add(open.remote.loadable.policySource);
  }
  if (!open.picture && !open.src) return open;
  open.extent = extentOf(scan, boxes, open.picture);
  const misfit =
    scan.width > 0
      ? "The image does not fit the page that the text’s file describes"
      : "The text’s file does not give the page’s size";
  open.problem = open.extent || boxes.length === 0 ? undefined : `${misfit}, so hits are not marked.`;
  return open;
}

function drawn({ lineHeight }: OpenScan, marks: Mark[], isHere: boolean): object[] {
  return marks.map((mark) => ({ ...rectangleOf(mark, MARK_MARGIN * lineHeight), isEstimate: mark.isEstimate, isHere }));
}

/** A local image is cut on the server, at whole pixels. Another site's is loaded whole, and cut by the view box. */
function imageOfStrip({ db, document }: ScanContext, open: OpenScan, extent: Size, strip: Box): object {
  const { scan, picture, src } = open;
  if (!picture) return { src, x: 0, y: 0, ...extent };
  const [across, down] = [picture.width / extent.width, picture.height / extent.height];
  const region = {
    left: Math.floor(strip.left * across),
    top: Math.floor(strip.top * down),
    right: Math.min(picture.width, Math.ceil(strip.right * across)),
    bottom: Math.min(picture.height, Math.ceil(strip.bottom * down)),
  };
  const { left, top, right, bottom } = region;
  return {
    src: imageAddress(db, document, scan, { picture, region, size: STRIP_WIDTH }),
    ...rectangleOf({ left: left / across, top: top / down, right: right / across, bottom: bottom / down }),
  };
}

function stripsIn(context: ScanContext, scans: OpenScan[], hit: Span): { isEstimate: boolean }[] {
  const strips = scans.flatMap((open) => {
    const { scan, extent, lines, lineHeight } = open;
    if (!extent) return [];
    return stripsOf(marksOf(lines, hit), lineHeight, extent).map((strip) => ({
      label: scan.label,
      showsLabel: scans.length > 1,
      view: rectangleOf(strip),
      image: imageOfStrip(context, open, extent, strip),
      marks: drawn(open, strip.marks, true),
      isEstimate: strip.marks.some(({ isEstimate }) => isEstimate),
    }));
  });
  return strips.slice(0, MAX_STRIPS);
}

/** What is said under a scan or in its place. */
function remarksOn({ request, fragment }: ScanContext, scans: OpenScan[]): { problem?: string; remote?: object } {
  const { remote, src } = scans.find((open) => open.remote) ?? {};
  return {
    problem: scans.find((open) => open.problem)?.problem,
    remote: remote && {
      ...remote,
      ask: remote.loadable && !src && addressHere(request, ASKED_HOST, remote.host) + fragment,
    },
  };
}

function openScansOf(context: ScanContext, runs: BoxRun[], opened?: OpenScan): Promise<OpenScan[]> {
  const ids = [...new Set(runs.map(({ scan }) => scan))].slice(0, MAX_STRIPS);
  const scans = ids.flatMap((id) => scanById(context.db, context.document, id) ?? []);
  return Promise.all(scans.map((scan) => (scan.id === opened?.scan.id ? opened : openScan(context, scan, runs))));
}

/** The strips of an opened line. */
export async function stripView(context: ScanContext, hit: Span): Promise<object | undefined> {
  const scans = await openScansOf(context, boxRunsIn(context.db, hit));
  if (!scans.some(({ picture, remote, problem }) => picture || remote || problem)) return undefined;
  const strips = stripsIn(context, scans, hit);
  return { strips, isEstimate: strips.some(({ isEstimate }) => isEstimate), ...remarksOn(context, scans) };
}

export interface ShownText {
  /** The running text, then its notes. */
  spans: Span[];
  hits: Span[];
  focus?: Span;
  isEnlarged: boolean;
}

function widthShown({ extent, lines, lineHeight, picture }: OpenScan, isEnlarged: boolean): number {
  if (!isEnlarged) return PAGE_WIDTH / 2;
  const legible =
    extent && lines.length > 0 ? (extent.width * ENLARGED.lineHeight) / lineHeight : (picture?.width ?? 0) / 2;
  return Math.round(Math.min(ENLARGED.maxWidth, Math.max(ENLARGED.minWidth, legible)));
}

/** The scan of the reading page. */
export async function scanView(
  context: ScanContext,
  { spans, hits, focus, isEnlarged }: ShownText,
): Promise<{ page?: object; [name: string]: unknown } | undefined> {
  const { db, document } = context;
  const focusRuns = focus ? boxRunsIn(db, focus) : [];
  const ofText = scanOfPage(db, document, spans[0].start);
  // The caption of a plate is a note of the page before it.
  const isElsewhere = focusRuns.length > 0 && focusRuns.every((run) => run.scan !== ofText?.id);
  const scan = isElsewhere ? scanById(db, document, focusRuns[0].scan) : ofText;
  if (!scan) return undefined;
  const open = await openScan(
    context,
    scan,
    spans.flatMap((span) => boxRunsIn(db, span)),
  );
  const { picture, extent, lines, lineHeight } = open;
  const remarks = remarksOn(context, [open]);
  if (!picture && !open.src) return { ...remarks, missing: !open.remote && !open.problem && fileNameIn(scan.name) };

  const others = hits.filter(({ start, end }) => start !== focus?.start || end !== focus.end);
  const [own, rest] = [focus ? [focus] : [], others].map((some) =>
    extent ? some.flatMap((hit) => marksOf(lines, hit)) : [],
  );
  const [first] = [...own, ...rest];
  const width = widthShown(open, isEnlarged);
  const shape = picture ?? extent;
  return {
    ...remarks,
    strips: focus && !isEnlarged ? stripsIn(context, await openScansOf(context, focusRuns, open), focus) : [],
    isEstimate: [...own, ...rest].some(({ isEstimate }) => isEstimate),
    page: {
      label: scan.label,
      src: picture ? imageAddress(db, document, scan, { picture, size: 2 * width }) : open.src,
      whole: picture && imageAddress(db, document, scan),
      width,
      height: shape && Math.round((width * shape.height) / shape.width),
      extent,
      marks: [...drawn(open, rest, false), ...drawn(open, own, true)],
      inSight: first && rectangleOf(first, IN_SIGHT * lineHeight),
    },
  };
}
