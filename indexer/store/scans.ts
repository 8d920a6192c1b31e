import type { Span } from "../span.js";
import type { PageImage, WordBox } from "../text/scan.js";
import { decodeNumbers, encodeNumbers } from "./codec.js";
import { type Db, sql } from "./database.js";

export interface StoredScan extends PageImage {
  /** The ids of a document's scans are consecutive. */
  id: number;
  start: number;
  label: string;
  /** The name of the file that describes the page. */
  source: string;
}

/** The boxes of a page's running text, or of one note. */
export interface BoxRun {
  scan: number;
  boxes: WordBox[];
}

const NUMBERS_PER_BOX = 5;
const [STARTS_LINE, IS_ESTIMATE, FLAGS] = [1, 2, 4];
const MAX_COORDINATE = 2 ** 24;

const zigzag = (value: number): number => (value << 1) ^ (value >> 31);
const unzigzag = (value: number): number => (value >>> 1) ^ -(value & 1);
const whole = (value: number): number => Math.max(0, Math.min(MAX_COORDINATE, Math.round(value)));

/** Each box is written as distances from the one before, which mostly fit in a byte. See docs/internals/index-format.md. */
export function encodeBoxes(boxes: WordBox[]): Buffer {
  const numbers = new Uint32Array(boxes.length * NUMBERS_PER_BOX);
  let [position, right, top, at] = [boxes[0]?.position, 0, 0, 0];
  for (const box of boxes) {
    const flags = (box.startsLine ? STARTS_LINE : 0) + (box.isEstimate ? IS_ESTIMATE : 0);
    numbers[at++] = (box.position - position) * FLAGS + flags;
    numbers[at++] = zigzag(whole(box.left) - right);
    numbers[at++] = zigzag(whole(box.top) - top);
    [position, right, top] = [box.position, whole(box.right), whole(box.top)];
    numbers[at++] = right - whole(box.left);
    numbers[at++] = whole(box.bottom) - top;
  }
  return encodeNumbers(numbers);
}

export function decodeBoxes(bytes: Uint8Array, start: number): WordBox[] {
  const numbers = new Uint32Array(bytes.length);
  const count = decodeNumbers(bytes, numbers);
  const boxes: WordBox[] = [];
  let [position, right, top] = [start, 0, 0];
  for (let at = 0; at < count; at += NUMBERS_PER_BOX) {
    const [step, across, down, width, height] = numbers.subarray(at, at + NUMBERS_PER_BOX);
    const left = right + unzigzag(across);
    [position, right, top] = [position + Math.floor(step / FLAGS), left + width, top + unzigzag(down)];
    const [startsLine, isEstimate] = [STARTS_LINE, IS_ESTIMATE].map((flag) => (step & flag) !== 0);
    boxes.push({ left, top, right, bottom: top + height, position, startsLine, isEstimate });
  }
  return boxes;
}

export function addScan(db: Db, scan: Omit<StoredScan, "id">): number {
  const { start, label, source, name, address, frame, width, height, unitsPerInch } = scan;
  const insert = sql(db, "INSERT INTO scans VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
  return Number(insert.run(start, label, source, name, address, frame, width, height, unitsPerInch).lastInsertRowid);
}

export function addBoxes(db: Db, { scan, boxes }: BoxRun): void {
  if (boxes.length > 0) sql(db, "INSERT INTO boxes VALUES (?, ?, ?)").run(boxes[0].position, scan, encodeBoxes(boxes));
}

const SCANS = `SELECT id, start, label, source, name, address, frame, width, height, units_per_inch AS unitsPerInch
  FROM scans`;

export function scanById(db: Db, document: Span, id: number): StoredScan | undefined {
  return sql<StoredScan>(db, `${SCANS} WHERE id = ? AND start >= ? AND start < ?`).get(
    id,
    document.start,
    document.end,
  );
}

/** The scan of the page on which a word of the running text starts. */
export function scanAt(db: Db, document: Span, position: number): StoredScan | undefined {
  const select = `${SCANS} WHERE start BETWEEN ? AND ? ORDER BY start DESC, id DESC LIMIT 1`;
  return sql<StoredScan>(db, select).get(document.start, position);
}

export function firstScanId(db: Db, { start, end }: Span): number | undefined {
  const select = "SELECT id FROM scans WHERE start >= ? AND start < ? ORDER BY start, id LIMIT 1";
  return sql<number>(db, select).pluck().get(start, end);
}

/** The runs that have a box in the span, whole. A run may start inside the one before, with a broken word. */
export function boxRunsIn(db: Db, { start, end }: Span): BoxRun[] {
  const earlier = "SELECT start FROM boxes WHERE start < ? ORDER BY start DESC LIMIT 2";
  const select = `SELECT start, scan, boxes FROM boxes
    WHERE start >= coalesce((SELECT min(start) FROM (${earlier})), 0) AND start < ? ORDER BY start, scan`;
  return sql<{ start: number; scan: number; boxes: Buffer }>(db, select)
    .all(start, end)
    .map((row) => ({ scan: row.scan, boxes: decodeBoxes(row.boxes, row.start) }))
    .filter(({ boxes }) => boxes.some(({ position }) => position >= start && position < end));
}
