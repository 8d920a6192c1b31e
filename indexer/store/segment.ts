import { OlimError } from "../errors.js";
import { batchInsert } from "./batch.js";
import { BARRIER, BLOCK, encodeNumbers } from "./codec.js";
import { type Db, sql } from "./database.js";
import type { FormRegister } from "./form-register.js";
import { mergeSegments } from "./merge-segments.js";
import { encodePositions } from "./positions.js";

/** Memory holds one segment at a time: 8 bytes a position while it is written out. */
export const SEGMENT_POSITIONS: number = 32768 * BLOCK;
const MAX_POSITIONS = 4_000_000_000;

/** Appends positions to an index. Each block is written when it is full, and the postings when the segment is. */
export class SegmentWriter {
  private readonly db: Db;
  private readonly register: FormRegister;
  private readonly capacity: number;
  /** Memory is taken only as these are filled. */
  private forms: Uint32Array;
  private sorted: Uint32Array;
  private readonly prints = new Uint32Array(BLOCK);
  private readonly gaps = new Uint32Array(BLOCK);
  private start: number;
  private length = 0;

  /** `capacity` is a whole number of blocks, so that a document can run on into the next segment. */
  constructor(db: Db, register: FormRegister, capacity = SEGMENT_POSITIONS) {
    this.db = db;
    this.register = register;
    this.capacity = capacity;
    this.forms = new Uint32Array(capacity);
    this.sorted = new Uint32Array(capacity);
    const { end } = sql<{ end: number | null }>(db, "SELECT max(end) AS end FROM segments").get() ?? {};
    this.start = Math.ceil((end ?? 0) / BLOCK) * BLOCK;
  }

  /** The position that the next word will have. */
  get position(): number {
    return this.start + this.length;
  }

  push(form: number, print: number, gap: number): void {
    const inBlock = this.length % BLOCK;
    this.forms[this.length++] = form;
    this.prints[inBlock] = print;
    this.gaps[inBlock] = gap;
    if (inBlock < BLOCK - 1) return;
    this.writeBlock(BLOCK);
    if (this.length === this.capacity) this.writeSegment();
  }

  /** Writes what is left, and gives up its memory. */
  finish(): void {
    if (this.length % BLOCK > 0) this.writeBlock(this.length % BLOCK);
    if (this.length > 0) {
      // Only the earlier segments: the rest of this run edits the new one's postings, which is cheap while it is small.
      mergeSegments(this.db, this.capacity);
      this.writeSegment();
    }
    this.forms = this.sorted = new Uint32Array(0);
  }

  private writeBlock(size: number): void {
    if (this.position > MAX_POSITIONS) {
      throw new OlimError("cannot_write", "One index holds up to 4 billion words. Share the texts between several.");
    }
    const forms = this.forms.subarray(this.length - size, this.length);
    const [prints, gaps] = [this.prints.subarray(0, size), this.gaps.subarray(0, size)];
    this.register.count(forms, prints);
    sql(this.db, "INSERT INTO blocks VALUES (?, ?, ?)").run(
      (this.position - size) / BLOCK,
      encodeNumbers(forms),
      encodeNumbers(prints, gaps),
    );
  }

  /** A counting sort by form turns the running text into each form's positions. */
  private writeSegment(): void {
    const { db, forms, sorted, length, start } = this;
    const { size } = this.register;
    const next = new Uint32Array(size + 1);
    for (let i = 0; i < length; i++) next[forms[i] + 1]++;
    for (let form = 1; form <= size; form++) next[form] += next[form - 1];
    for (let i = 0; i < length; i++) sorted[next[forms[i]]++] = start + i;

    const rows = batchInsert(db, "INSERT INTO postings", 4);
    for (let form = BARRIER + 1; form < size; form++) {
      const count = next[form] - next[form - 1];
      if (count > 0) rows.add(form, start, count, encodePositions(sorted.subarray(next[form - 1], next[form])));
    }
    rows.flush();
    sql(db, "INSERT INTO segments VALUES (?, ?)").run(start, this.position);
    this.start = this.position;
    this.length = 0;
  }
}
