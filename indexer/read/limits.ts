import { OlimError } from "../errors.js";

const MB = 2 ** 20;
const GB = 2 ** 30;

/** Each is well above real use, and stated in docs/reference/formats.md. */
export const LIMITS = {
  /** A file that is read as a stream. */
  fileBytes: 16 * GB,
  /** A file that must be held whole: a PDF, a .doc, an archive in another, a word list. */
  wholeFileBytes: 512 * MB,
  /** Characters that must be held at once: a tag, a table's row, a line of VRT, a header, a scanned page. */
  pieceLength: 32 * MB,
  /** One stream of a PDF, unpacked: a page, a form or a font. */
  pdfStreamBytes: 64 * MB,
  xmlDepth: 1000,
  /** Characters that one entity may stand for. */
  entityLength: MB,
  entityDepth: 20,
  /** Beyond `entityLength`, entities may make a file this many times longer. */
  entityGrowth: 20,
  /** Beyond `zipRatioFrom` bytes, an archive with all those in it may unpack to this many times its size. */
  zipRatio: 200,
  zipRatioFrom: 32 * MB,
  zipMembers: 500_000,
  zipDepth: 3,
} as const;

export function formatBytes(count: number): string {
  return count >= GB ? `${Math.round((count / GB) * 10) / 10} GB` : `${Math.round(count / MB)} MB`;
}

export function checkSize(bytes: number, limit: number): void {
  if (bytes <= limit) return;
  throw new OlimError(
    "over_limit",
    `The file is over the limit of ${formatBytes(limit)}. Split it into smaller files.`,
  );
}

/** `what` names the piece, as in "A row". */
export function checkPiece(length: number, what: string): void {
  if (length > LIMITS.pieceLength) throw pieceTooLong(what);
}

export function pieceTooLong(what: string): OlimError {
  const limit = formatBytes(LIMITS.pieceLength);
  return new OlimError("over_limit", `${what} is over the limit of ${limit}. Check that it is closed, or split it.`);
}

export function checkDepth(depth: number): void {
  if (depth <= LIMITS.xmlDepth) return;
  throw new OlimError("over_limit", `Elements nest past the limit of ${LIMITS.xmlDepth} levels. Flatten the markup.`);
}
