import { BARRIER } from "../store/codec.js";
import type { TokenColumns } from "../store/text.js";
import { execute } from "./client.js";
import { MARGIN, MAX_REACH, TEXT_BLOCK } from "./cluster.js";

const INSERT_BYTES = 16 << 20;
/** Headroom for the rows that are added between two tests of `full`. */
const SPARE_BYTES = 1 << 16;

/** Gathers one table's rows for one shard, in ClickHouse's RowBinary format. */
export class RowBuffer {
  private readonly bytes = Buffer.allocUnsafe(INSERT_BYTES + SPARE_BYTES);
  private length = 0;
  private readonly shard: string;
  private readonly table: string;
  private readonly load: number;

  constructor(shard: string, table: string, load: number) {
    this.shard = shard;
    this.table = table;
    this.load = load;
  }

  get full(): boolean {
    return this.length >= INSERT_BYTES;
  }

  /** Every row begins with its load, its document and a place in that. The load is also the high half of `doc`. */
  begin(documentStart: number, place: number): void {
    this.uint32(this.load);
    this.uint32(documentStart);
    this.uint32(this.load);
    this.uint32(place);
  }

  uint32(value: number): void {
    this.length = this.bytes.writeUInt32LE(value, this.length);
  }

  array(from: number, to: number, valueAt: (position: number) => number): void {
    const count = to - from;
    if (count > 127) this.bytes[this.length++] = (count & 127) | 128;
    this.bytes[this.length++] = count > 127 ? count >> 7 : count;
    for (let position = from; position < to; position++) this.uint32(valueAt(position));
  }

  async send(): Promise<void> {
    if (this.length === 0) return;
    await execute(this.shard, `INSERT INTO ${this.table} FORMAT RowBinary`, this.bytes.subarray(0, this.length));
    this.length = 0;
  }
}

export interface Occurrence {
  form: number;
  position: number;
  width: number;
  /** The words before it and after it, up to a barrier. */
  before: number;
  after: number;
}

export function addWord(insert: RowBuffer, text: TokenColumns, documentStart: number, word: Occurrence): void {
  insert.begin(documentStart, word.position - documentStart);
  insert.uint32(word.form);
  insert.uint32(text.print(word.position));
  insert.uint32(word.width + Math.min(word.before, MAX_REACH) * 2 ** 16 + Math.min(word.after, MAX_REACH) * 2 ** 24);
}

export function addBlock(
  insert: RowBuffer,
  text: TokenColumns,
  { start, end }: { start: number; end: number },
  from: number,
): void {
  const to = Math.min(from + TEXT_BLOCK, end);
  insert.begin(start, (from - start) / TEXT_BLOCK);
  insert.array(from - MARGIN, to + MARGIN, (position) =>
    position >= start && position < end ? text.form(position) : BARRIER,
  );
  insert.array(from, to, text.print);
  insert.array(from, to, text.gap);
}
