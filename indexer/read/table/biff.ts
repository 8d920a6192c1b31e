/** The records of an Excel 97-2003 workbook, as [MS-XLS] describes them. */

const CONTINUE = 0x3c;

export interface BiffRecord {
  type: number;
  offset: number;
  data: Buffer;
  /** The data, and that of the records that continue it. */
  pieces: Buffer[];
}

export function recordsOf(stream: Buffer): BiffRecord[] {
  const records: BiffRecord[] = [];
  for (let offset = 0; offset + 4 <= stream.length; ) {
    const [type, length] = [stream.readUInt16LE(offset), stream.readUInt16LE(offset + 2)];
    const data = stream.subarray(offset + 4, offset + 4 + length);
    if (type === CONTINUE) records.at(-1)?.pieces.push(data);
    else if (type !== 0) records.push({ type, offset, data, pieces: [data] });
    offset += 4 + length;
  }
  return records;
}

/** A run of one font, which lasts until the next. */
export interface FontRun {
  start: number;
  font: number;
}

/** Reads on through a record's pieces. */
export class BiffCursor {
  private readonly pieces: Buffer[];
  private piece = 0;
  private at: number;

  constructor({ pieces }: BiffRecord, at: number) {
    this.pieces = pieces;
    this.at = at;
  }

  get done(): boolean {
    return this.piece === this.pieces.length - 1 && this.at >= this.pieces[this.piece].length;
  }

  /** Where a string's characters go on in the next piece, a byte there says again how wide they are. */
  string(lengthBytes = 2): { text: string; runs: FontRun[] } {
    const length = this.number(lengthBytes);
    let flags = this.number(1);
    const runCount = flags & 8 ? this.number(2) : 0;
    const phoneticBytes = flags & 4 ? this.number(4) : 0;
    let text = "";
    while (text.length < length) {
      const width = flags & 1 ? 2 : 1;
      const data = this.pieces[this.piece];
      const end = Math.min(data.length, this.at + (length - text.length) * width);
      text += data.toString(width === 2 ? "utf16le" : "latin1", this.at, end);
      this.at = end;
      if (text.length < length) flags = this.number(1);
    }
    const runs = Array.from({ length: runCount }, () => ({ start: this.number(2), font: this.number(2) }));
    for (let skipped = 0; skipped < phoneticBytes; skipped++) this.number(1);
    return { text, runs };
  }

  private number(bytes: number): number {
    let value = 0;
    for (let byte = 0; byte < bytes; byte++) {
      while (this.at >= this.pieces[this.piece].length) [this.piece, this.at] = [this.piece + 1, 0];
      value += this.pieces[this.piece][this.at++] * 256 ** byte;
    }
    return value;
  }
}

/** An RK number: 30 bits that are an integer or the top of a double, and a flag for hundredths. */
export function rkNumber(rk: number): number {
  const double = Buffer.alloc(8);
  double.writeInt32LE(rk & ~3, 4);
  return (rk & 2 ? rk >> 2 : double.readDoubleLE()) / (rk & 1 ? 100 : 1);
}
